using System.CommandLine;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals;

namespace Succinct.Tool.Commands;

/// <summary>The flags that settle the types of exported columns, so that several exports agree.</summary>
internal sealed class ColumnOptions
{
    private const int MaxScale = 28;

    private readonly Option<string> _timeUnit = new Option<string>("--time-unit")
    {
        Description = "The unit of all times and spans. The default is us, or ns for a field that needs it.",
    }.AcceptOnlyFromAmong("ms", "us", "ns");
    private readonly Option<int?> _decimalScale = new("--decimal-scale")
    {
        Description = "The places of all decimals. The default is the most that a field has.",
    };
    private readonly Option<bool> _lossy = new("--lossy")
    {
        Description = "Change the values that the file cannot hold, and say what was changed.",
    };

    public Option[] All => [_timeUnit, _decimalScale, _lossy];

    public ColumnRules Parse(ParseResult parsed, bool hasColumns)
    {
        var rules = new ColumnRules
        {
            TimeUnit = parsed.GetValue(_timeUnit) switch
            {
                "ms" => TimeUnit.Millisecond,
                "us" => TimeUnit.Microsecond,
                "ns" => TimeUnit.Nanosecond,
                _ => null,
            },
            DecimalScale = parsed.GetValue(_decimalScale),
            Changes = parsed.GetValue(_lossy) ? [] : null,
        };
        if (rules.DecimalScale is < 0 or > MaxScale)
        {
            throw new ArgumentException($"--decimal-scale is from 0 to {MaxScale}.");
        }

        return hasColumns || (rules.TimeUnit is null && rules.DecimalScale is null)
            ? rules
            : throw new ArgumentException("--time-unit and --decimal-scale are for .parquet and .arrow files.");
    }
}
