using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Which consecutive nodes of the graph make one node of the first level. It takes no label a node.</summary>
/// <remarks>
/// At first the ranges are equal. Once they have blocks, those on a boundary are split into smaller ones, and the room for
/// that comes from joining the others wherever they follow each other in one block.
/// </remarks>
internal sealed class NodeRanges
{
    private readonly int _shift;
    private readonly int _splitShift;
    private readonly NodeSet _split;

    /// <summary>The equal ranges that are part of the one before.</summary>
    private readonly NodeSet _joined;

    /// <summary>Equal ranges of 2^shift nodes.</summary>
    public NodeRanges(long nodeCount, int shift)
    {
        NodeCount = nodeCount;
        Count = (int)MemoryPlan.RangeCount(nodeCount, shift);
        _shift = _splitShift = shift;
    }

    private NodeRanges(NodeRanges equal, int splitShift, NodeSet split, NodeSet joined)
        : this(equal.NodeCount, equal._shift)
    {
        _splitShift = splitShift;
        _split = split;
        _joined = joined;
        Count = Of(NodeCount - 1) + 1;
    }

    public long NodeCount { get; }

    public int Count { get; }

    public bool AreSingleNodes => _shift == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(long node)
    {
        int range = (int)(node >> _shift);
        if (_splitShift == _shift)
        {
            return range;
        }

        int lastPiece = (int)((1L << (_shift - _splitShift)) - 1);
        return range
            - _joined.Rank(range + 1)
            + (_split.Rank(range) * lastPiece)
            + ((int)(node >> _splitShift) & lastPiece & -_split.BitOf(range));
    }

    /// <summary>A node after this one up to which all are in the same range.</summary>
    public long SameUntil(long node)
    {
        int shift = _splitShift != _shift && _split.Contains((int)(node >> _shift)) ? _splitShift : _shift;
        return Math.Min(NodeCount, ((node >> shift) + 1) << shift);
    }

    /// <summary>
    /// Splits the boundary as finely as gives no more ranges than now, and hands the blocks on. Null if it is too wide.
    /// </summary>
    public NodeRanges? TrySplit(Arena arena, NodeSet boundary, Labels blocks)
    {
        (var split, var joined) = (new NodeSet(arena, Count), new NodeSet(arena, Count));
        for (int range = 0; range < Count; range++)
        {
            split.Add(range, boundary.BitOf(range));
            joined.Add(
                range,
                range > 0 && !boundary.Contains(range) && !boundary.Contains(range - 1) && blocks[range] == blocks[range - 1]
                    ? 1
                    : 0
            );
        }

        (int splitCount, int spare) = (split.Number(), joined.Number());
        int splitShift = _shift;
        while (splitShift > 0 && splitCount > 0 && splitCount * ((2L << (_shift - splitShift)) - 1) <= spare)
        {
            splitShift--;
        }

        if (splitShift == _shift)
        {
            return null;
        }

        var finer = new NodeRanges(this, splitShift, split, joined);
        using Arena.Scope scope = arena.Open();
        Labels old = blocks.Copy(arena, Count);
        for (long node = 0; node < NodeCount; node = finer.SameUntil(node))
        {
            blocks[finer.Of(node)] = old[Of(node)];
        }

        return finer;
    }
}
