using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Partitioning.Internals;

/// <summary>One call of a partitioner: it feeds the graph to the passes, and reports progress.</summary>
internal sealed class PartitionJob
{
    /// <summary>The nodes and arcs between two progress reports.</summary>
    private const int ReportInterval = 1 << 20;

    public const string Advice =
        "Allow more imbalance, or take the multilevel method (--preset best), which can move nodes again.";

    private NodeStream _nodes;
    private Problem? _problem;

    /// <summary>Takes all batches, also those after a pass has failed.</summary>
    private GraphCopy? _copy;
    private readonly int _k;
    private readonly PartitionOptions _options;
    private readonly IProgress<PartitionProgress>? _progress;
    private readonly CancellationToken _cancellationToken;

    public PartitionJob(
        NodeStream nodes,
        int k,
        PartitionOptions? options,
        IProgress<PartitionProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(nodes);
        Problem.RequireBlockCount(k);
        RequireNoMultilevelConstraint(options);
        _nodes = nodes;
        _k = k;
        _options = options ?? new PartitionOptions();
        _progress = progress;
        _cancellationToken = cancellationToken;
    }

    /// <summary>Opens a graph for the length of one call, once k is known to be worth reading it for.</summary>
    public static PartitionResult WithGraph(
        Stream stream,
        int k,
        PartitionOptions? options,
        Func<NodeStream, PartitionResult> partition,
        CancellationToken cancellationToken
    )
    {
        Problem.RequireBlockCount(k);
        using NodeStream nodes = GraphReader.Open(stream, options?.Reading, cancellationToken);
        return partition(nodes);
    }

    public PartitionResult RunPlain(BlockScore score) =>
        RunScored(
            new StreamCpiOptions(_options)
            {
                Score = score,
                Store = BlockStore.Array,
                MemoryBudget = (_options as StreamCpiOptions)?.MemoryBudget,
            }
        );

    public PartitionResult RunScored(StreamCpiOptions options)
    {
        if (options.Balance == Balance.Both)
        {
            throw Refusal("A streaming method balances nodes or edges, not both", "The multilevel method (--preset best)");
        }

        WarnOfFurtherWeights();
        using NodeStream? weighted =
            options.Balance == Balance.Edges ? new DegreeWeightedGraph(_nodes, options.Reading, _cancellationToken) : null;
        _nodes = weighted ?? _nodes;
        PartitionResult result = options.MemoryLimit is null ? RunPasses(options) : RunWithinLimit(options);
        result.RequireBalance(options, Advice);
        return result;
    }

    public static ArgumentException Refusal(string cause, string able) => new($"{cause}. {able} can.");

    private static void RequireNoMultilevelConstraint(PartitionOptions? options)
    {
        if (options?.MultilevelConstraint is string name)
        {
            throw Refusal($"A streaming method cannot keep {name}", "MultilevelPartitioner");
        }
    }

    private void WarnOfFurtherWeights()
    {
        if (_nodes.Header.FurtherWeightCount > 0 && _options.Balance == Balance.Nodes)
        {
            _nodes.Warn(
                $"nodes have {_nodes.Header.FurtherWeightCount + 1} weights each, and only the first is used and balanced; "
                    + "--preset best balances all"
            );
        }
    }

    /// <summary>
    /// Runs as without a limit, and again with a budget if the store outgrows its room. A pipe is copied for that.
    /// </summary>
    private PartitionResult RunWithinLimit(StreamCpiOptions options)
    {
        (options, long? room) = StoreRoom.Fit(Pose(), options, _nodes.Ids?.SizeInBytes ?? 0);
        if (room is null)
        {
            return RunPasses(options);
        }

        NodeStream origin = _nodes;
        using GraphCopy? copy = _copy =
            origin.CanRestart || options.Passes > 1 ? null : new GraphCopy(Pose().Header, options.Reading.TempFolder);
        try
        {
            return WriteOutput(RunPasses(options with { Output = null, StoreCap = room }));
        }
        catch (StoreOverflowException)
        {
            origin.Warn(
                $"the block store outgrew the {room} bytes that the memory limit leaves it, "
                    + "so the run keeps to those as a memory budget, and cuts more"
            );
        }

        _copy = null;
        _nodes = copy?.TakeOver(origin) ?? origin;
        options.Reading.ReportMemoryReleased();
        return RunPasses(options with { MemoryBudget = room });
    }

    private PartitionResult RunPasses(StreamCpiOptions options)
    {
        if (options.Passes == 1)
        {
            return RunOnce(options);
        }

        if (!_nodes.CanRestart)
        {
            throw new NotSupportedException(
                $"{options.Passes} passes need a graph that can be read again, and this one comes from a pipe or the like."
            );
        }

        Problem problem = Pose();
        PartitionResult best = RunPass(_nodes, problem, options, null, 0);
        using NodeStream? completed = Complete(best.StoreBytes);
        long mostBytes = 0;

        // Going on from a worse pass would mean holding three. Going on from the best again would repeat it.
        for (int number = 1; number < options.Passes; number++)
        {
            PartitionResult next = RunPass(completed ?? _nodes, problem, options, best, number);
            mostBytes = Math.Max(mostBytes, best.StoreBytes + next.StoreBytes);
            if (next.IsBalanced == best.IsBalanced ? next.EdgeCut >= best.EdgeCut : best.IsBalanced)
            {
                Report(options.Passes, 0, options.Passes);
                break;
            }

            best = next;
        }

        best.StoreBytes = mostBytes;
        return options.Output is null ? best : WriteOutput(best);
    }

    public PartitionResult RunFormula<TMap>(Func<long, TMap> createMap)
        where TMap : struct, IBlockMap
    {
        if (_options.Balance != Balance.Nodes)
        {
            throw Refusal("Hashing and Range cannot balance edges", "The multilevel method (--preset best)");
        }

        MemoryLimits.Require(_options.MemoryLimit, StoreRoom.OthersOf(_k, _nodes.Ids?.SizeInBytes ?? 0), $"{_k} blocks");
        WarnOfFurtherWeights();
        Problem problem = Pose();
        TMap map = createMap(problem.Header.NodeCount);
        var meter = new CutMeter<TMap>(map, _k);
        Feed(_nodes, meter.Measure, earlierOnly: true);
        var result = new PartitionResult(problem, meter.Totals, map, 0, _nodes);
        result.RequireBalance(_options, Advice);
        return WriteOutput(result);
    }

    private PartitionResult RunOnce(StreamCpiOptions options)
    {
        Problem problem = Pose();
        bool usesQueue = options is { Store: BlockStore.External, BufferSize: <= 1 };
        using ScoredPass pass = ScoredPass.Create(
            problem,
            options,
            options.Output is null ? null : new PartitionTextWriter(options.Output, _k, _nodes.Ids),
            null,
            usesQueue
        );
        using NodeStream? completed = usesQueue ? Complete(0) : null;
        Feed(completed ?? _nodes, pass.Assign, earlierOnly: !usesQueue);
        return pass.Finish(_nodes);
    }

    private PartitionResult RunPass(
        NodeStream nodes,
        Problem problem,
        StreamCpiOptions options,
        PartitionResult? previous,
        int number
    )
    {
        options.Reading.ReportMemoryReleased();
        using ScoredPass pass = ScoredPass.Create(problem, options, null, previous);
        Feed(nodes, pass.Assign, earlierOnly: previous is null, number, options.Passes);
        return pass.Finish(_nodes);
    }

    private NodeStream? Complete(long heldBytes) =>
        _nodes.Complete(_options.Reading with { MemoryLimit = _options.Reading.MemoryLimit - heldBytes }, _cancellationToken);

    private Problem Pose() => _problem ??= new(_nodes.HeaderWithTotals(_cancellationToken), _k, _options);

    private PartitionResult WriteOutput(PartitionResult result)
    {
        if (_options.Output is not null)
        {
            result.WriteText(_options.Output, _cancellationToken);
        }

        return result;
    }

    private void Report(int pass, long nodesDone, int passes) =>
        _progress?.Report(
            new PartitionProgress
            {
                NodesDone = (pass * _nodes.Header.NodeCount) + nodesDone,
                NodesTotal = passes * _nodes.Header.NodeCount,
            }
        );

    private void Feed(NodeStream nodes, Action<NodeBatch> consume, bool earlierOnly, int pass = 0, int passes = 1)
    {
        nodes.RequireStart();
        long unreported = 0;
        using var pump = new BatchPump(nodes, earlierOnly, _options.ReadsAhead, _cancellationToken);
        while (pump.Next() is NodeBatch batch)
        {
            _copy?.Append(batch);
            try
            {
                consume(batch);
            }
            catch (StoreOverflowException) when (_copy is not null)
            {
                while (pump.Next() is NodeBatch rest)
                {
                    _copy.Append(rest);
                }

                throw;
            }

            unreported += batch.Count + batch.ArcCount;
            if (unreported >= ReportInterval || batch.NextNode == nodes.Header.NodeCount)
            {
                Report(pass, batch.NextNode, passes);
                unreported = 0;
            }
        }
    }
}
