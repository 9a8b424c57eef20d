using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.Partitioning.Model.Internals.Shards;

namespace Succinct.Partitioning;

/// <summary>Cuts a graph into one shard for each block of a partition, in bounded memory. Thread-safe.</summary>
public static class PartitionSplitter
{
    /// <summary>Writes two files for each block B, one file at a time, and returns the number of blocks.</summary>
    /// <remarks>
    /// <c>B.graph</c> is a METIS graph of the block's nodes, then their neighbours in other blocks, with every edge that has an
    /// end in the block. <c>B.nodes</c> has a line <c>id&lt;TAB&gt;block</c> for each of those nodes, in that order. A graph
    /// without ids of its own numbers its nodes from 0.
    /// </remarks>
    /// <param name="nodes">The graph. It is read from its first node, and stays open.</param>
    /// <param name="partition">What <see cref="PartitionEvaluator.Evaluate"/> takes. It stays open.</param>
    /// <param name="folder">Where the files go. Commit it afterwards.</param>
    /// <param name="k">The number of blocks, or null for one more than the highest that is used.</param>
    /// <param name="options">The memory, the threads and the folder for temporary files.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    /// <exception cref="InvalidDataException">The partition is malformed, or is not one of this graph.</exception>
    public static int Split(
        NodeStream nodes,
        Stream partition,
        OutputFolder folder,
        int? k = null,
        PartitionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(partition);
        ArgumentNullException.ThrowIfNull(folder);
        Problem.RequireBlockCount(k ?? 1);
        options ??= new PartitionOptions();
        (IBlockMap blocks, int blockCount, GraphReadOptions rest) = PartitionReader.ReadWhole(
            partition,
            nodes,
            k,
            options,
            cancellationToken
        );
        using NodeStream? completed = nodes.Complete(rest, cancellationToken);
        using var sorter = new ShardSorter(blocks, blockCount, rest);
        sorter.Add(completed ?? nodes, cancellationToken);
        new ShardWriter(nodes, blocks, folder, rest).Write(sorter.Drain(), blockCount, cancellationToken);
        return blockCount;
    }
}
