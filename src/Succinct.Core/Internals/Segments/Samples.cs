using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Internals.Segments;

/// <summary>Searches a segment's samples by the ones before them.</summary>
internal static class Samples
{
    /// <summary>The samples compared at once. Noise seldom strays so far from an even spread.</summary>
    private const int Reach = 16;

    /// <summary>The last sample with at most <paramref name="index"/> ones before it, or else the first.</summary>
    /// <param name="segment">A segment of fewer than 2^17 ones.</param>
    /// <param name="count">Its samples.</param>
    /// <param name="stride">What each further sample counts besides ones.</param>
    /// <param name="index">The number of a one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long FindLast(in Segment segment, long count, ushort stride, long index)
    {
        if (Vector128.IsHardwareAccelerated && count >= Reach)
        {
            // The window slides from the first samples to the last as the index grows.
            long first = (uint)(index * (count - Reach + 1)) / (uint)segment.Count;
            ref ushort samples = ref segment.Sample(first);
            Vector128<ushort> steps = Vector128.Create((ushort)0, 1, 2, 3, 4, 5, 6, 7) * stride;
            Vector128<ushort> bounds = Vector128.Create((ushort)(index + (first * stride))) + steps;
            Vector128<ushort> low = Vector128.LessThanOrEqual(Vector128.LoadUnsafe(ref samples), bounds);
            Vector128<ushort> high = Vector128.LessThanOrEqual(
                Vector128.LoadUnsafe(ref samples, Reach / 2),
                bounds + Vector128.Create((ushort)(stride * Reach / 2))
            );
            long below = BitOperations.PopCount(((low >>> 8) | (high << 8)).AsByte().ExtractMostSignificantBits());
            if ((ulong)(below - 1) < Reach - 1 || (below == Reach && first + Reach == count))
            {
                return first + below - 1;
            }
        }

        return Bisect(in segment, count, stride, index);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Bisect(in Segment segment, long count, int stride, long index)
    {
        long sample = 0;
        for (long size = count; size > 1; size -= size >> 1)
        {
            long middle = sample + (size >> 1);
            sample += (size >> 1) & Bits.AtMost(segment.Sample(middle) - (middle * stride), index);
        }

        return sample;
    }
}
