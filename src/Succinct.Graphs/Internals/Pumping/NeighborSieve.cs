using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Pumping;

/// <summary>Picks the neighbours below a bound, without a branch on any of them. All arrays need a batch's padding.</summary>
internal static class NeighborSieve
{
    /// <summary>Drops each node's later neighbours, in place.</summary>
    public static void KeepEarlier(NodeBatch batch)
    {
        if (batch.IsSifted)
        {
            return;
        }

        (int[] offsets, long[] targets, long[] weights) = (batch.Offsets, batch.Targets, batch.EdgeWeights);
        long[] kept = batch.SpareTargets();
        bool isWeighted = batch.Header.HasEdgeWeights;
        nint keptCount = 0;
        long node = batch.FirstNode;
        int start = 0;
        foreach (ref int end in offsets.AsSpan(1, batch.Count))
        {
            for (nint arc = start, next = keptCount; isWeighted && arc < end; arc++)
            {
                weights[next] = weights[arc];
                next += targets[arc] < node ? 1 : 0;
            }

            keptCount += CopyBelow(ref Bits.At(targets, start), end - start, node++, ref Bits.At(kept, keptCount));
            (start, end) = (end, (int)keptCount);
        }

        batch.SwapTargets();
    }

    /// <summary>Copies out the neighbours below <paramref name="bound"/>, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint CopyBelow(ref long neighbors, nint count, long bound, ref long kept)
    {
        nint keptCount = 0;
        if (Avx2.IsSupported)
        {
            Vector256<long> bounds = Vector256.Create(bound);
            for (nint i = 0; i < count; i += 12)
            {
                uint inside = (1u << (int)Bits.Min(count - i, 12)) - 1;
                keptCount += Keep(
                    Vector256.LoadUnsafe(ref neighbors, (nuint)i),
                    bounds,
                    inside,
                    ref Unsafe.Add(ref kept, keptCount)
                );
                keptCount += Keep(
                    Vector256.LoadUnsafe(ref neighbors, (nuint)i + 4),
                    bounds,
                    inside >> 4,
                    ref Unsafe.Add(ref kept, keptCount)
                );
                keptCount += Keep(
                    Vector256.LoadUnsafe(ref neighbors, (nuint)i + 8),
                    bounds,
                    inside >> 8,
                    ref Unsafe.Add(ref kept, keptCount)
                );
            }

            return keptCount;
        }

        for (nint i = 0; i < count; i++)
        {
            long neighbor = Unsafe.Add(ref neighbors, i);
            Unsafe.Add(ref kept, keptCount) = neighbor;
            keptCount += (nint)((neighbor - bound) >>> 63);
        }

        return keptCount;
    }

    /// <summary>
    /// Notes the places, from <paramref name="start"/> up to <paramref name="end"/>, of the targets below a bound.
    /// </summary>
    public static int FindBelow(long[] targets, int start, int end, long bound, long[] places)
    {
        nint count = 0,
            arc = start;
        if (Avx2.IsSupported)
        {
            Vector256<long> bounds = Vector256.Create(bound),
                arcs = Vector256.Create(0L, 1, 2, 3) + Vector256.Create((long)start);
            for (; arc <= end - 4; arc += 4, arcs += Vector256.Create(4L))
            {
                uint isBelow = (Vector256.LoadUnsafe(ref Bits.At(targets, arc)) - bounds).ExtractMostSignificantBits();
                count += Lanes.Keep(arcs, isBelow, ref Bits.At(places, count));
            }
        }

        for (; arc < end; arc++)
        {
            Bits.At(places, count) = arc;
            count += (nint)((Bits.At(targets, arc) - bound) >>> 63);
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Keep(Vector256<long> neighbors, Vector256<long> bounds, uint inside, ref long kept) =>
        Lanes.Keep(neighbors, (neighbors - bounds).ExtractMostSignificantBits() & inside, ref kept);
}
