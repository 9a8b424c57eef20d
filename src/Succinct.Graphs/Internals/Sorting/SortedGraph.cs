using System.Runtime.CompilerServices;
using Succinct.Graphs.Internals.External;
using Succinct.Graphs.Internals.Names;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>A simple, symmetric graph made from loose edges, and streamed from a temporary file.</summary>
internal sealed class SortedGraph : NodeStream
{
    /// <summary>
    /// Each arc as <c>| step from the last arc's node | leads back (1) |</c> and its neighbour's key. Its weight may
    /// follow.
    /// </summary>
    private readonly Spool _arcs;
    private readonly Spool? _nodeWeights;
    private readonly KeySet? _keys;
    private long _pendingNode;
    private ulong _pendingKey;
    private int _pendingLeadsBack;

    private SortedGraph(Builder built, long nodeCount, Spool? nodeWeights = null, GraphHeader? model = null)
    {
        (_arcs, _nodeWeights, _keys) = (built.Arcs, nodeWeights, built.Keys);
        Header = new GraphHeader(nodeCount, built.ArcCount / 2)
        {
            HasEdgeWeights = built.IsWeighted,
            HasNodeWeights = model?.HasNodeWeights == true,
            HasNodeSizes = model?.HasNodeSizes == true,
            FurtherWeightCount = model?.FurtherWeightCount ?? 0,
        };
        Dropped = new DroppedEdges
        {
            Loops = built.Loops,
            Reversed = built.Reversed / 2,
            Repeats = built.Repeats / 2,
        };
        if (built.WeightConflicts > 0)
        {
            Warn($"{built.WeightConflicts / 2} edges are listed with more than one weight, and get the largest");
        }

        Rewind();
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    internal override bool IsKnownSymmetric => true;

    internal override bool HasExactEdgeCount => true;

    /// <summary>Sorts edges between nodes that are numbered from 0 already.</summary>
    public static SortedGraph OfNodes(EdgeSpool edges, long nodeCount, GraphReadOptions options, CancellationToken token) =>
        new(Build(edges, 0, null, options, token), nodeCount);

    /// <summary>Sorts edges whose ids become nodes, in the order of their distance from <paramref name="origin"/>.</summary>
    public static SortedGraph OfIds(
        EdgeSpool edges,
        ulong origin,
        ISpelling spelling,
        GraphReadOptions options,
        CancellationToken token
    )
    {
        var keys = new KeySet();
        Builder built = Build(edges, origin, keys, options, token);
        return new SortedGraph(built, keys.Count) { Ids = new NodeIds(keys, origin, spelling) };
    }

    /// <summary>Lists every edge of a node stream at both ends, once.</summary>
    public static SortedGraph Of(NodeStream nodes, GraphReadOptions options, CancellationToken token)
    {
        Spool? nodeWeights = nodes.Header.HasNodeWeights || nodes.Header.ExtraCount > 0 ? new Spool(options.TempFolder) : null;
        try
        {
            using EdgeSpool edges = SpoolArcs(nodes, nodeWeights, options, token);
            var graph = new SortedGraph(Build(edges, 0, null, options, token), nodes.Header.NodeCount, nodeWeights, nodes.Header)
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
        int keepsAll = batch.WantsEarlierOnly ? 0 : 1;
        batch.IsSifted = batch.WantsEarlierOnly;
        while (batch.NextNode < Header.NodeCount && !batch.IsFull)
        {
            int arc = batch.ArcCount;
            for (long node = batch.NextNode; _pendingNode == node; Advance())
            {
                batch.Reserve(batch.Count + 1, arc + 1);
                if (Header.HasEdgeWeights)
                {
                    batch.EdgeWeights[arc] = _arcs.ReadNumber();
                }

                batch.Targets[arc] = (long)_pendingKey;
                arc += _pendingLeadsBack | keepsAll;
            }

            batch.Reserve(batch.Count + 1, arc);
            batch.EndNode(arc, _nodeWeights?.ReadNumber() ?? 1);
            foreach (ref long extra in batch.ExtrasOf(batch.Count - 1))
            {
                extra = _nodeWeights!.ReadNumber();
            }
        }

        foreach (ref long target in batch.Targets.AsSpan(0, _keys is null ? 0 : batch.ArcCount))
        {
            target = _keys!.NodeOf((ulong)target);
        }
    }

    protected override void Rewind()
    {
        _arcs.Rewind();
        _nodeWeights?.Rewind();
        _pendingNode = 0;
        Advance();
    }

    protected override void Dispose(bool disposing)
    {
        _arcs.Dispose();
        _nodeWeights?.Dispose();
        base.Dispose(disposing);
    }

    private static Builder Build(EdgeSpool edges, ulong origin, KeySet? keys, GraphReadOptions options, CancellationToken token)
    {
        var builder = new Builder(new Spool(options.TempFolder), keys, edges.IsWeighted) { Loops = -edges.LoneNodes };
        try
        {
            EdgeSorter.Sort(edges, origin, options, ref builder, token);
            return builder;
        }
        catch
        {
            builder.Arcs.Dispose();
            throw;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance()
    {
        _pendingNode = _arcs.TryRead(out ulong step, out _pendingKey) ? _pendingNode + (long)(step >> 1) : long.MaxValue;
        _pendingLeadsBack = (int)step & 1;
    }

    /// <summary>Writes the arcs and counts what is dropped. It meets every edge twice, and every loop once.</summary>
    private record struct Builder(Spool Arcs, KeySet? Keys, bool IsWeighted) : IPairSink
    {
        public long ArcCount,
            Loops,
            Reversed,
            Repeats,
            WeightConflicts;
        private ulong _lastKey,
            _lastNode;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Pair pair)
        {
            if (Keys is not null && (pair.From != _lastKey || Keys.Count == 0))
            {
                Keys.Append(_lastKey = pair.From);
            }

            if (pair.From == pair.To)
            {
                Loops += pair.Forward;
                return;
            }

            ulong node = Keys is null ? pair.From : (ulong)Keys.Count - 1;
            Arcs.Write(((node - _lastNode) << 1) | (pair.To < pair.From ? 1u : 0), pair.To);
            if (IsWeighted)
            {
                Arcs.Write((ulong)pair.Weight);
            }

            (_lastNode, ArcCount) = (node, ArcCount + 1);
            if (pair.Forward + pair.Backward > 1)
            {
                int bothWays = pair.Forward > 0 && pair.Backward > 0 ? 1 : 0;
                Reversed += bothWays;
                Repeats += pair.Forward + pair.Backward - 1 - bothWays;
                WeightConflicts += pair.WeightsDiffer ? 1 : 0;
            }
        }
    }
}
