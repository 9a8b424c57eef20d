using System.Runtime.CompilerServices;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Internals;
using Succinct.Partitioning.Internals.Scoring;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>Looks neighbours up in the assignment. Its batches hold earlier neighbours only.</summary>
/// <remarks>
/// Far neighbours are resolved beforehand, many at a time, so that the look-ups overlap. Near ones are read from the
/// ring, and those in the last run are merely counted.
/// </remarks>
internal struct StoredNeighbors() : INeighborBlocks
{
    private long[] _older = [];

    public static bool TalliesEarlierOnly => true;

    public void Prepare(NodeBatch batch, int start, int end, Assignment assignment)
    {
        _older = batch.SpareTargets();
        assignment.ResolveFar(batch, start, end, batch.FirstNode + end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (long Count, long Weight) Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally)
    {
        nint start = Bits.At(batch.Offsets, index);
        nint degree = Bits.At(batch.Offsets, index + 1) - start;
        if (batch.Header.HasEdgeWeights)
        {
            long weight = 0;
            for (nint arc = start; arc < start + degree; arc++)
            {
                tally.Add(assignment.NearOrResolved(batch.Targets[arc]), batch.EdgeWeights[arc]);
                weight += batch.EdgeWeights[arc];
            }

            return (degree, weight);
        }

        ref long older = ref Bits.At(_older, 0);
        nint olderCount = NeighborSieve.CopyBelow(ref Bits.At(batch.Targets, start), degree, assignment.RunStart, ref older);
        ref int ring = ref assignment.Ring;
        for (nint i = 0; i < olderCount; i++)
        {
            tally.Add(Assignment.NearOrResolved(ref ring, Unsafe.Add(ref older, i)), 1);
        }

        tally.GainOf(assignment.PreviousBlock) += degree - olderCount;
        return (degree, degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Settle(NodeBatch batch, int index, int block, Assignment assignment, Tally tally) => tally.GainOf(block);
}
