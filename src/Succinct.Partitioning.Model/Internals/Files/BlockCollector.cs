using System.Globalization;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Names;
using Succinct.Graphs.Internals.Tables;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Model.Internals.Files;

/// <summary>Gives a graph's nodes the blocks of some rows, in order or by id, and requires that the rows fit the graph.</summary>
internal sealed class BlockCollector(NodeStream nodes, int k, Coverage coverage, PartitionOptions options)
{
    private readonly long _nodeCount = nodes.Header.NodeCount;
    private readonly long _batchBytes = options.Reading.NameBytes;
    private readonly GivenBlockMap _blocks = new(nodes.Header.NodeCount);

    /// <summary>Rows that are out of the graph's order wait here, so that their ids are looked up many at a time.</summary>
    private NameTable _waiting = new();
    private readonly List<(int Block, long Line)> _waitingRows = [];
    private long _inOrder;
    private long _rowCount;
    private bool? _hasIds;

    /// <summary>The first id that is no node, as a fault.</summary>
    private string? _stray;

    private NodeIds? Ids => nodes.Ids;

    public static void RequireCount(long count, NodeStream nodes, Coverage coverage)
    {
        if (count != nodes.Header.NodeCount)
        {
            throw new InvalidDataException(
                $"the partition has {count} entries, but the graph has {nodes.Header.NodeCount} nodes"
                    + (coverage == Coverage.Whole ? "" : ". Give -1 for a node without a block, or rows of an id and a block")
            );
        }
    }

    /// <param name="id">The node's id, or nothing for the next node.</param>
    /// <param name="field">Its block, as text.</param>
    /// <param name="line">The place to name in a fault.</param>
    public void Add(ReadOnlySpan<byte> id, ReadOnlySpan<byte> field, long line)
    {
        if (PartitionTable.NumberOf(field) is not long block || block >= k || (block < 0 && coverage == Coverage.Whole))
        {
            throw new GraphFormatException(
                line,
                $"the block {PartitionTable.Quote(field)} is not a whole number from 0 to {k - 1}"
            );
        }

        if ((_hasIds ??= !id.IsEmpty) == id.IsEmpty)
        {
            throw new GraphFormatException(line, "some rows have an id before their block, and some have not");
        }

        if (_rowCount++ == _nodeCount && (id.IsEmpty || coverage != Coverage.Outdated))
        {
            throw new GraphFormatException(line, $"the partition has more entries than the graph's {_nodeCount} nodes");
        }

        if (id.IsEmpty || (_inOrder == _rowCount - 1 && _inOrder < _nodeCount && Ids?.Is(_inOrder, id) == true))
        {
            _blocks.Set(_inOrder++, (int)block);
            return;
        }

        id = Ids?.HasPadding == true ? id : id.Trim(" \t"u8);
        if (Ids is null || id.Length > NameTable.MaxNameBytes)
        {
            Place(PartitionTable.NumberOf(id) is long node && node <= _nodeCount ? node : -1, id, (int)block, line);
            return;
        }

        _waitingRows.Add(_waiting.Intern(id) == _waitingRows.Count ? ((int)block, line) : throw Twice(id, line));
        if (_waiting.SizeInBytes > _batchBytes / 3)
        {
            PlaceWaitingRows();
        }
    }

    public GivenBlockMap Finish()
    {
        PlaceWaitingRows();
        if (_hasIds == true && Ids is null)
        {
            NumberFromZero();
        }

        if (_hasIds == true && coverage == Coverage.Whole && _blocks.FirstMissing() is >= 0 and long missing)
        {
            string id = Ids?[missing] ?? (missing + _blocks.Shift).ToString(CultureInfo.InvariantCulture);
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

        return coverage == Coverage.Outdated && _blocks.Highest < 0 && _nodeCount > 0
            ? throw new InvalidDataException("it gives no node of the graph a block")
            : _blocks;
    }

    private static GraphFormatException Twice(ReadOnlySpan<byte> id, long line) =>
        new(line, $"the id {PartitionTable.Quote(id)} comes twice");

    private void PlaceWaitingRows()
    {
        long[] found = Ids?.FindAll(_waiting) ?? [];
        for (int row = 0; row < found.Length; row++)
        {
            Place(found[row], _waiting[row], _waitingRows[row].Block, _waitingRows[row].Line);
        }

        _waiting = new NameTable();
        _waitingRows.Clear();
    }

    private void Place(long node, ReadOnlySpan<byte> id, int block, long line)
    {
        if (node >= 0)
        {
            _blocks.Set(node, _blocks[node] < 0 ? block : throw Twice(id, line));
        }
        else if (coverage != Coverage.Outdated)
        {
            _stray ??= $"line {line}: the id {PartitionTable.Quote(id)} is no node of the graph";
        }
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
