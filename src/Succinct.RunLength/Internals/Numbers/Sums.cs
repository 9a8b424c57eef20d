using System.Numerics;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals.Numbers;

internal static class Sums
{
    /// <summary>The exact sum of some integers, whose halves add up within 64 bits.</summary>
    public static Int128 OfWholes(ReadOnlySpan<long> values)
    {
        ReadOnlySpan<Vector<long>> vectors = MemoryMarshal.Cast<long, Vector<long>>(values);
        (Vector<long> highs, Vector<long> wrapped) = (default, default);
        foreach (Vector<long> vector in vectors)
        {
            // The bias keeps the high halves unsigned, since not every processor shifts signed lanes of 64 bits.
            highs += (vector ^ new Vector<long>(long.MinValue)) >>> 32;
            wrapped += vector;
        }

        int count = vectors.Length * Vector<long>.Count;
        long high = Vector.Sum(highs) - ((long)count << 31);
        Int128 sum = ((Int128)high << 32) + (Vector.Sum(wrapped) - (high << 32));
        foreach (long value in values[count..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>The same, faster where the integers lie so close together that their distances add up within 64 bits.</summary>
    public static Int128 OfWholes(ReadOnlySpan<long> values, Extent extent)
    {
        if (extent.Size > uint.MaxValue)
        {
            return OfWholes(values);
        }

        Vector<long> lanes = default;
        foreach (Vector<long> vector in MemoryMarshal.Cast<long, Vector<long>>(values))
        {
            lanes += vector;
        }

        long wrapped = Vector.Sum(lanes);
        foreach (long value in values[(values.Length & -Vector<long>.Count)..])
        {
            wrapped += value;
        }

        return ((Int128)extent.Least * values.Length) + (wrapped - (extent.Least * values.Length));
    }

    /// <summary>The exact sum of the elements of some runs. Up to 2^63 integers of 64 bits cannot overflow 128.</summary>
    public static Int128 OfWholes(ReadOnlySpan<long> heads, long start, ReadOnlySpan<long> ends, bool isUnsigned)
    {
        Int128 sum = 0;
        if (ends[^1] - start > int.MaxValue || isUnsigned)
        {
            for (int i = 0; i < heads.Length; start = ends[i++])
            {
                sum += (isUnsigned ? (ulong)heads[i] : (Int128)heads[i]) * (ends[i] - start);
            }

            return sum;
        }

        // The halves of fewer than 2^31 integers add up within 64 bits.
        (long high, long low) = (0, 0);
        for (int i = 0; i < heads.Length; start = ends[i++])
        {
            high += (heads[i] >> 32) * (ends[i] - start);
            low += (uint)heads[i] * (ends[i] - start);
        }

        return ((Int128)high << 32) + low;
    }
}
