using Succinct.Graphs;
using Succinct.Partitioning.Internals.Scoring;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>The edges from one node to earlier ones: how many, how heavy, and how much of that was left out of the tally.</summary>
/// <param name="Count">The number of edges.</param>
/// <param name="Weight">Their total weight.</param>
/// <param name="IntoLastRun">The weight of those that end in the last run, and so in the previous block.</param>
internal readonly record struct EarlierEdges(long Count, long Weight, long IntoLastRun);

/// <summary>How a pass learns the blocks of a node's earlier neighbours.</summary>
internal interface INeighborBlocks
{
    /// <summary>Tallies the edges from a batch's node to earlier ones.</summary>
    EarlierEdges Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally);

    /// <summary>Takes note of the block that the node got.</summary>
    void Announce(NodeBatch batch, int index, int block);
}
