using Succinct.Graphs;
using Succinct.IO.Internals.Threading;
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
    /// <param name="cancellationToken">Stops the work, even while a stream is stalled.</param>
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
            progress,
            (nodes, rest) => Partition(nodes, k, options, rest, cancellationToken),
            cancellationToken
        );

    /// <summary>Partitions the graph in a stream that allows only asynchronous reads, such as the body of a request.</summary>
    /// <remarks>
    /// The work has a thread of its own, from which progress is reported. <see cref="PartitionOptions.Output"/> is written
    /// asynchronously too.
    /// </remarks>
    /// <inheritdoc cref="Partition(Stream, int, StreamCpiOptions, IProgress{PartitionProgress}, CancellationToken)"/>
    public static Task<PartitionResult> PartitionAsync(
        Stream stream,
        int k,
        StreamCpiOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        Problem.RequireBlockCount(k);
        options = options?.Output is null ? options : options with { Output = Asynchronous(options.Output) };
        return Task.Factory.StartNew(
            () => Partition(Asynchronous(stream), k, options, progress, cancellationToken),
            cancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        Stream Asynchronous(Stream inner) => new InterruptibleStream(inner, isAsynchronous: true) { Token = cancellationToken };
    }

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
