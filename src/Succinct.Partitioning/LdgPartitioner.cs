using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning;

/// <summary>Linear deterministic greedy, remembered in an array.</summary>
/// <remarks>It gives the guarantees of <see cref="StreamCpiPartitioner"/>. Thread-safe: calls share no state.</remarks>
public static class LdgPartitioner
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
    ) => new PartitionJob(nodes, k, options, progress, cancellationToken).RunPlain(BlockScore.Ldg);
}
