namespace Succinct.Graphs;

/// <summary>How to read a graph. Immutable, and so thread-safe.</summary>
public sealed record GraphReadOptions
{
    /// <summary>The sum of the node weights, for a weighted graph that cannot be read twice to count them. It is verified.</summary>
    public long? TotalNodeWeight { get; init; }

    /// <summary>The sum of the edge weights, each edge once, for a weighted graph that cannot be read twice. It is verified.</summary>
    public long? TotalEdgeWeight { get; init; }

    /// <summary>Whether the edge count and symmetry are left to a caller that examines or repairs them.</summary>
    internal bool TrustsLists { get; init; }
}
