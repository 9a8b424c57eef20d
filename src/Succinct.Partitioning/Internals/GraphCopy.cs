using Succinct.Graphs;
using Succinct.Graphs.Internals.External;

namespace Succinct.Partitioning.Internals;

/// <summary>A compact copy of a graph's edges to earlier nodes, for work that has to read it again.</summary>
internal sealed class GraphCopy(GraphHeader header, string? tempFolder) : NodeStream
{
    /// <summary>
    /// For each node its degree and weight, then each neighbour's distance and the edge's weight, all weights less 1.
    /// </summary>
    private readonly Spool _spool = new(tempFolder);

    public override GraphHeader Header { get; } =
        header with
        {
            EarlierNeighborsOnly = true,
            FurtherWeightCount = 0,
            HasNodeSizes = false,
        };

    public override bool CanRestart => true;

    /// <summary>Adds the next nodes, which list earlier neighbours only. Restart the stream after the last.</summary>
    public void Append(NodeBatch batch)
    {
        for (int index = 0; index < batch.Count; index++)
        {
            _spool.Write((ulong)batch.GetNeighbors(index).Length, (ulong)(batch.GetWeight(index) - 1));
            for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
            {
                _spool.Write((ulong)(batch.FirstNode + index - batch.Targets[arc]), (ulong)(batch.WeightOfArc(arc) - 1));
            }
        }
    }

    /// <summary>Stands in for the graph that was copied, which has been read to its end.</summary>
    public GraphCopy TakeOver(NodeStream origin)
    {
        Ids = origin.Ids;
        Columns = origin.Columns;
        Dropped = origin.Dropped;
        origin.Warnings.ToList().ForEach(Warn);
        Restart();
        return this;
    }

    protected override void Fill(NodeBatch batch)
    {
        batch.IsSifted = true;
        while (!batch.IsFull && _spool.TryRead(out ulong degree, out ulong weight))
        {
            int end = batch.ArcCount + (int)degree;
            batch.Reserve(batch.Count + 1, end);
            for (int arc = batch.ArcCount; arc < end && _spool.TryRead(out ulong distance, out ulong edgeWeight); arc++)
            {
                batch.Targets[arc] = batch.NextNode - (long)distance;
                if (Header.HasEdgeWeights)
                {
                    batch.EdgeWeights[arc] = (long)edgeWeight + 1;
                }
            }

            batch.EndNode(end, (long)weight + 1);
        }
    }

    protected override void Rewind() => _spool.Rewind();

    protected override void Dispose(bool disposing)
    {
        _spool.Dispose();
        base.Dispose(disposing);
    }
}
