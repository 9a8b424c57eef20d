namespace Succinct.Partitioning.Model.Internals;

/// <summary>What a pass has counted. Each edge counts at its later end.</summary>
internal readonly record struct PartitionTotals(long EdgeCount, long EdgeWeight, long EdgeCut, long RunCount, long[] BlockWeights)
{
    /// <summary>All that was balanced, where that is more than the block weights.</summary>
    public IReadOnlyList<BlockLoad>? Loads { get; init; }
}
