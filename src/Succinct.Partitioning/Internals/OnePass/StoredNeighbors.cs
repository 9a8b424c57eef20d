using System.Runtime.CompilerServices;
using Succinct.Graphs;
using Succinct.Internals;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>Looks neighbours up in a block store, except those in the last run or the ring, whose blocks are at hand.</summary>
internal struct StoredNeighbors<TStore>(TStore store) : INeighborBlocks
    where TStore : struct, IBlockMap
{
    private long[] _older = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EarlierEdges Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally)
    {
        long node = batch.FirstNode + index;
        int start = Bits.At(batch.Offsets, index);
        int degree = Bits.At(batch.Offsets, index + 1) - start;
        if (batch.Header.HasEdgeWeights)
        {
            long weight = 0, count = 0;
            for (int arc = start; arc < start + degree; arc++)
            {
                if (batch.Targets[arc] < node)
                {
                    tally.Add(BlockOf(batch.Targets[arc], node, assignment), batch.EdgeWeights[arc]);
                    weight += batch.EdgeWeights[arc];
                    count++;
                }
            }

            return new EarlierEdges(count, weight, 0);
        }

        if (_older.Length < batch.Targets.Length)
        {
            _older = new long[batch.Targets.Length];
        }

        ref long older = ref Bits.At(_older, 0);
        (nint earlierCount, nint olderCount) = NeighborSieve.Sift(ref Bits.At(batch.Targets, start), degree, node, assignment.RunStart, ref older);
        for (nint i = 0; i < olderCount; i++)
        {
            tally.Add(BlockOf(Unsafe.Add(ref older, i), node, assignment), 1);
        }

        return new EarlierEdges(earlierCount, earlierCount, earlierCount - olderCount);
    }

    public readonly void Announce(NodeBatch batch, int index, int block)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int BlockOf(long neighbor, long node, Assignment assignment) =>
        node - neighbor <= Assignment.RecentCount ? assignment.Recent(neighbor) : store[neighbor];
}
