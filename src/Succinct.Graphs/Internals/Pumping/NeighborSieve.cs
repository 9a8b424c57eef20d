using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
        if (Vector128.IsHardwareAccelerated)
        {
            Vector256<long> bounds = Vector256.Create(bound);
            for (nint i = 0; i < count; i += 12)
            {
                uint inside = (1u << (int)Bits.Min(count - i, 12)) - 1;
                ref long twelve = ref Unsafe.Add(ref neighbors, i);
                keptCount += Keep(ref twelve, bounds, inside, ref Unsafe.Add(ref kept, keptCount));
                keptCount += Keep(ref Unsafe.Add(ref twelve, 4), bounds, inside >> 4, ref Unsafe.Add(ref kept, keptCount));
                keptCount += Keep(ref Unsafe.Add(ref twelve, 8), bounds, inside >> 8, ref Unsafe.Add(ref kept, keptCount));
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
    /// Notes the places, from <paramref name="start"/> up to <paramref name="end"/>, of the targets from 0 to below a bound.
    /// </summary>
    public static int FindBelow(long[] targets, int start, int end, long bound, long[] places)
    {
        nint count = 0,
            arc = start;
        Vector256<long> bounds = Vector256.Create(bound);
        for (; Vector128.IsHardwareAccelerated && arc <= end - 4; arc += 4)
        {
            count += Compaction.KeepFrom(arc, Compaction.Within(ref Bits.At(targets, arc), bounds), ref Bits.At(places, count));
        }

        for (; arc < end; arc++)
        {
            Bits.At(places, count) = arc;
            count += (nint)(((Bits.At(targets, arc) - bound) & ~Bits.At(targets, arc)) >>> 63);
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Keep(ref long neighbors, Vector256<long> bounds, uint inside, ref long kept) =>
        Compaction.Keep(ref neighbors, Compaction.Below(ref neighbors, bounds) & inside, ref kept);
}
