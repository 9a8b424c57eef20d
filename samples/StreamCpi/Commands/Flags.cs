using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace StreamCpi.Commands;

/// <summary>
/// Makes options whose values are checked as they are parsed, with a message that names the flag and its range.
/// </summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print the report as one JSON object." };

    public static Option<T?> Number<T>(string name, string unit, string description, T least, T most, params string[] aliases)
        where T : struct, INumber<T>, IMinMaxValue<T> =>
        new(name, aliases)
        {
            HelpName = unit,
            Description = description,
            CustomParser = result =>
                T.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
                && value >= least
                && value <= most
                    ? value
                    : Refuse<T>(
                        result,
                        $"a {(T.One / (T.One + T.One) == T.Zero ? "whole " : "")}number "
                            + (most == T.MaxValue ? $"of at least {least}" : $"from {least} to {most}")
                    ),
        };

    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct, Enum =>
        new(name)
        {
            HelpName = string.Join('|', choices.Select(choice => choice.Word)),
            Description = description,
            CustomParser = result =>
                Array.FindIndex(choices, choice => choice.Word.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase))
                    is >= 0
                        and int index
                    ? choices[index].Value
                    : Refuse<T>(result, "one of " + string.Join(", ", choices.Select(choice => choice.Word))),
        };

    /// <summary>An amount of memory such as 64MB, in bytes. Every unit is a power of 1024.</summary>
    public static Option<long?> Size(string name, string description, long least) =>
        new(name)
        {
            HelpName = "SIZE",
            Description = description,
            CustomParser = result =>
            {
                string text = result
                    .Tokens[0]
                    .Value.Trim()
                    .ToUpperInvariant()
                    .Replace("IB", "B", StringComparison.Ordinal)
                    .TrimEnd('B');
                int power = text.Length == 0 ? 0 : "KMGT".IndexOf(text[^1], StringComparison.Ordinal) + 1;
                return
                    double.TryParse(
                        power > 0 ? text[..^1] : text,
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double number
                    )
                    && Math.ScaleB(number, 10 * power) is double bytes
                    && bytes >= least
                    && bytes < long.MaxValue
                    ? (long)bytes
                    : Refuse<long>(result, $"a size such as 64MB, of at least {least} bytes");
            },
        };

    public static void AddAll(this Command command, params Option[] options) => Array.ForEach(options, command.Add);

    private static T? Refuse<T>(ArgumentResult result, string expected)
        where T : struct
    {
        string flag = (result.Parent as OptionResult)?.IdentifierToken?.Value ?? "the value";
        result.AddError($"{flag} must be {expected}, not '{result.Tokens[0].Value}'");
        return null;
    }
}
