using System.CommandLine;
using Apache.Arrow.Types;
using Succinct.RunLength;

namespace Succinct.Tool.Commands;

/// <summary>The flags that settle the types of exported columns, so that several exports agree.</summary>
internal sealed class ColumnOptions
{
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

    public RecordBatchExport Parse(ParseResult parsed, bool hasColumns)
    {
        var export = new RecordBatchExport
        {
            TimeUnit = parsed.GetValue(_timeUnit) switch
            {
                "ms" => TimeUnit.Millisecond,
                "us" => TimeUnit.Microsecond,
                "ns" => TimeUnit.Nanosecond,
                _ => null,
            },
            DecimalScale = parsed.GetValue(_decimalScale),
            IsLossy = parsed.GetValue(_lossy),
        };
        return hasColumns || (export.TimeUnit is null && export.DecimalScale is null)
            ? export
            : throw new ArgumentException("--time-unit and --decimal-scale are for .parquet and .arrow files.");
    }
}
