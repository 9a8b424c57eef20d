using Succinct.Graphs;
using Succinct.Partitioning.Internals.Scoring;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>How a pass learns the blocks of a node's neighbours.</summary>
internal interface INeighborBlocks
{
    /// <summary>Whether the weight that <see cref="Collect"/> returns is all that it tallied.</summary>
    static abstract bool TalliesEarlierOnly { get; }

    /// <summary>Gets ready for a batch's nodes from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    void Prepare(NodeBatch batch, int start, int end, Assignment assignment);

    /// <summary>Tallies a node's edges, and returns how many of them lead to earlier nodes and how heavy those are.</summary>
    /// <remarks>The previous block is always scored, so its gain may be raised without listing it.</remarks>
    (long Count, long Weight) Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally);

    /// <summary>Takes note of the block that the node gets, and returns the weight of its edges to earlier nodes in it.</summary>
    long Settle(NodeBatch batch, int index, int block, Assignment assignment, Tally tally);
}
