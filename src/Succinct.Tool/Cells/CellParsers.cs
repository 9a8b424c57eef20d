using System.Globalization;
using System.Numerics;
using Succinct.RunLength;

namespace Succinct.Tool.Cells;

/// <summary>The parsers that may read a column, the preferred one first.</summary>
internal static class CellParsers
{
    private static readonly Type[] GuessedNumbers = [typeof(int), typeof(long), typeof(ulong), typeof(double), typeof(decimal)];

    /// <summary>Those for a column of any type but text.</summary>
    /// <remarks>Dates in a format that the user has given may look like numbers.</remarks>
    public static IEnumerable<CellParser> Guesses(Notation notation) =>
        notation.Dates is null
            ? [new StructParser<bool>(bool.TryParse), .. NumberGuesses(notation), .. TimeGuesses(notation)]
            : [new StructParser<bool>(bool.TryParse), .. TimeGuesses(notation), .. NumberGuesses(notation)];

    public static IEnumerable<CellParser> NumberGuesses(Notation notation) =>
        from type in GuessedNumbers
        from convention in notation.NumberConventions
        select Number(type, convention, isGuess: true, field: null)!;

    /// <remarks>A column's times all have a zone, or none has. So each kind has a parser of its own.</remarks>
    public static IEnumerable<CellParser> TimeGuesses(Notation notation) =>
        [
            .. Times(notation, moment => moment.HasTime ? null : ToDate(moment)),
            .. Times(notation, moment => moment.Offset is null ? ToTime(moment) : null),
            .. Times(notation, moment => moment.Offset == 0 ? ToTime(moment) : null),
            .. Times(notation, ToInstant),
            new StructParser<TimeOnly>(TimeText.TryParseTimeOfDay),
        ];

    /// <summary>Those for a field whose type is settled. A nested field has none.</summary>
    public static IEnumerable<CellParser> For(TableField field, Notation notation) =>
        field.Type.Name switch
        {
            nameof(String) => [new TextParser()],
            nameof(Boolean) => [new StructParser<bool>(TryParseFlag)],
            nameof(Char) => [new StructParser<char>(TryParseChar)],
            nameof(Guid) => [new StructParser<Guid>(Guid.TryParse)],
            nameof(TimeOnly) => [new StructParser<TimeOnly>(TimeText.TryParseTimeOfDay)],
            nameof(TimeSpan) => [new StructParser<TimeSpan>(TryParseSpan)],
            nameof(DateOnly) => Times(notation, ToDate),
            nameof(DateTime) => Times(notation, ToTime),
            nameof(DateTimeOffset) => Times(notation, ToInstant),
            "Byte[]" => [new Base64Parser()],
            _ => notation.NumberConventions.Select(own => Number(field.Type, own, isGuess: false, field)).OfType<CellParser>(),
        };

    private static CellParser? Number(Type type, Convention convention, bool isGuess, TableField? field)
    {
        var numbers = new NumberText(convention == Convention.DecimalComma ? ',' : '.', isGuess);
        return type.Name switch
        {
            nameof(SByte) => Whole<sbyte>(),
            nameof(Byte) => Whole<byte>(),
            nameof(Int16) => Whole<short>(),
            nameof(UInt16) => Whole<ushort>(),
            nameof(Int32) => Whole<int>(),
            nameof(UInt32) => Whole<uint>(),
            nameof(Int64) => Whole<long>(),
            nameof(UInt64) => Whole<ulong>(),
            nameof(Int128) => Whole<Int128>(),
            nameof(UInt128) => Whole<UInt128>(),
            nameof(Half) => new StructParser<Half>(numbers.TryParseReal, convention),
            nameof(Single) => new StructParser<float>(numbers.TryParseReal, convention),
            nameof(Double) => new StructParser<double>(numbers.TryParseDouble, convention),
            nameof(Decimal) => new StructParser<decimal>(numbers.TryParseDecimal, convention),
            _ => null,
        };

        CellParser Whole<T>()
            where T : struct, IBinaryInteger<T>
        {
            KeyValuePair<string, long>[] members = field is null ? [] : [.. field.EnumMembers];
            return new StructParser<T>(
                members is []
                    ? numbers.TryParseWhole
                    : (ReadOnlySpan<char> text, out T value) =>
                        numbers.TryParseWhole(text, out value) || TryFind(members, text, out value),
                convention
            );
        }
    }

    /// <summary>Finds an enum's member by its exact name, or else by the only one that differs in letter case.</summary>
    private static bool TryFind<T>(KeyValuePair<string, long>[] members, ReadOnlySpan<char> name, out T value)
        where T : struct, IBinaryInteger<T>
    {
        value = default;
        int count = 0;
        foreach ((string own, long number) in members)
        {
            if (name.Equals(own, StringComparison.OrdinalIgnoreCase))
            {
                value = T.CreateTruncating(number);
                count++;
                if (name.SequenceEqual(own))
                {
                    return true;
                }
            }
        }

        return count == 1;
    }

    private static IEnumerable<CellParser> Times<T>(Notation notation, Func<Moment, T?> convert)
        where T : struct =>
        notation.DateConventions.Select(order => new StructParser<T>(
            (ReadOnlySpan<char> text, out T value) =>
            {
                T? found =
                    TimeText.TryParse(text, order, notation.Dates, out Moment moment) && !moment.HasShortYear
                        ? convert(moment)
                        : null;
                value = found.GetValueOrDefault();
                return found is not null;
            },
            order
        ));

    private static DateOnly? ToDate(Moment moment) =>
        moment.Ticks % TimeSpan.TicksPerDay == 0 && moment.Offset is null
            ? DateOnly.FromDateTime(new DateTime(moment.Ticks))
            : null;

    private static DateTime? ToTime(Moment moment) => ToInstant(moment)?.UtcDateTime ?? new DateTime(moment.Ticks);

    private static DateTimeOffset? ToInstant(Moment moment) =>
        moment.Offset is int minutes ? new DateTimeOffset(moment.Ticks, new TimeSpan(minutes * TimeSpan.TicksPerMinute)) : null;

    private static bool TryParseFlag(ReadOnlySpan<char> text, out bool value)
    {
        value = text is "1";
        return text is "0" or "1" || bool.TryParse(text, out value);
    }

    private static bool TryParseChar(ReadOnlySpan<char> text, out char value)
    {
        value = text.Length == 1 ? text[0] : default;
        return text.Length == 1;
    }

    /// <remarks>Other formats would take 25:00:00 for 25 days.</remarks>
    private static bool TryParseSpan(ReadOnlySpan<char> text, out TimeSpan value) =>
        TimeSpan.TryParseExact(text, "c", CultureInfo.InvariantCulture, out value) && text.Contains(':');
}
