using System.Numerics;
using System.Runtime.InteropServices;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>The least and the greatest of some numbers.</summary>
internal readonly record struct Extent(long Least, long Greatest)
{
    public ulong Size => (ulong)(Greatest - Least);

    /// <summary>The bits of a number less the least.</summary>
    public int Width => Bits.Width(Size);

    /// <summary>That of one or more numbers.</summary>
    public static Extent Of(ReadOnlySpan<long> values)
    {
        (long least, long greatest) = (values[0], values[0]);
        int next = 0;
        if (Vector.IsHardwareAccelerated && values.Length >= 2 * Vector<long>.Count)
        {
            // Two pairs of bounds, so that one comparison need not wait for the last.
            ReadOnlySpan<Vector<long>> vectors = MemoryMarshal.Cast<long, Vector<long>>(values);
            (Vector<long> low, Vector<long> high, Vector<long> otherLow, Vector<long> otherHigh) = (
                vectors[0],
                vectors[0],
                vectors[^1],
                vectors[^1]
            );
            for (int i = 1; i < vectors.Length - 1; i += 2)
            {
                (low, high) = (Vector.Min(low, vectors[i]), Vector.Max(high, vectors[i]));
                (otherLow, otherHigh) = (Vector.Min(otherLow, vectors[i + 1]), Vector.Max(otherHigh, vectors[i + 1]));
            }

            (low, high, next) = (Vector.Min(low, otherLow), Vector.Max(high, otherHigh), vectors.Length * Vector<long>.Count);
            for (int lane = 0; lane < Vector<long>.Count; lane++)
            {
                (least, greatest) = (Math.Min(least, low[lane]), Math.Max(greatest, high[lane]));
            }
        }

        foreach (long value in values[next..])
        {
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return new Extent(least, greatest);
    }
}
