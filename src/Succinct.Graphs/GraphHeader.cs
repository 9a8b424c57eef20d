namespace Succinct.Graphs;

/// <summary>What is known of a graph before its first node. Immutable, and so thread-safe.</summary>
public sealed record GraphHeader
{
    /// <summary>The most nodes, edges or total weight. It leaves room to add two of them.</summary>
    internal const long MaxTotal = 1L << 61;

    /// <summary>Describes an unweighted graph whose nodes list all their neighbours.</summary>
    /// <param name="nodeCount">n, from 0 to 2^61.</param>
    /// <param name="edgeCount">m, with each edge counted once, from 0 to 2^61.</param>
    public GraphHeader(long nodeCount, long edgeCount) =>
        (NodeCount, EdgeCount) = (InRange(nodeCount, nameof(nodeCount)), InRange(edgeCount, nameof(edgeCount)));

    /// <summary>The number of nodes, n.</summary>
    public long NodeCount { get; }

    /// <summary>The number of edges, m, or its expected value where it is not known beforehand.</summary>
    public long EdgeCount { get; }

    /// <summary>Whether nodes have weights. Otherwise each weighs 1.</summary>
    public bool HasNodeWeights { get; init; }

    /// <summary>Whether edges have weights. Otherwise each weighs 1.</summary>
    public bool HasEdgeWeights { get; init; }

    /// <summary>Whether each node lists only the neighbours that came before it, which is all that one pass needs.</summary>
    public bool EarlierNeighborsOnly { get; init; }

    /// <summary>The sum of the node weights, or null if only a pass over the graph can tell.</summary>
    public long? TotalNodeWeight
    {
        get => HasNodeWeights ? field : NodeCount;
        init => field = value is long total ? InRange(total, nameof(TotalNodeWeight)) : null;
    }

    /// <summary>The sum of the edge weights, each edge counted once, or null if only a pass over the graph can tell.</summary>
    public long? TotalEdgeWeight
    {
        get => HasEdgeWeights ? field : EdgeCount;
        init => field = value is long total ? InRange(total, nameof(TotalEdgeWeight)) : null;
    }

    /// <summary>Whether nodes have sizes, which count in the communication volume and not in the balance.</summary>
    internal bool HasNodeSizes { get; init; }

    /// <summary>The weights of a node after its first.</summary>
    internal int FurtherWeightCount { get; init; }

    /// <summary>The numbers that a node has besides its first weight: its further weights, then its size.</summary>
    internal int ExtraCount => FurtherWeightCount + (HasNodeSizes ? 1 : 0);

    /// <summary>Whether a node or an edge brings any number besides the neighbours.</summary>
    internal bool HasValues => HasNodeWeights || HasEdgeWeights || HasNodeSizes;

    internal static long InRange(long value, string name)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, MaxTotal, name);
        return value;
    }
}
