using Succinct.Graphs;
using Succinct.IO.Internals.Sorting;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Model.Internals.Shards;

/// <summary>One number of a node's line in a shard. They sort by shard, own nodes before the halo, then by node.</summary>
/// <param name="High"><c>| shard (22) | is in the halo (1) | node (41) |</c>.</param>
/// <param name="Low">The place of one of the node's own values, or <see cref="FirstNeighbor"/> plus a neighbour.</param>
/// <param name="Value">That value, or the edge's weight.</param>
internal readonly record struct ShardEntry(ulong High, ulong Low, long Value) : ISortKey
{
    public const int NodeBits = 41;

    /// <summary>More than a node can have values.</summary>
    public const int FirstNeighbor = 2048;

    public int Shard => (int)(High >> (NodeBits + 1));

    public bool IsHalo => ((High >> NodeBits) & 1) != 0;

    public long Node => (long)High & ((1L << NodeBits) - 1);

    public static ulong Key(int shard, bool isHalo, long node) =>
        ((ulong)shard << (NodeBits + 1)) | ((isHalo ? 1UL : 0) << NodeBits) | (ulong)node;
}

/// <summary>Sorts the lines of all shards on disk, so that one shard after another can be written.</summary>
internal sealed class ShardSorter(IBlockMap blocks, int k, GraphReadOptions options) : IDisposable
{
    private readonly ExternalQueue<ShardEntry> _queue = new(options.SortBytes, options.TempFolder);

    /// <summary>For each shard, one more than the last node that has a line in it.</summary>
    private readonly long[] _lastNodes = new long[k];

    /// <summary>Takes a graph that lists every edge at both ends.</summary>
    public void Add(NodeStream nodes, CancellationToken cancellationToken)
    {
        if (nodes.Header.NodeCount > 1L << ShardEntry.NodeBits)
        {
            throw new NotSupportedException($"A graph of more than 2^{ShardEntry.NodeBits} nodes cannot be split.");
        }

        foreach (NodeBatch batch in nodes.Batches(cancellationToken))
        {
            for (int index = 0; index < batch.Count; index++)
            {
                AddNode(batch, index);
            }
        }
    }

    public IEnumerable<ReadOnlyMemory<ShardEntry>> Drain() => _queue.Drain();

    public void Dispose() => _queue.Dispose();

    private void AddNode(NodeBatch batch, int index)
    {
        long node = batch.FirstNode + index;
        int own = blocks[node];
        ulong key = ShardEntry.Key(own, isHalo: false, node);
        AddValues(key, batch, index);
        for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
        {
            var entry = new ShardEntry(key, (ulong)batch.Targets[arc] + ShardEntry.FirstNeighbor, batch.WeightOfArc(arc));
            _queue.Add(entry);
            if (blocks[batch.Targets[arc]] is int other && other != own)
            {
                entry = entry with { High = ShardEntry.Key(other, isHalo: true, node) };
                _queue.Add(entry);
                if (_lastNodes[other] <= node && (batch.Header.HasNodeWeights || batch.Header.HasNodeSizes))
                {
                    AddValues(entry.High, batch, index);
                }

                _lastNodes[other] = node + 1;
            }
        }
    }

    /// <summary>The size, then the weights, as METIS orders them. The first weight is there even if it is not written.</summary>
    private void AddValues(ulong key, NodeBatch batch, int index)
    {
        if (batch.Header.HasNodeSizes)
        {
            _queue.Add(new ShardEntry(key, 0, batch.SizeOf(index)));
        }

        _queue.Add(new ShardEntry(key, 1, batch.GetWeight(index)));
        for (int weight = 0; weight < batch.Header.FurtherWeightCount; weight++)
        {
            _queue.Add(new ShardEntry(key, 2 + (ulong)weight, batch.ExtrasOf(index)[weight]));
        }
    }
}
