namespace Succinct.Graphs;

/// <summary>What a reader left out to make a graph simple and undirected. Immutable, and so thread-safe.</summary>
public readonly record struct DroppedEdges
{
    /// <summary>Edges from a node to itself.</summary>
    public long Loops { get; internal init; }

    /// <summary>Edges that were also listed in the other direction. Each such pair counts once.</summary>
    public long Reversed { get; internal init; }

    /// <summary>Edges that had been listed in the same direction already.</summary>
    public long Repeats { get; internal init; }
}
