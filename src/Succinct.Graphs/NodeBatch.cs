using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Graphs;

/// <summary>
/// Consecutive nodes with their neighbours, in buffers that are used again for the next batch. For one thread at a
/// time.
/// </summary>
public sealed class NodeBatch
{
    /// <summary>The most numbers that one node may bring. They are held at once, at 8 bytes each.</summary>
    internal const int MaxDegree = 1 << 29;

    /// <summary>Spare elements after the last neighbour, so that vector loops may read and write past it.</summary>
    internal const int Padding = 32;

    /// <summary>Enough work to hide a hand-over between threads, and little enough to stay in the L2 cache.</summary>
    internal const int FullSize = 16384;

    /// <summary>Node i's neighbours are <c>Targets[Offsets[i]..Offsets[i + 1]]</c>, and its edge weights lie parallel.</summary>
    internal int[] Offsets = new int[Padding];
    internal long[] Targets = new long[Padding];
    internal long[] EdgeWeights = [];
    internal long[] NodeWeights = [];
    private long[] _extras = [];
    private long[] _spareTargets = [];

    /// <summary>The id of the batch's first node. Nodes are numbered from 0 in stream order.</summary>
    public long FirstNode { get; private set; }

    /// <summary>The number of nodes in the batch.</summary>
    public int Count { get; internal set; }

    /// <summary>Whether the batch has enough nodes to be worth handing over. More may still be added.</summary>
    public bool IsFull
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Count + Offsets[Count] >= FullSize;
    }

    internal GraphHeader Header { get; private set; } = new(0, 0);

    /// <summary>Whether the caller will drop later neighbours, so that a stream may spare itself the work.</summary>
    internal bool WantsEarlierOnly { get; set; }

    /// <summary>Set by a stream of our own that has listed no later neighbour.</summary>
    internal bool IsSifted { get; set; }

    /// <summary>What lets a stream go on after this batch, if one was asked for.</summary>
    internal byte[]? Bookmark { get; set; }

    internal int ArcCount => Offsets[Count];

    internal long NextNode => FirstNode + Count;

    /// <summary>Adds the next node.</summary>
    /// <param name="neighbors">Its neighbours' ids, from 0, in any order.</param>
    /// <param name="weight">Its weight, at least 0. Must be 1 unless the header has node weights.</param>
    /// <param name="edgeWeights">A positive weight for each neighbour if the header has edge weights, else empty.</param>
    /// <exception cref="GraphFormatException">The node does not agree with the graph's header.</exception>
    public void Add(ReadOnlySpan<long> neighbors, long weight = 1, ReadOnlySpan<long> edgeWeights = default)
    {
        string? fault =
            NextNode >= Header.NodeCount ? $"the header announces only {Header.NodeCount} nodes"
            : weight < 0 ? $"its weight is {weight}, which is negative"
            : weight != 1 && !Header.HasNodeWeights ? "it has a weight, but the header announces no node weights"
            : !edgeWeights.IsEmpty && !Header.HasEdgeWeights ? "it has edge weights, but the header announces none"
            : Header.HasEdgeWeights && edgeWeights.Length != neighbors.Length
                ? $"it has {neighbors.Length} neighbours but {edgeWeights.Length} edge weights"
            : edgeWeights.IndexOfAnyExceptInRange(1, long.MaxValue) is >= 0 and int edge
                ? $"an edge weighs {edgeWeights[edge]}, but edge weights are positive"
            : neighbors.IndexOfAnyExceptInRange(0, Header.NodeCount - 1) is >= 0 and int stray
                ? $"neighbour {neighbors[stray]} is outside 0 to {Header.NodeCount - 1}"
            : null;
        if (fault is not null)
        {
            throw new GraphFormatException(0, $"node {NextNode}: {fault}");
        }

        int start = ArcCount;
        Reserve(Count + 1, (long)start + neighbors.Length);
        neighbors.CopyTo(Targets.AsSpan(start));
        if (Header.HasEdgeWeights)
        {
            edgeWeights.CopyTo(EdgeWeights.AsSpan(start));
        }

        EndNode(start + neighbors.Length, weight);
    }

    /// <summary>The neighbours of the node at <paramref name="index"/> in this batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> GetNeighbors(int index)
    {
        Throw.IfNotBelow(index, Count);
        return Targets.AsSpan(Offsets[index], Offsets[index + 1] - Offsets[index]);
    }

    /// <summary>The weights of that node's edges, parallel to its neighbours. Empty if the graph has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> GetEdgeWeights(int index)
    {
        Throw.IfNotBelow(index, Count);
        return Header.HasEdgeWeights ? EdgeWeights.AsSpan(Offsets[index], Offsets[index + 1] - Offsets[index]) : default;
    }

    /// <summary>The weight of that node: 1 if the graph has no node weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long GetWeight(int index)
    {
        Throw.IfNotBelow(index, Count);
        return Header.HasNodeWeights ? NodeWeights[index] : 1;
    }

    /// <inheritdoc cref="GraphHeader.ExtraCount"/>
    internal Span<long> ExtrasOf(int index)
    {
        if (Header.ExtraCount == 0)
        {
            return default;
        }

        Grow(ref _extras, (index + 1) * Header.ExtraCount);
        return _extras.AsSpan(index * Header.ExtraCount, Header.ExtraCount);
    }

    internal long SizeOf(int index) => Header.HasNodeSizes ? ExtrasOf(index)[^1] : 1;

    internal long WeightOfArc(int arc) => Header.HasEdgeWeights ? EdgeWeights[arc] : 1;

    internal void Reset(GraphHeader header, long firstNode) =>
        (Header, FirstNode, Count, IsSifted) = (header, firstNode, 0, false);

    /// <summary>Scratch space as long as <see cref="Targets"/>.</summary>
    internal long[] SpareTargets() =>
        _spareTargets.Length >= Targets.Length
            ? _spareTargets
            : _spareTargets = GC.AllocateUninitializedArray<long>(Targets.Length);

    internal void SwapTargets() => (Targets, _spareTargets) = (_spareTargets, Targets);

    /// <summary>Makes room for that many nodes and arcs in all, keeping what is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Reserve(int nodes, long arcs)
    {
        if (nodes + Padding > Offsets.Length || arcs + Padding > Targets.Length || Header.HasValues)
        {
            Grow(nodes, arcs);
        }
    }

    /// <summary>Closes a node whose arcs were written up to <paramref name="arcEnd"/>, after <see cref="Reserve"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void EndNode(int arcEnd, long weight = 1)
    {
        if (Header.HasNodeWeights)
        {
            NodeWeights[Count] = weight;
        }

        Offsets[++Count] = arcEnd;
    }

    private static void Grow<T>(ref T[] array, int length)
    {
        if (length > array.Length)
        {
            // Spare room that is never written takes no memory, whereas each step of growth leaves garbage that does.
            T[] larger = GC.AllocateUninitializedArray<T>(length < 1 << 20 ? 3 * length : length + (length >> 1));
            array.CopyTo(larger, 0);
            array = larger;
        }
    }

    private void Grow(int nodes, long arcs)
    {
        if (arcs > MaxDegree)
        {
            throw new GraphFormatException(0, $"node {NextNode} has more neighbours than the limit of {MaxDegree}");
        }

        Grow(ref Offsets, nodes + Padding);
        Grow(ref Targets, (int)arcs + Padding);
        Grow(ref NodeWeights, Header.HasNodeWeights ? nodes : 0);
        Grow(ref EdgeWeights, Header.HasEdgeWeights ? (int)arcs : 0);
    }
}
