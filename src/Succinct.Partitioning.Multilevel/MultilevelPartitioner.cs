using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals;

namespace Succinct.Partitioning;

/// <summary>Finds the smallest cut of our methods, in 20 MB and 6 bytes a node by default.</summary>
/// <remarks>
/// It contracts clusters level by level, partitions the coarsest graph, and refines on the way back. Only labels stay in
/// memory (Akhremtsev, Sanders and Schulz, arXiv 1404.4887). The graph is read once, and later sweeps read a compact copy,
/// which goes to a temporary file as far as it does not fit <see cref="PartitionOptions.MemoryLimit"/>. No block passes
/// ⌈(1 + ε) · W / k⌉ unless packing the heaviest node first fails too, and with n ≥ k none ends empty. The partition does
/// not depend on the platform or the threads. Thread-safe: calls share no state.
/// </remarks>
public static class MultilevelPartitioner
{
    /// <summary>Partitions the graph in a stream of any readable format. The stream need not seek, and stays open.</summary>
    /// <param name="stream">The graph.</param>
    /// <param name="k">The number of blocks, from 1 to <see cref="PartitionOptions.MaxBlockCount"/>.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <param name="progress">Told now and then how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    /// <exception cref="ArgumentException">The memory limit is too small. The message names the minimum.</exception>
    /// <exception cref="ConstraintException">A constraint cannot be met.</exception>
    /// <exception cref="InvalidDataException">The given blocks are malformed, or are not of this graph.</exception>
    /// <exception cref="IOException">A temporary file cannot be written.</exception>
    public static PartitionResult Partition(
        Stream stream,
        int k,
        MultilevelOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Precompiler.Start(options);
        return Problem.WithGraph(
            stream,
            k,
            options,
            progress,
            (nodes, rest) => Partition(nodes, k, options, rest, cancellationToken),
            cancellationToken
        );
    }

    /// <summary>Partitions a node stream from its first node, and leaves it open.</summary>
    /// <inheritdoc cref="Partition(Stream, int, MultilevelOptions, IProgress{PartitionProgress}, CancellationToken)" path="/exception"/>
    public static PartitionResult Partition(
        NodeStream nodes,
        int k,
        MultilevelOptions? options = null,
        IProgress<PartitionProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nodes);
        Problem.RequireBlockCount(k);
        Precompiler.Start(options);
        options ??= new MultilevelOptions();
        options.RequireResumable();
        var meter = new ProgressMeter(progress, nodes.Header.NodeCount, cycles: (2 * options.Effort) - 1);
        return new MultilevelJob(k, options, meter, cancellationToken).Run(nodes);
    }
}
