using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning;

/// <summary>Gives node v block ⌊vk / n⌋, and stores nothing. On a well-ordered graph it is hard to beat.</summary>
/// <remarks>It balances node counts, not node weights. Thread-safe: calls share no state.</remarks>
public static class RangePartitioner
{
    /// <inheritdoc cref="StreamCpiPartitioner.Partition(Stream, int, StreamCpiOptions, IProgress{PartitionProgress}, CancellationToken)"/>
    public static PartitionResult Partition(
        Stream stream,
        int k,
        PartitionOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Problem.WithGraph(
            stream,
            k,
            options,
            progress,
            (nodes, rest) => Partition(nodes, k, options, rest, cancellationToken),
            cancellationToken
        );

    /// <inheritdoc cref="StreamCpiPartitioner.Partition(NodeStream, int, StreamCpiOptions, IProgress{PartitionProgress}, CancellationToken)"/>
    public static PartitionResult Partition(
        NodeStream nodes,
        int k,
        PartitionOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var job = new PartitionJob(nodes, k, options, progress, cancellationToken);
        return options?.BlockShares is { } shares
            ? job.RunFormula(n => new SharedRangeMap(n, k, shares))
            : job.RunFormula(n => new RangeMap(n, k));
    }
}
