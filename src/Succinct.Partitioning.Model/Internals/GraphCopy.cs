using System.Runtime.InteropServices;
using Succinct.Graphs;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Partitioning.Model.Internals;

/// <summary>A compact copy of a graph's edges to earlier nodes, for work that has to read it again.</summary>
internal sealed class GraphCopy(GraphHeader header, string? tempFolder) : NodeStream
{
    /// <summary>
    /// For each node its degree and each neighbour's distance.
    /// </summary>
    private readonly Spool _lists = new(tempFolder);

    /// <summary>For each node the weights of its edges and then its own, as far as the graph has them.</summary>
    private readonly Spool _weights = new(tempFolder, blockSize: 1 << 11);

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
            _lists.Write((ulong)batch.GetNeighbors(index).Length);
            foreach (long neighbor in batch.GetNeighbors(index))
            {
                _lists.Write((ulong)(batch.FirstNode + index - neighbor));
            }

            _weights.Write(MemoryMarshal.Cast<long, ulong>(batch.GetEdgeWeights(index)));
            if (Header.HasNodeWeights)
            {
                _weights.Write((ulong)batch.GetWeight(index));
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
        while (!batch.IsFull && _lists.TryRead(out ulong degree))
        {
            int end = batch.ArcCount + (int)degree;
            batch.Reserve(batch.Count + 1, end);
            for (int arc = batch.ArcCount; arc < end; arc++)
            {
                batch.Targets[arc] = batch.NextNode - _lists.ReadNumber();
            }

            _weights.Read(Header.HasEdgeWeights ? batch.EdgeWeights.AsSpan(batch.ArcCount..end) : default, skipped: 0);
            batch.EndNode(end, Header.HasNodeWeights ? _weights.ReadNumber() : 1);
        }
    }

    protected override void Rewind()
    {
        _lists.Rewind();
        _weights.Rewind();
    }

    protected override void Dispose(bool disposing)
    {
        _lists.Dispose();
        _weights.Dispose();
        base.Dispose(disposing);
    }
}
