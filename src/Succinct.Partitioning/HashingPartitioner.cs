using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning;

/// <summary>Gives node v block v mod k, and stores nothing.</summary>
/// <remarks>It balances node counts, not node weights. Thread-safe: calls share no state.</remarks>
public static class HashingPartitioner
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
    ) =>
        new PartitionJob(nodes, k, options, progress, cancellationToken).RunFormula(_ =>
            options?.BlockShares is null
                ? new HashingMap(k)
                : throw PartitionJob.Refusal(
                    "Hashing cannot keep block shares",
                    "Every other method, such as Range or the multilevel method,"
                )
        );
}
