using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning;

/// <summary>Gives each node a block as it goes by, and remembers the choices in a run-length vector.</summary>
/// <remarks>
/// StreamCPI, from Chhabra et al., "Partitioning Trillion Edge Graphs on Edge Devices". No block passes
/// ⌈(1 + ε) · W / k⌉ unless node weights force it, and with n ≥ k none ends empty. The partition depends only on the
/// graph, k and the options: not on the store, the platform or the threads. Thread-safe: calls share no state.
/// </remarks>
public static class StreamCpiPartitioner
{
    /// <summary>Partitions the graph in a stream of any readable format. The stream need not seek, and stays open.</summary>
    /// <param name="stream">The graph.</param>
    /// <param name="k">The number of blocks, from 1 to <see cref="PartitionOptions.MaxBlockCount"/>.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <param name="progress">Told now and then how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work between two batches of nodes.</param>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    /// <exception cref="NotSupportedException">The graph has to be read twice, and the stream cannot seek.</exception>
    public static PartitionResult Partition(
        Stream stream,
        int k,
        StreamCpiOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Problem.WithGraph(
            stream,
            k,
            options,
            nodes => Partition(nodes, k, options, progress, cancellationToken),
            cancellationToken
        );

    /// <summary>Partitions a node stream from its first node, and leaves it open.</summary>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    /// <exception cref="NotSupportedException">The graph has to be read twice, and the stream cannot restart.</exception>
    public static PartitionResult Partition(
        NodeStream nodes,
        int k,
        StreamCpiOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => new PartitionJob(nodes, k, options, progress, cancellationToken).RunScored(options ?? new StreamCpiOptions());
}
