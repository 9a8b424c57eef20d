namespace Succinct.Partitioning;

/// <summary>What the blocks have to share out.</summary>
public enum Balance
{
    /// <summary>
    /// The nodes, by their weights. The multilevel method balances each of the weights that a METIS file gives a node.
    /// </summary>
    Nodes,

    /// <summary>The edges: a node weighs as much as it has neighbours.</summary>
    Edges,

    /// <summary>Both at once. Only the multilevel method can.</summary>
    Both,
}
