using System.Globalization;
using Succinct.Graphs;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.IO.Internals.Threading;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.RunLength;

namespace Succinct.Partitioning;

/// <summary>
/// A partition and its figures. It keeps the block store that it was made with. Any number of threads may read it.
/// </summary>
public sealed class PartitionResult : PartitionQuality
{
    private RunLengthIndex<int>? _index;

    internal PartitionResult(Problem problem, PartitionTotals totals, IBlockMap blocks, long storeBytes, NodeStream? nodes)
        : base(problem, totals, nodes) => (Blocks, StoreBytes, Ids) = (blocks, storeBytes, nodes?.Ids);

    /// <inheritdoc cref="NodeStream.Ids"/>
    public NodeIds? Ids { get; }

    /// <summary>
    /// The memory of the block store, spare capacity included. With several passes, of the two that were held at once.
    /// </summary>
    public long StoreBytes { get; internal set; }

    /// <summary>The nodes whose block is not the one that they started from, or null if there was none to start from.</summary>
    public long? MovedNodeCount { get; internal set; }

    /// <summary>The nodes that came from a checkpoint. The run went on from the node with that number.</summary>
    public long ResumedNodeCount { get; internal set; }

    /// <summary>The edges among those nodes, which this run did not read.</summary>
    public long ResumedEdgeCount { get; internal set; }

    internal IBlockMap Blocks { get; }

    private RunLengthIndex<int> Index =>
        Volatile.Read(ref _index)
        ?? LazyInitializer.EnsureInitialized(ref _index, () => ToVector(CancellationToken.None).BuildIndex());

    /// <summary>The block of the node that has an id. A graph without ids of its own numbers its nodes from 0.</summary>
    /// <exception cref="KeyNotFoundException">No node has that id.</exception>
    public int BlockOfId(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        long node = Ids?.IndexOf(id)
            ?? (long.TryParse(id, NumberStyles.None, null, out long number) && number < NodeCount ? number : -1);
        return node >= 0 ? Blocks[node] : throw new KeyNotFoundException($"No node has the id '{id}'.");
    }

    /// <inheritdoc cref="BlockOfId(string)"/>
    public int BlockOfId(long id) => BlockOfId(id.ToString(CultureInfo.InvariantCulture));

    /// <summary>The block of a node, from 0 to k - 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such node.</exception>
    public int BlockOf(long node)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(node, NodeCount);
        return Blocks[node];
    }

    /// <summary>A node's place among those of its block, from 0. That is its place in the block's shard.</summary>
    /// <remarks>The first call of this or of <see cref="NodeAt"/> builds an index, in O(nodes).</remarks>
    /// <exception cref="ArgumentOutOfRangeException">There is no such node.</exception>
    public long LocalIndexOf(long node) => Index.Rank(BlockOf(node), node);

    /// <summary>The node at a place in a block: the inverse of <see cref="LocalIndexOf"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such block, or it has not that many nodes.</exception>
    public long NodeAt(int block, long localIndex)
    {
        Throw.IfNotBelow(block, BlockCount);
        Throw.IfNotBelow(localIndex, Index.CountOf(block));
        return Index.Select(block, localIndex);
    }

    /// <summary>Fills <paramref name="blocks"/> with the blocks of the nodes from <paramref name="firstNode"/> on.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many nodes.</exception>
    public void CopyTo(long firstNode, Span<int> blocks)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstNode);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstNode, NodeCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(blocks.Length, NodeCount - firstNode);
        Blocks.CopyTo(firstNode, blocks);
    }

    /// <summary>
    /// Writes one block number a line, as gpmetis does, or <c>id&lt;TAB&gt;block</c> for an edge list. The stream stays
    /// open.
    /// </summary>
    public void WriteText(Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var output = new InterruptibleStream(stream) { Token = cancellationToken };
        var writer = new PartitionTextWriter(output, BlockCount, Ids);
        ForEachStretch(writer.Write, cancellationToken);
        writer.Flush();
    }

    /// <summary>
    /// Saves the blocks in node order, for <see cref="RunLengthVector{T}.Load(Stream)"/> of <see cref="int"/>. The
    /// stream stays open.
    /// </summary>
    public void Save(Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var output = new InterruptibleStream(stream) { Token = cancellationToken };
        Transport.Wait(ToVector(cancellationToken).Snapshot().SaveAsync(Transport.Blocking(output), Ids?.Fingerprint()));
    }

    private RunLengthVector<int> ToVector(CancellationToken cancellationToken)
    {
        var vector = new RunLengthVector<int>();
        ForEachStretch(vector.AddRange, cancellationToken);
        return vector;
    }

    internal void ForEachStretch(BlocksAction action, CancellationToken cancellationToken)
    {
        int[] buffer = new int[4096];
        for (long node = 0; node < NodeCount; node += buffer.Length)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Span<int> blocks = buffer.AsSpan(0, (int)Math.Min(buffer.Length, NodeCount - node));
            Blocks.CopyTo(node, blocks);
            action(blocks);
        }
    }

    internal delegate void BlocksAction(ReadOnlySpan<int> blocks);
}
