using System.Numerics;

namespace Succinct.Graphs.Internals;

/// <summary>A graph in the caller's arrays.</summary>
internal sealed class CsrGraph<TOffset, T> : NodeStream
    where TOffset : IBinaryInteger<TOffset>
    where T : IBinaryInteger<T>
{
    private readonly TOffset[] _offsets;
    private readonly T[] _neighbors;
    private readonly T[]? _nodeWeights;
    private readonly T[]? _edgeWeights;

    public CsrGraph(TOffset[] offsets, T[] neighbors, T[]? nodeWeights, T[]? edgeWeights)
    {
        ArgumentNullException.ThrowIfNull(offsets);
        ArgumentNullException.ThrowIfNull(neighbors);
        _offsets = offsets;
        _neighbors = neighbors;
        _nodeWeights = nodeWeights;
        _edgeWeights = edgeWeights;
        RequireShape();
        long loops = 0;
        ulong checksum = 0;
        for (int node = 0; node < NodeCount; node++)
        {
            for (int arc = StartOf(node); arc < StartOf(node + 1); arc++)
            {
                loops += TargetOf(arc) == node ? 1 : 0;
                checksum += TermOf(node, arc);
            }
        }

        if (checksum != 0)
        {
            throw OneWay();
        }

        Dropped = new DroppedEdges { Loops = loops };
        Header = new GraphHeader(NodeCount, (neighbors.Length - loops) / 2)
        {
            HasNodeWeights = nodeWeights is not null,
            HasEdgeWeights = edgeWeights is not null,
        };
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    internal override bool HasExactEdgeCount => true;

    internal override bool IsKnownSymmetric => true;

    private int NodeCount => _offsets.Length - 1;

    protected override void Fill(NodeBatch batch)
    {
        for (int node = (int)batch.FirstNode; node < NodeCount && !batch.IsFull; node++)
        {
            int end = batch.ArcCount;
            batch.Reserve(batch.Count + 1, end + (long)StartOf(node + 1) - StartOf(node));
            for (int arc = StartOf(node); arc < StartOf(node + 1); arc++)
            {
                // The loops that take the batch do not check it, and the caller might have changed the array.
                batch.Targets[end] =
                    (ulong)TargetOf(arc) < (ulong)NodeCount ? TargetOf(arc) : throw Fault($"neighbors[{arc}] has changed");
                if (_edgeWeights is not null)
                {
                    batch.EdgeWeights[end] = WeightOf(arc);
                }

                end += batch.Targets[end] != node ? 1 : 0;
            }

            batch.EndNode(end, _nodeWeights is null ? 1 : long.CreateTruncating(_nodeWeights[node]));
        }
    }

    private static GraphFormatException Fault(string cause) => new(0, cause);

    private static void RequireWithin(T[]? values, string name, long length, long least, long most)
    {
        if (values is not null && values.Length != length)
        {
            throw Fault($"{name} has {values.Length} elements, and needs {length}");
        }

        if (
            Array.FindIndex(values ?? [], value => long.CreateTruncating(value) < least || long.CreateTruncating(value) > most)
            is >= 0
                and int stray
        )
        {
            throw Fault($"{name}[{stray}] is {values![stray]}, outside {least} to {most}");
        }
    }

    private int StartOf(int node) => int.CreateTruncating(_offsets[node]);

    private long TargetOf(int arc) => long.CreateTruncating(_neighbors[arc]);

    private long WeightOf(int arc) => _edgeWeights is null ? 1 : long.CreateTruncating(_edgeWeights[arc]);

    /// <summary>A hash of an arc's edge, which its reverse cancels.</summary>
    private ulong TermOf(int node, int arc) =>
        (ulong)Math.Sign(node - TargetOf(arc))
        * ArcChecker.Hash((ulong)Math.Min(node, TargetOf(arc)), (ulong)Math.Max(node, TargetOf(arc)), (ulong)WeightOf(arc));

    private void RequireShape()
    {
        if (_offsets.Length == 0 || _offsets[0] != TOffset.Zero)
        {
            throw Fault(
                _offsets.Length == 0
                    ? "offsets is empty, and needs one element more than there are nodes"
                    : $"offsets[0] is {_offsets[0]}, not 0"
            );
        }

        for (int node = 1; node <= NodeCount; node++)
        {
            if (_offsets[node] < _offsets[node - 1])
            {
                throw Fault($"offsets[{node}] is {_offsets[node]}, less than the {_offsets[node - 1]} before it");
            }
        }

        if (long.CreateTruncating(_offsets[^1]) != _neighbors.Length)
        {
            throw Fault($"offsets[{NodeCount}] is {_offsets[^1]}, but neighbors has {_neighbors.Length} elements");
        }

        RequireWithin(_neighbors, "neighbors", _neighbors.Length, 0, NodeCount - 1);
        RequireWithin(_nodeWeights, "nodeWeights", NodeCount, 0, GraphHeader.MaxTotal);
        RequireWithin(_edgeWeights, "edgeWeights", _neighbors.Length, 1, GraphHeader.MaxTotal);
    }

    /// <summary>Finds a node whose arcs to earlier nodes do not cancel, and then the edge.</summary>
    private GraphFormatException OneWay()
    {
        ulong[] sums = new ulong[NodeCount];
        IEnumerable<(int Node, int Arc)> arcs = Enumerable
            .Range(0, NodeCount)
            .SelectMany(node => Enumerable.Range(StartOf(node), StartOf(node + 1) - StartOf(node)), (node, arc) => (node, arc));
        foreach ((int node, int arc) in arcs)
        {
            sums[Math.Max(node, TargetOf(arc))] += TermOf(node, arc);
        }

        int later = Array.FindIndex(sums, sum => sum != 0);
        (int from, int place) = arcs.Where(end => Math.Max(end.Node, TargetOf(end.Arc)) == later)
            .GroupBy(end => Math.Min(end.Node, TargetOf(end.Arc)))
            .First(edge => edge.Aggregate(0UL, (sum, end) => sum + TermOf(end.Node, end.Arc)) != 0)
            .First();
        return Fault(
            $"neighbors[{place}] is one-way: node {from} lists {TargetOf(place)}, but node {TargetOf(place)} does not list {from}"
                + (_edgeWeights is null ? " as often" : " as often with the same weight")
        );
    }
}
