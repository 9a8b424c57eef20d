namespace Succinct.Graphs;

/// <summary>The formats of graph files.</summary>
public enum GraphFormat
{
    /// <summary>Told from the content and the name.</summary>
    Detect,

    /// <summary>METIS: a header, then a line of neighbours for each node.</summary>
    Metis,

    /// <summary>The binary format of ParHIP, KaHIP and KaMinPar.</summary>
    Parhip,

    /// <summary>An edge a line: SNAP, KONECT, CSV or TSV.</summary>
    EdgeList,

    /// <summary>A square Matrix Market matrix in coordinate form.</summary>
    MatrixMarket,

    /// <summary>DIMACS and PACE: a <c>p</c> line, then an edge a line.</summary>
    Dimacs,

    /// <summary>A node and its neighbours a line, as networkx and DeepWalk write them.</summary>
    AdjacencyList,

    /// <summary>WebGraph's BV format, with its <see cref="GraphReadOptions.WebGraphProperties"/>.</summary>
    WebGraph,
}
