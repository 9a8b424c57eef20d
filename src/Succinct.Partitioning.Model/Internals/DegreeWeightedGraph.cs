using Succinct.Graphs;

namespace Succinct.Partitioning.Model.Internals;

/// <summary>A graph in which each node weighs as much as it has neighbours.</summary>
internal sealed class DegreeWeightedGraph : NodeStream
{
    private readonly NodeStream _origin;
    private readonly NodeStream? _completed;

    /// <summary>Leaves <paramref name="nodes"/> open.</summary>
    public DegreeWeightedGraph(NodeStream nodes, GraphReadOptions options, CancellationToken cancellationToken)
    {
        nodes.RequireStart();
        _origin = nodes;
        _completed = nodes.Complete(options, cancellationToken);
        Ids = nodes.Ids;
        Columns = nodes.Columns;

        // A file's header may count loops. Where it can be read twice, the degrees are counted instead.
        Header = Lists.Header with
        {
            HasNodeWeights = true,
            FurtherWeightCount = 0,
            HasNodeSizes = false,
            TotalNodeWeight = Lists.HasExactEdgeCount || !Lists.CanRestart ? 2 * Lists.Header.EdgeCount : null,
        };
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => Lists.CanRestart;

    internal override bool IsKnownSymmetric => Lists.IsKnownSymmetric;

    private NodeStream Lists => _completed ?? _origin;

    internal override IDisposable? Watch(CancellationToken cancellationToken) => Lists.Watch(cancellationToken);

    protected override void Fill(NodeBatch batch)
    {
        batch.WantsEarlierOnly = false;
        Lists.Read(batch);
        int count = batch.Count;
        batch.Reset(Header, batch.FirstNode);
        batch.Reserve(count, batch.Offsets[count]);
        while (batch.Count < count)
        {
            batch.EndNode(batch.Offsets[batch.Count + 1], batch.Offsets[batch.Count + 1] - batch.ArcCount);
        }

        Dropped = _origin.Dropped;
        foreach (string warning in _origin.Warnings)
        {
            Warn(warning);
        }
    }

    protected override void Rewind() => Lists.Restart();

    protected override void Dispose(bool disposing)
    {
        _completed?.Dispose();
        base.Dispose(disposing);
    }
}
