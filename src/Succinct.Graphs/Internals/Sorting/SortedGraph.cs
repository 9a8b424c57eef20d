using Succinct.Graphs.Internals.Names;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>A simple, symmetric graph made from loose edges, and streamed from a temporary file.</summary>
internal sealed class SortedGraph : NodeStream
{
    /// <summary>The lists of the lower nodes, and perhaps apart from them those of the higher.</summary>
    private readonly SortedLists[] _halves;
    private readonly Spool? _nodeWeights;
    private readonly KeySet? _keys;

    private SortedGraph(SortedLists[] halves, long nodeCount, Spool? nodeWeights = null, GraphHeader? model = null)
    {
        _halves = halves;
        _nodeWeights = nodeWeights;
        _keys = halves[0].Keys;
        Header = new GraphHeader(nodeCount, halves.Sum(half => half.ArcCount) / 2)
        {
            HasEdgeWeights = halves[0].IsWeighted,
            HasNodeWeights = model?.HasNodeWeights == true,
            HasNodeSizes = model?.HasNodeSizes == true,
            FurtherWeightCount = model?.FurtherWeightCount ?? 0,
        };
        Dropped = new DroppedEdges
        {
            Loops = halves.Sum(half => half.Loops),
            Reversed = halves.Sum(half => half.Reversed) / 2,
            Repeats = halves.Sum(half => half.Repeats) / 2,
        };
        if (halves.Sum(half => half.WeightConflicts) is > 0 and long conflicts)
        {
            Warn($"{conflicts / 2} edges are listed with more than one weight, and get the largest");
        }

        Rewind();
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    internal override bool IsKnownSymmetric => true;

    internal override bool HasExactEdgeCount => true;

    /// <summary>Sorts edges between nodes that are numbered from 0 already.</summary>
    public static SortedGraph OfNodes(EdgeSpool edges, long nodeCount, GraphReadOptions options, CancellationToken token) =>
        new(Build(edges, 0, hasKeys: false, options, token), nodeCount);

    /// <summary>Sorts edges whose ids become nodes, in the order of their distance from <paramref name="origin"/>.</summary>
    public static SortedGraph OfIds(
        EdgeSpool edges,
        ulong origin,
        ISpelling spelling,
        GraphReadOptions options,
        CancellationToken token
    )
    {
        SortedLists[] halves = Build(edges, origin, hasKeys: true, options, token);
        KeySet keys = halves[0].Keys!;
        return new SortedGraph(halves, keys.Count) { Ids = new NodeIds(keys, origin, spelling) };
    }

    /// <summary>Lists every edge of a node stream at both ends, once.</summary>
    public static SortedGraph Of(NodeStream nodes, GraphReadOptions options, CancellationToken token)
    {
        Spool? nodeWeights = nodes.Header.HasNodeWeights || nodes.Header.ExtraCount > 0 ? new Spool(options.TempFolder) : null;
        try
        {
            using EdgeSpool edges = SpoolArcs(nodes, nodeWeights, options, token);
            var graph = new SortedGraph(
                Build(edges, 0, hasKeys: false, options, token),
                nodes.Header.NodeCount,
                nodeWeights,
                nodes.Header
            )
            {
                Ids = nodes.Ids,
            };
            nodes.Warnings.ToList().ForEach(graph.Warn);
            return graph;
        }
        catch
        {
            nodeWeights?.Dispose();
            throw;
        }
    }

    /// <summary>Takes each arc of a node stream as an edge, and leaves the spool ready to be read.</summary>
    public static EdgeSpool SpoolArcs(NodeStream nodes, Spool? nodeWeights, GraphReadOptions options, CancellationToken token)
    {
        var edges = new EdgeSpool(options, nodes.Header.HasEdgeWeights);
        try
        {
            foreach (NodeBatch batch in nodes.Batches(token))
            {
                for (int index = 0; index < batch.Count; index++)
                {
                    nodeWeights?.Write((ulong)batch.GetWeight(index));
                    foreach (long extra in batch.ExtrasOf(index))
                    {
                        nodeWeights?.Write((ulong)extra);
                    }

                    for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
                    {
                        edges.Add((ulong)(batch.FirstNode + index), (ulong)batch.Targets[arc], batch.WeightOfArc(arc));
                    }
                }
            }

            edges.Rewind();
            return edges;
        }
        catch
        {
            edges.Dispose();
            throw;
        }
    }

    protected override void Fill(NodeBatch batch)
    {
        batch.IsSifted = batch.WantsEarlierOnly;
        while (batch.NextNode < Header.NodeCount && !batch.IsFull)
        {
            SortedLists lists = _halves[0].NextNode < long.MaxValue ? _halves[0] : _halves[^1];
            batch.Reserve(batch.Count + 1, batch.ArcCount);
            batch.EndNode(lists.NextNode == batch.NextNode ? lists.Read(batch) : batch.ArcCount, _nodeWeights?.ReadNumber() ?? 1);
            foreach (ref long extra in batch.ExtrasOf(batch.Count - 1))
            {
                extra = _nodeWeights!.ReadNumber();
            }
        }

        _keys?.ToNodes(batch.Targets.AsSpan(0, batch.ArcCount));
    }

    protected override void Rewind()
    {
        _nodeWeights?.Rewind();
        Array.ForEach(_halves, half => half.Rewind());
    }

    protected override void Dispose(bool disposing)
    {
        Array.ForEach(_halves, half => half.Dispose());
        _nodeWeights?.Dispose();
        base.Dispose(disposing);
    }

    private static SortedLists[] Build(
        EdgeSpool edges,
        ulong origin,
        bool hasKeys,
        GraphReadOptions options,
        CancellationToken token
    )
    {
        const long EdgesForTwoLanes = 1 << 15;
        bool hasTwoLanes =
            options.UsesThread && edges.Count >= EdgesForTwoLanes && options.SortBytes >= 2 * GraphReadOptions.MinSortMemory;
        SortedLists[] halves =
        [
            .. Enumerable.Range(0, hasTwoLanes ? 2 : 1).Select(_ => new SortedLists(options, hasKeys, edges.IsWeighted)),
        ];
        try
        {
            halves[0].Loops = -edges.LoneNodes;
            EdgeSorter.Sort(edges, origin, options, Array.ConvertAll(halves, half => new SortedLists.Sink(half)), token);
            if (halves is [{ Keys: KeySet lower }, { Keys: KeySet higher }])
            {
                halves[1].FirstNode = lower.Count;
                lower.Append(higher);
            }

            return halves;
        }
        catch
        {
            Array.ForEach(halves, half => half.Dispose());
            throw;
        }
    }
}
