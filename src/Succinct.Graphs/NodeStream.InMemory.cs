using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.EdgeLists;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs;

public abstract partial class NodeStream
{
    /// <summary>Streams a graph from compressed sparse rows, without a copy. Do not change the arrays while it is in use.</summary>
    /// <remarks>The arrays are checked here, in one pass. Loops are skipped.</remarks>
    /// <param name="offsets">
    /// n + 1 ascending places from 0: node v's neighbours lie from <c>offsets[v]</c> up to <c>offsets[v + 1]</c>.
    /// </param>
    /// <param name="neighbors">Nodes counted from 0, with each edge at both its ends.</param>
    /// <param name="nodeWeights">A weight of at least 0 for each node, or null.</param>
    /// <param name="edgeWeights">A positive weight beside each neighbour, the same at both ends, or null.</param>
    /// <exception cref="GraphFormatException">The arrays are no such graph. The message names the place.</exception>
    public static NodeStream FromCsr(int[] offsets, int[] neighbors, int[]? nodeWeights = null, int[]? edgeWeights = null) =>
        new CsrGraph<int, int>(offsets, neighbors, nodeWeights, edgeWeights);

    /// <inheritdoc cref="FromCsr(int[], int[], int[], int[])"/>
    public static NodeStream FromCsr(long[] offsets, int[] neighbors, int[]? nodeWeights = null, int[]? edgeWeights = null) =>
        new CsrGraph<long, int>(offsets, neighbors, nodeWeights, edgeWeights);

    /// <inheritdoc cref="FromCsr(int[], int[], int[], int[])"/>
    public static NodeStream FromCsr(long[] offsets, long[] neighbors, long[]? nodeWeights = null, long[]? edgeWeights = null) =>
        new CsrGraph<long, long>(offsets, neighbors, nodeWeights, edgeWeights);

    /// <summary>Reads pairs of ids as an edge list is read: they are enumerated once, here, and sorted in bounded memory.</summary>
    /// <remarks>Loops, reverse directions and repeats are dropped. <see cref="Ids"/> tells which node has which id.</remarks>
    /// <param name="edges">The two ends of each edge.</param>
    /// <param name="options">The memory and the folder for sorting.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static NodeStream FromEdges(
        IEnumerable<(long, long)> edges,
        GraphReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(edges);
        options ??= new GraphReadOptions();
        using var spool = new EdgeSpool(options, isWeighted: false);
        foreach ((long from, long to) in edges)
        {
            cancellationToken.ThrowIfCancellationRequested();
            spool.Add((ulong)from, (ulong)to, 1);
        }

        spool.Rewind();
        return SortedGraph.OfIds(spool, (ulong)spool.Least, new IntegerIds(), options, cancellationToken);
    }

    /// <inheritdoc cref="FromEdges(IEnumerable{ValueTuple{long, long}}, GraphReadOptions, CancellationToken)"/>
    /// <exception cref="GraphFormatException">
    /// An id is null or empty, or has a line break. Its line is the edge's number from 1.
    /// </exception>
    public static NodeStream FromEdges(
        IEnumerable<(string, string)> edges,
        GraphReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(edges);
        var place = new RowReader(new TextBuffer(Stream.Null));
        List<string> warnings = [];
        using var ids = new IdCollector(
            place,
            (options ?? new GraphReadOptions()) with
            {
                Weighted = false,
            },
            isBipartite: false,
            warnings
        );
        foreach ((string from, string to) in edges)
        {
            cancellationToken.ThrowIfCancellationRequested();
            place.Line++;
            ids.Add(BytesOf(from), BytesOf(to), 1);
        }

        SortedGraph graph = ids.Sort(skipsFirstEdge: false, cancellationToken);
        warnings.ForEach(graph.Warn);
        return graph;

        byte[] BytesOf(string id) =>
            string.IsNullOrEmpty(id)
                ? throw place.Fault("an id is null or empty")
                : NodeIds.Encode(id) ?? throw place.Fault("an id has half of a surrogate pair");
    }
}
