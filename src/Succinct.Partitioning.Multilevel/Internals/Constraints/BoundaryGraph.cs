using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>A level in memory, in which only the nodes near a boundary stand for themselves.</summary>
/// <remarks>Each connected stretch of the others is one node, so what is connected here is connected in the level.</remarks>
internal sealed class BoundaryGraph
{
    /// <summary>A node with what the searches keep for it, besides its weights.</summary>
    private const int BytesPerNode = 80;

    private readonly int _measures;

    /// <summary>The node here of each node of the level. While it is being found, a forest of the stretches.</summary>
    private readonly int[] _nodeOf;
    private readonly int[] _offsets;
    private readonly Arc[] _arcs;
    private readonly long[] _weights;

    /// <param name="context">The lanes, and the memory limit.</param>
    /// <param name="level">A level with attributes.</param>
    /// <param name="blocks">Its partition.</param>
    /// <param name="depth">The steps from a boundary within which nodes stand for themselves, or null for all.</param>
    /// <param name="buffer">An element for each node of the level.</param>
    public BoundaryGraph(Context context, Level level, Labels blocks, int? depth, int[] buffer)
    {
        NodeAttributes attributes = NodeAttributes.Of(level);
        _measures = attributes.MeasureCount;
        _nodeOf = buffer;
        Count = Number(context, level, blocks, depth);
        _offsets = new int[Count + 2];
        long arcCount = 0;
        level.ForEachArc(context, (node, target, _) =>
        {
            if (_nodeOf[node] != _nodeOf[target])
            {
                _offsets[_nodeOf[node] + 2]++;
                arcCount++;
            }
        });
        context.RequireSpare(
            (8 * arcCount) + ((BytesPerNode + (8L * _measures)) * Count),
            "the boundaries under these constraints"
        );
        for (int node = 2; node < _offsets.Length; node++)
        {
            _offsets[node] = checked(_offsets[node] + _offsets[node - 1]);
        }

        _arcs = new Arc[arcCount];
        int shift = level.WeightShift;
        level.ForEachArc(context, (node, target, weight) =>
        {
            if (_nodeOf[node] != _nodeOf[target])
            {
                _arcs[_offsets[_nodeOf[node] + 1]++] = new Arc(_nodeOf[target], Level.Narrow(weight, shift));
            }
        });

        _weights = new long[checked(Count * _measures)];
        Blocks = new int[Count];
        GivenBlocks = new int[Count];
        MoveCosts = new long[Count];
        IsFixed = new bool[Count];
        for (int node = 0; node < level.NodeCount; node++)
        {
            int own = _nodeOf[node];
            Blocks[own] = blocks[node];
            GivenBlocks[own] = attributes.GivenBlockOf(node);
            MoveCosts[own] += attributes.MoveCostOf(node);
            IsFixed[own] = attributes.IsFixed(node);
            for (int measure = 0; measure < _measures; measure++)
            {
                _weights[(own * _measures) + measure] += attributes.WeightOf(node, measure);
            }
        }
    }

    public int Count { get; }

    public int[] Blocks { get; }

    public int[] GivenBlocks { get; }

    public long[] MoveCosts { get; }

    public bool[] IsFixed { get; }

    public ReadOnlySpan<Arc> ArcsOf(int node) => _arcs.AsSpan(_offsets[node].._offsets[node + 1]);

    public ReadOnlySpan<long> WeightsOf(int node) => _weights.AsSpan(node * _measures, _measures);

    /// <summary>Gives the level's nodes their blocks, and adds those that move, and their surroundings, to a boundary.</summary>
    public void Apply(int nodeCount, Labels blocks, NodeSet boundary)
    {
        bool[] isOnBoundary = [.. Enumerable.Range(0, Count).Select(IsOnBoundary)];
        for (int node = 0; node < nodeCount; node++)
        {
            int own = _nodeOf[node];
            blocks[node] = Blocks[own];
            boundary.Add(node, isOnBoundary[own] ? 1 : 0);
        }
    }

    public bool IsOnBoundary(int node)
    {
        foreach (Arc arc in ArcsOf(node))
        {
            if (Blocks[arc.Target] != Blocks[node])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Joins the nodes that are far from a boundary into stretches, and numbers what is left.</summary>
    private int Number(Context context, Level level, Labels blocks, int? depth)
    {
        for (int node = 0; node < level.NodeCount; node++)
        {
            _nodeOf[node] = node;
        }

        if (depth is null)
        {
            return level.NodeCount;
        }

        using Arena.Scope scope = context.Arena.Open();
        var near = new NodeSet(context.Arena, level.NodeCount);
        var nearer = new NodeSet(context.Arena, level.NodeCount);
        NodeAttributes attributes = NodeAttributes.Of(level);
        level.ForEachArc(context, (node, target, _) => near.Add(node, blocks[node] != blocks[target] ? 1 : 0));
        for (int step = 0; step < depth; step++)
        {
            (near, nearer) = (nearer, near);
            level.ForEachArc(context, (node, target, _) => near.Add(node, nearer.BitOf(node) | nearer.BitOf(target)));
        }

        level.ForEachArc(context, (node, target, _) =>
        {
            if (
                target < node
                && (near.BitOf(node) | near.BitOf(target)) == 0
                && blocks[node] == blocks[target]
                && AreAlike(attributes, node, target)
            )
            {
                Pieces.Join(_nodeOf, node, target);
            }
        });

        // A node's parent comes before it, and so has its number already.
        int count = 0;
        for (int node = 0; node < level.NodeCount; node++)
        {
            _nodeOf[node] = _nodeOf[node] == node ? count++ : _nodeOf[_nodeOf[node]];
        }

        return count;
    }

    private static bool AreAlike(NodeAttributes attributes, int node, int other) =>
        attributes.IsFixed(node) == attributes.IsFixed(other)
        && (!attributes.KeepsGivenBlocksApart || attributes.GivenBlockOf(node) == attributes.GivenBlockOf(other));
}
