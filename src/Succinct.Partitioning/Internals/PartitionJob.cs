using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Partitioning.Internals.OnePass;
using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Partitioning.Internals;

/// <summary>One call of a partitioner: it feeds the graph to the passes, and reports progress.</summary>
internal sealed class PartitionJob
{
    /// <summary>The nodes and arcs between two progress reports.</summary>
    private const int ReportInterval = 1 << 20;

    private readonly NodeStream _nodes;
    private readonly int _k;
    private readonly PartitionOptions _options;
    private readonly IProgress<PartitionProgress>? _progress;
    private readonly CancellationToken _cancellationToken;

    public PartitionJob(NodeStream nodes, int k, PartitionOptions? options, IProgress<PartitionProgress>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(nodes);
        Problem.RequireBlockCount(k);
        (_nodes, _k, _options, _progress, _cancellationToken) = (nodes, k, options ?? new PartitionOptions(), progress, cancellationToken);
    }

    /// <summary>Opens a graph for the length of one call, once k is known to be worth reading it for.</summary>
    public static PartitionResult WithGraph(
        Stream stream, int k, PartitionOptions? options, Func<NodeStream, PartitionResult> partition, CancellationToken cancellationToken)
    {
        Problem.RequireBlockCount(k);
        using NodeStream nodes = GraphReader.Open(stream, options?.Input, cancellationToken);
        return partition(nodes);
    }

    public PartitionResult RunPlain(BlockScore score) => RunScored(new StreamCpiOptions(_options) { Score = score, Store = BlockStore.Array });

    public PartitionResult RunScored(StreamCpiOptions options)
    {
        Problem problem = Pose();
        ScoredPass pass = ScoredPass.Create(problem, options, options.Output is null ? null : new PartitionTextWriter(options.Output, _k, _nodes.Ids));
        Feed(_nodes, pass.Assign);
        return new PartitionResult(problem, pass.Finish(), pass.Assignment.Store, pass.StoreBytes, _nodes);
    }

    public PartitionResult RunFormula<TMap>(Func<long, TMap> createMap)
        where TMap : struct, IBlockMap
    {
        Problem problem = Pose();
        TMap map = createMap(problem.Header.NodeCount);
        var meter = new CutMeter<TMap>(map, _k);
        Feed(_nodes, meter.Measure);
        return WriteOutput(new PartitionResult(problem, meter.Totals, map, 0, _nodes));
    }

    private Problem Pose() => new(_nodes.HeaderWithTotals(_cancellationToken), _k, _options.ImbalancePercent);

    private PartitionResult WriteOutput(PartitionResult result)
    {
        if (_options.Output is not null)
        {
            result.WriteText(_options.Output, _cancellationToken);
        }

        return result;
    }

    private void Feed(NodeStream nodes, Action<NodeBatch> consume, int pass = 0, int passes = 1)
    {
        long n = nodes.Header.NodeCount;
        long unreported = 0;
        using var pump = new BatchPump(nodes, earlierOnly: true, _options.ReadsAhead, _cancellationToken);
        while (pump.Next() is NodeBatch batch)
        {
            consume(batch);
            unreported += batch.Count + batch.ArcCount;
            if (unreported >= ReportInterval || batch.NextNode == n)
            {
                _progress?.Report(new PartitionProgress { NodesDone = (pass * n) + batch.NextNode, NodesTotal = passes * n });
                unreported = 0;
            }
        }
    }
}
