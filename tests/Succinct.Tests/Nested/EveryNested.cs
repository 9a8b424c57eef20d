using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using Succinct.RunLength;

namespace Succinct.Tests.Nested;

[RunLengthRecord]
internal partial record struct Point(int X, double? Y);

[RunLengthRecord]
internal partial record Origin(string Host, int Port, DayOfWeek Day, Point? Place, decimal[]? Costs);

/// <summary>It cannot be stored as an <see cref="Origin"/>.</summary>
internal sealed record Relay() : Origin("", 0, default, null, null);

[RunLengthRecord]
internal sealed partial record EveryNested(
    [property: RunLengthIndexed] Guid Trace,
    Origin? From,
    Point Corner,
    string?[]? Words,
    List<Origin?> Hops,
    IReadOnlyList<long[]?> Rows,
    ImmutableArray<DateTimeOffset> Times,
    ImmutableArray<Half>? Levels,
    Dictionary<string, string?> Tags,
    IReadOnlyDictionary<string, List<byte[]?>>? Files,
    [property: RunLengthIndexed] byte[]? Payload
);

/// <summary>Makes records with every kind of nested field, of values at the edges of their types.</summary>
/// <param name="seed">Chooses the values.</param>
/// <param name="size">The most items of a collection.</param>
/// <param name="fitsArrow">Whether to leave out what Arrow has no place for.</param>
internal sealed class NestedSamples(int seed, int size, bool fitsArrow = false)
{
    private readonly Random _random = new(seed);

    /// <summary>All that a value holds as text, with its nulls, its order and the bits of its numbers.</summary>
    public static string Show(object? value) =>
        value switch
        {
            null => "null",
            string text => $"\"{string.Join(' ', text.Select(unit => (int)unit))}\"",
            double real => $"{BitConverter.DoubleToInt64Bits(real)}",
            Half real => $"{BitConverter.HalfToInt16Bits(real)}",
            DateTimeOffset time => time.ToString("O"),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            ImmutableArray<DateTimeOffset> { IsDefault: true } => "default",
            IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Show))}]",
            _ => $"({string.Join(", ", value.GetType().GetProperties().Select(own => Show(own.GetValue(value))))})",
        };

    public EveryNested Next() =>
        new(
            new Guid(_random.Next(50), 0, 0, new byte[8]),
            OrNull(NextOrigin),
            NextPoint(),
            OrNull(() => Many(() => OrNull(Text))),
            [.. Many(() => OrNull(NextOrigin))],
            Many(() => OrNull(() => Many(() => Any(0, -1, long.MinValue, long.MaxValue, _random.NextInt64())))),
            !fitsArrow && _random.Next(5) == 0 ? default : [.. Many(Time)],
            _random.Next(3) == 0 ? null : [.. Many(() => Any(Half.NaN, Half.NegativeZero, Half.MaxValue))],
            Map(() => OrNull(Text)),
            OrNull(() => Map(() => Many(() => OrNull(Bytes)).ToList())),
            OrNull(Bytes)
        );

    private Origin NextOrigin() =>
        new(
            Text(),
            Any(0, 80, 8080, int.MinValue, int.MaxValue),
            (DayOfWeek)_random.Next(7),
            _random.Next(3) == 0 ? null : NextPoint(),
            OrNull(() => Many(() => fitsArrow ? Any(0.25m, -7.50m) : Any(1.0m, 1.00m, decimal.MinValue, 1e-28m)))
        );

    private Point NextPoint() =>
        new(_random.Next(3), Any<double?>(null, 0.0, -0.0, double.NaN, double.MaxValue, _random.NextDouble()));

    private DateTimeOffset Time() =>
        Any(
            DateTimeOffset.UnixEpoch,
            DateTimeOffset.UnixEpoch.ToOffset(TimeSpan.FromHours(-14)),
            fitsArrow ? default : DateTimeOffset.MaxValue
        );

    private string Text() => Any("", "a", "timeout", "\0\xFF", "日本 😀", fitsArrow ? "b" : "\uD800x", $"{_random.Next()}");

    private byte[] Bytes() => Many(() => Any<byte>(0, 0xFE, 0xFF, (byte)_random.Next()));

    private Dictionary<string, T> Map<T>(Func<T> next) => Many(Text).Distinct().ToDictionary(key => key, _ => next());

    private T[] Many<T>(Func<T> next) => [.. Enumerable.Range(0, _random.Next(size + 1)).Select(_ => next())];

    private T? OrNull<T>(Func<T> next)
        where T : class => _random.Next(4) == 0 ? null : next();

    private T Any<T>(params T[] values) => values[_random.Next(values.Length)];
}
