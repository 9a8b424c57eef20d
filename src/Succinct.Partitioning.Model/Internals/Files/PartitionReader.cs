using System.Globalization;
using System.Text;
using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Tables;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.RunLength;

namespace Succinct.Partitioning.Model.Internals.Files;

/// <summary>What a partition file may leave out or add.</summary>
internal enum Coverage
{
    /// <summary>It has a block for each node, and nothing else.</summary>
    Whole,

    /// <summary>A node may have -1, or be left out by its id.</summary>
    Partial,

    /// <summary>The same, and it may have ids that the graph has lost.</summary>
    Outdated,
}

/// <summary>Reads a partition file, and holds it to its graph.</summary>
internal static class PartitionReader
{
    private static ReadOnlySpan<byte> SavedVectorStart => [0x89, (byte)'S'];

    /// <summary>
    /// A block for each node, k as it is given or as the blocks imply, and the options with what is left of a limit.
    /// </summary>
    public static (IBlockMap Blocks, int BlockCount, GraphReadOptions Reading) ReadWhole(
        Stream stream,
        NodeStream nodes,
        int? k,
        PartitionOptions options,
        CancellationToken cancellationToken
    )
    {
        k ??= options.BlockShares?.Count;
        GivenBlockMap blocks = Read(
            stream,
            nodes,
            k ?? PartitionOptions.MaxBlockCount,
            Coverage.Whole,
            options,
            cancellationToken
        );
        k ??= Math.Max(1, blocks.Highest + 1);
        options.Reading.ReportMemoryReleased();

        // Sorting leaves this much of any limit, so the minimum that reading an edge list names is mostly enough here too.
        const long Spare = 1 << 20;
        long held = Math.Max(0, blocks.SizeInBytes + (nodes.Ids?.SizeInBytes ?? 0) + (48L * k.Value) - Spare);
        MemoryLimits.Require(options.Reading.MemoryLimit, MemoryLimits.LeastSorting + held, "this partition");
        return (blocks, k.Value, options.Reading with { MemoryLimit = options.Reading.MemoryLimit - held });
    }

    public static GivenBlockMap Read(
        Stream stream,
        NodeStream nodes,
        int k,
        Coverage coverage,
        PartitionOptions options,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return PartitionTable.Read(
                stream,
                nodes.Ids,
                SavedVectorStart,
                bytes => Of(RunLengthVector<int>.LoadLabelled(bytes, label => RequireSameIds(label, nodes)), nodes, k, coverage),
                table => ReadText(table, new BlockCollector(nodes, k, coverage, options), cancellationToken),
                cancellationToken
            );
        }
        catch (GraphFormatException exception)
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    /// <summary>Blocks in the order of the nodes.</summary>
    public static GivenBlockMap Of(IEnumerable<int> blocks, NodeStream nodes, int k, Coverage coverage)
    {
        var map = new GivenBlockMap(nodes.Header.NodeCount);
        long node = 0;
        BlockCollector.RequireCount(blocks is RunLengthVector<int> vector ? vector.Length : blocks.LongCount(), nodes, coverage);
        foreach (int block in blocks)
        {
            map.Set(
                node,
                block >= (coverage == Coverage.Whole ? 0 : -1) && block < k
                    ? block
                    : throw new InvalidDataException($"node {node} has block {block}, which is not from 0 to {k - 1}")
            );
            node++;
        }

        return map;
    }

    /// <summary>Blocks by the ids of their nodes. A fault's line is the number of its pair.</summary>
    public static GivenBlockMap Of(
        IEnumerable<KeyValuePair<string, int>> blocks,
        NodeStream nodes,
        int k,
        Coverage coverage,
        PartitionOptions options
    )
    {
        var collector = new BlockCollector(nodes, k, coverage, options);
        long number = 0;
        try
        {
            foreach ((string id, int block) in blocks)
            {
                collector.Add(
                    Encoding.UTF8.GetBytes(id),
                    Encoding.UTF8.GetBytes(block.ToString(CultureInfo.InvariantCulture)),
                    ++number
                );
            }

            return collector.Finish();
        }
        catch (GraphFormatException exception)
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    private static void RequireSameIds(long? fingerprint, NodeStream nodes)
    {
        if (fingerprint is not null && nodes.Ids is not null && fingerprint != nodes.Ids.Fingerprint())
        {
            throw new InvalidDataException(
                "the compressed partition has its blocks in the order of the ids of the graph that it was made for, and this graph has "
                    + "other ids or another order. Use that graph's file, or a partition in text, which names each id"
            );
        }
    }

    private static GivenBlockMap ReadText(PartitionTable table, BlockCollector collector, CancellationToken cancellationToken)
    {
        while (table.TryRead(out ReadOnlySpan<byte> id, out ReadOnlySpan<byte> block))
        {
            cancellationToken.ThrowIfCancellationRequested();
            collector.Add(id, block, table.Line);
        }

        return collector.Finish();
    }
}
