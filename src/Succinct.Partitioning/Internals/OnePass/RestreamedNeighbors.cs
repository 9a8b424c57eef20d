using Succinct.Graphs;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>
/// Looks earlier neighbours up in this pass and later ones in the pass before. Its batches hold all neighbours.
/// </summary>
internal struct RestreamedNeighbors(IBlockMap previousPass) : INeighborBlocks
{
    public static bool TalliesEarlierOnly => false;

    public readonly void Prepare(NodeBatch batch, int start, int end, Assignment assignment) =>
        assignment.ResolveFar(batch, start, end, batch.FirstNode + end);

    public readonly (long Count, long Weight) Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally)
    {
        (long count, long total) = (0, 0);
        for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
        {
            long neighbor = batch.Targets[arc],
                weight = batch.WeightOfArc(arc);
            bool isEarlier = neighbor < assignment.Count;
            tally.Add(isEarlier ? assignment.NearOrResolved(neighbor) : previousPass[neighbor], weight);
            (count, total) = isEarlier ? (count + 1, total + weight) : (count, total);
        }

        return (count, total);
    }

    public readonly long Settle(NodeBatch batch, int index, int block, Assignment assignment, Tally tally)
    {
        long uncut = 0;
        for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
        {
            uncut +=
                batch.Targets[arc] < assignment.Count && assignment.NearOrResolved(batch.Targets[arc]) == block
                    ? batch.WeightOfArc(arc)
                    : 0;
        }

        return uncut;
    }
}
