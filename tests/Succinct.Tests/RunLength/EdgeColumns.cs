using FsCheck;
using FsCheck.Fluent;

namespace Succinct.Tests.RunLength;

/// <summary>From 1 to 8,192 numbers.</summary>
public sealed record EdgeColumn(long[] Values)
{
    public override string ToString() => $"{Values.Length} values: {string.Join(", ", Values.Take(12))}";
}

/// <summary>Generates columns of every shape, shifts them to the edges of the integer types, and shrinks them.</summary>
public static class EdgeColumns
{
    private static readonly long[] Edges =
    [
        long.MinValue,
        long.MaxValue,
        int.MinValue,
        int.MaxValue,
        uint.MaxValue,
        1L << 51,
        -1L << 62,
        0,
    ];

    public static Arbitrary<EdgeColumn> Arbitrary() =>
        Arb.From(
            from kind in Gen.Choose(0, Columns.KindCount)
            from seed in Gen.Choose(0, 1_000_000)
            from count in Gen.OneOf(Gen.Choose(1, 70), Gen.Choose(1, 8192), Gen.Constant(8192))
            from edge in Gen.Elements(Edges)
            from anchor in Gen.Choose(0, 4)
            from strays in Gen.Elements(0, 0, 1, 20)
            select new EdgeColumn(Create(kind, new Random(seed), count, edge, anchor, strays)),
            Shrink
        );

    /// <summary>The anchor says what is put at the edge: the least value, the greatest, the middle one, or none.</summary>
    private static long[] Create(int kind, Random random, int count, long edge, int anchor, int strays)
    {
        long[] values =
            kind == Columns.KindCount
                ? [.. Enumerable.Range(0, count).Select(i => (long)i * i)]
                : Columns.OfKind(kind, random, count);
        long shift =
            anchor > 2
                ? 0
                : edge
                    - (
                        anchor == 0 ? values.Min()
                        : anchor == 1 ? values.Max()
                        : values[count / 2]
                    );
        values = Array.ConvertAll(values, value => value + shift);
        for (; strays > 0; strays--)
        {
            values[random.Next(count)] = random.Pick(Edges);
        }

        return values;
    }

    private static IEnumerable<EdgeColumn> Shrink(EdgeColumn column)
    {
        long[] values = column.Values;
        for (int cut = values.Length / 2; cut > 0; cut /= 2)
        {
            yield return new(values[..^cut]);
            yield return new(values[cut..]);
        }

        if (values[0] != 0)
        {
            yield return new(Array.ConvertAll(values, value => value - values[0]));
        }
    }
}
