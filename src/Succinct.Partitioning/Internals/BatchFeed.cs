using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Internals;

/// <summary>Hands a graph's batches to one pass after another, and reports the progress.</summary>
internal sealed class BatchFeed(
    int passes,
    bool readsAhead,
    IProgress<PartitionProgress>? progress,
    CancellationToken cancellationToken
)
{
    /// <summary>The nodes and arcs between two progress reports.</summary>
    private const int ReportInterval = 1 << 20;

    private long _resumedCount;

    /// <summary>Takes every batch that is read, also those after a pass has stopped.</summary>
    public GraphCopy? Copy { get; set; }

    /// <summary>Reads a graph from its first node, and returns whether the pass took all of it.</summary>
    /// <param name="nodes">The graph.</param>
    /// <param name="consume">Takes a batch, and returns whether to go on.</param>
    /// <param name="earlierOnly">Whether the batches leave out later neighbours.</param>
    /// <param name="pass">The passes before this one.</param>
    public bool TryFeed(NodeStream nodes, Func<NodeBatch, bool> consume, bool earlierOnly, int pass = 0)
    {
        using (nodes.Watch(cancellationToken))
        {
            nodes.RequireStart();
        }

        return TryFeedRest(nodes, consume, earlierOnly, pass);
    }

    /// <summary>The same from the node that the graph is at.</summary>
    public bool TryFeedRest(NodeStream nodes, Func<NodeBatch, bool> consume, bool earlierOnly, int pass = 0)
    {
        long unreported = 0;
        using var pump = new BatchPump(nodes, earlierOnly, readsAhead, cancellationToken);
        while (pump.Next() is NodeBatch batch)
        {
            Copy?.Append(batch);
            if (!consume(batch))
            {
                while (Copy is not null && pump.Next() is NodeBatch rest)
                {
                    Copy.Append(rest);
                }

                return false;
            }

            unreported += batch.Count + batch.ArcCount;
            if (unreported >= ReportInterval || batch.NextNode == nodes.Header.NodeCount)
            {
                Report(nodes, pass, batch.NextNode);
                unreported = 0;
            }
        }

        return true;
    }

    /// <summary>Tells at once that so many nodes have come from a checkpoint, if any have.</summary>
    public void ReportResumed(NodeStream nodes, long count)
    {
        _resumedCount = count;
        if (count > 0)
        {
            Report(nodes, pass: 0, count);
        }
    }

    public void ReportEnd(NodeStream nodes) => Report(nodes, passes, 0);

    private void Report(NodeStream nodes, int pass, long nodesDone) =>
        progress?.Report(
            new PartitionProgress
            {
                NodesDone = (pass * nodes.Header.NodeCount) + nodesDone,
                NodesTotal = passes * nodes.Header.NodeCount,
                NodesResumed = _resumedCount,
            }
        );
}
