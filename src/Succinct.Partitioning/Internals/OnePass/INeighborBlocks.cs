using Succinct.Graphs;
using Succinct.Partitioning.Internals.Scoring;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>How a pass learns the blocks of a node's earlier neighbours.</summary>
internal interface INeighborBlocks
{
    /// <summary>Gets ready for a batch's nodes from <paramref name="start"/> on, and returns the index up to which it is.</summary>
    int Prepare(NodeBatch batch, int start, Assignment assignment);

    /// <summary>Tallies the edges from a batch's node to earlier ones, and returns how many they are and how heavy.</summary>
    /// <remarks>The previous block is always scored, so its gain may be raised without listing it.</remarks>
    (long Count, long Weight) Collect(NodeBatch batch, int index, Assignment assignment, ref Tally tally);

    /// <summary>Takes note of the block that the node got.</summary>
    void Announce(NodeBatch batch, int index, int block);
}
