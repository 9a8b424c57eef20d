using System.Globalization;
using Succinct.RunLength;

namespace Succinct.Tool.Commands;

/// <summary>
/// The elements that <c>--from</c>, <c>--to</c> and <c>--by</c> select: by their positions, or by a field's values.
/// </summary>
internal sealed class RowFilter(RunLengthInspector data, string? by, string? from, string? to)
{
    private readonly string? _field =
        by is not null ? (from is null && to is null ? throw new ArgumentException("--by needs --from or --to.") : by)
        : ((string?[])[from, to]).All(bound => bound is null || long.TryParse(bound, out _)) ? null
        : data.Fields.FirstOrDefault(field =>
            field.Type == typeof(DateTime) || field.Type == typeof(DateTimeOffset) || field.Type == typeof(DateOnly)
        )?.Name
            ?? throw new ArgumentException(
                "--from and --to are no positions, and there is no field of times. Name the field with --by."
            );

    /// <summary>No element from here on is selected.</summary>
    public long EndPosition => _field is null && to is not null ? long.Parse(to, CultureInfo.InvariantCulture) : long.MaxValue;

    /// <summary>Bytes, records and collections have none.</summary>
    public static bool HasOrder(StoredField field) => field.Type is { IsValueType: true } || field.Type == typeof(string);

    /// <summary>A bit for each element, set for those from a position on that are selected.</summary>
    public LearnedBitVector Select(long position)
    {
        long start = Math.Max(position, _field is null && from is not null ? long.Parse(from, CultureInfo.InvariantCulture) : 0);
        long skipped = Math.Min(start - data.StartPosition, data.Length);
        var bits = new LearnedBitVector();
        if (_field is null)
        {
            bits.Append(false, skipped);
            bits.Append(true, Math.Clamp(Math.Max(0, EndPosition) - data.StartPosition, skipped, data.Length) - skipped);
            return bits;
        }

        if (data.Fields.Any(field => field.Name == _field && field.Type is not null && !HasOrder(field)))
        {
            throw new ArgumentException(
                $"The field {_field} is {data.TypeNameOf(_field)}, which has no order. Name another with --by."
            );
        }

        foreach (long selected in data.Visit(_field, new FieldRange(_field, from, to, skipped)))
        {
            bits.Append(false, selected - data.StartPosition - bits.Length);
            bits.Append(true);
        }

        return bits;
    }
}
