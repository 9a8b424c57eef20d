using System.Globalization;
using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Names;
using Succinct.Partitioning.Internals.Stores;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals;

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
internal sealed class PartitionReader(RowReader rows, NodeStream nodes, int k, Coverage coverage, long batchBytes)
{
    private readonly long _nodeCount = nodes.Header.NodeCount;
    private readonly GivenBlockMap _blocks = new(nodes.Header.NodeCount);

    /// <summary>Rows that are out of the graph's order wait here, so that their ids are looked up many at a time.</summary>
    private NameTable _waiting = new();
    private readonly List<(int Block, long Line)> _waitingRows = [];
    private long _inOrder;
    private long _rowCount;
    private bool? _hasIds;

    /// <summary>The first id that is no node, as a fault.</summary>
    private string? _stray;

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
        MemoryLimits.Reclaim(options.Reading.MemoryLimit);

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
            using var source = new ByteSource(stream, new GraphReadOptions());
            PeekStream bytes = source.Open();
            return bytes.Start.StartsWith(SavedVectorStart)
                ? Of(RunLengthVector<int>.Load(bytes), nodes, k, coverage)
                : new PartitionReader(
                    new RowReader(source.Decode(bytes)),
                    nodes,
                    k,
                    coverage,
                    options.Reading.NameBytes
                ).ReadText(cancellationToken);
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
        RequireCount(blocks is RunLengthVector<int> vector ? vector.Length : blocks.LongCount(), nodes, coverage);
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

    private static void RequireCount(long count, NodeStream nodes, Coverage coverage)
    {
        if (count != nodes.Header.NodeCount)
        {
            throw new InvalidDataException(
                $"the partition has {count} entries, but the graph has {nodes.Header.NodeCount} nodes"
                    + (coverage == Coverage.Whole ? "" : ". Give -1 for a node without a block, or rows of an id and a block")
            );
        }
    }

    private GivenBlockMap ReadText(CancellationToken cancellationToken)
    {
        // Names may start like comments, so only a file without ids can have any.
        while (rows.TryPeek(out ReadOnlySpan<byte> line))
        {
            cancellationToken.ThrowIfCancellationRequested();
            rows.Consume(line);

            // Blanks before a tab may belong to a name.
            line =
                nodes.Ids is not null && line.Contains((byte)'\t') && !line.Trim(" \t"u8).IsEmpty
                    ? line.TrimEnd(" \t"u8)
                    : line.Trim(" \t"u8);
            if (!line.IsEmpty && !(RowReader.IsComment(line) && (nodes.Ids is null || !line.Contains((byte)'\t'))))
            {
                ReadRow(line);
            }
        }

        PlaceWaitingRows();
        if (_hasIds == true && nodes.Ids is null)
        {
            NumberFromZero();
        }

        if (_hasIds == true && coverage == Coverage.Whole && _blocks.FirstMissing() is >= 0 and long missing)
        {
            string id = nodes.Ids?[missing] ?? $"{missing + _blocks.Shift}";
            throw new InvalidDataException(
                $"the partition has no block for the node '{id}'{(_stray is null ? "" : $"; {_stray}")}"
            );
        }

        if (_stray is not null)
        {
            throw new InvalidDataException(_stray);
        }

        if (_hasIds == false || coverage == Coverage.Whole)
        {
            RequireCount(_rowCount, nodes, coverage);
        }

        if (coverage == Coverage.Outdated && _blocks.Highest < 0 && _nodeCount > 0)
        {
            throw new InvalidDataException("it gives no node of the graph a block");
        }

        return _blocks;
    }

    private void ReadRow(ReadOnlySpan<byte> line)
    {
        int split = line.LastIndexOfAny(" \t,;"u8);
        ReadOnlySpan<byte> id = line[..Math.Max(0, split)];
        ReadOnlySpan<byte> field = line[(split + 1)..];
        long block = -1;
        if (
            !(coverage != Coverage.Whole && field.SequenceEqual("-1"u8))
            && (!Fields.TryParseWhole(field, out block) || block >= k)
        )
        {
            throw rows.Fault($"the block {TextBuffer.Quote(field)} is not a whole number from 0 to {k - 1}");
        }

        if ((_hasIds ??= split >= 0) != split >= 0)
        {
            throw rows.Fault("some rows have an id before their block, and some have not");
        }

        if (_rowCount++ == _nodeCount && (split < 0 || coverage != Coverage.Outdated))
        {
            throw rows.Fault($"the partition has more entries than the graph's {_nodeCount} nodes");
        }

        if (split < 0 || (_inOrder == _rowCount - 1 && _inOrder < _nodeCount && nodes.Ids?.Is(_inOrder, id) == true))
        {
            _blocks.Set(_inOrder++, (int)block);
            return;
        }

        id = nodes.Ids?.HasPadding == true ? id : id.Trim(" \t"u8);
        if (nodes.Ids is null || id.Length > NameTable.MaxNameBytes)
        {
            Place(
                long.TryParse(id, NumberStyles.None, null, out long node) && node <= _nodeCount ? node : -1,
                id,
                (int)block,
                rows.Line
            );
            return;
        }

        _waitingRows.Add(
            _waiting.Intern(id) == _waitingRows.Count
                ? ((int)block, rows.Line)
                : throw rows.Fault($"the id {TextBuffer.Quote(id)} comes twice")
        );
        if (_waiting.SizeInBytes > batchBytes / 3)
        {
            PlaceWaitingRows();
        }
    }

    private void PlaceWaitingRows()
    {
        long[] found = nodes.Ids?.FindAll(_waiting) ?? [];
        for (int row = 0; row < found.Length; row++)
        {
            Place(found[row], _waiting[row], _waitingRows[row].Block, _waitingRows[row].Line);
        }

        _waiting = new NameTable();
        _waitingRows.Clear();
    }

    private void Place(long node, ReadOnlySpan<byte> id, int block, long line)
    {
        if (node < 0)
        {
            _stray ??=
                coverage == Coverage.Outdated ? null : $"line {line}: the id {TextBuffer.Quote(id)} is no node of the graph";
            return;
        }

        _blocks.Set(
            node,
            _blocks[node] < 0 ? block : throw new GraphFormatException(line, $"the id {TextBuffer.Quote(id)} comes twice")
        );
    }

    /// <summary>A graph without ids of its own has its nodes numbered from 0, unless the file has exactly the ids 1 to n.</summary>
    private void NumberFromZero()
    {
        if (_blocks[0] < 0 && (coverage == Coverage.Whole || (_rowCount == _nodeCount && _blocks[_nodeCount] >= 0)))
        {
            _blocks.Shift = 1;
        }
        else if (_blocks[_nodeCount] >= 0 && coverage != Coverage.Outdated)
        {
            throw new InvalidDataException($"the id '{_nodeCount}' is no node of the graph, whose nodes are numbered from 0");
        }
    }
}
