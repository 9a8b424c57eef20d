using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.IO.Internals.Threading;
using Succinct.Partitioning.Internals.Saving;
using Succinct.Partitioning.Internals.Stores;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Evaluation;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Internals;

/// <summary>One call of a streaming partitioner: it checks the options, runs the passes, and writes the output.</summary>
internal sealed class PartitionJob
{
    public const string Advice =
        "Allow more imbalance, or take the multilevel method (MultilevelPartitioner), which can move nodes again.";

    private readonly int _k;
    private readonly PartitionOptions _options;
    private readonly IProgress<PartitionProgress>? _progress;
    private readonly CancellationToken _cancellationToken;
    private NodeStream _nodes;
    private Checkpoint? _checkpoint;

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
        if (options?.MultilevelConstraint is string name)
        {
            throw Refusal($"A streaming method cannot keep {name}");
        }

        _nodes = nodes;
        _k = k;
        _options = options ?? new PartitionOptions();
        _progress = progress;
        _cancellationToken = cancellationToken;
    }

    public static ArgumentException Refusal(string cause, string able = "The multilevel method (MultilevelPartitioner)") =>
        new($"{cause}. {able} can.");

    /// <summary>Measures the partition that a formula gives.</summary>
    public PartitionResult RunFormula<TMap>(Func<long, TMap> createMap)
        where TMap : struct, IBlockMap
    {
        if (_options.Balance != Balance.Nodes)
        {
            throw Refusal("Hashing and Range cannot balance edges");
        }

        _options.RequireResumable("Hashing or Range");
        MemoryLimits.Require(_options.MemoryLimit, StoreRoom.OthersOf(_k, _nodes.Ids?.SizeInBytes ?? 0), $"{_k} blocks");
        WarnOfFurtherWeights();
        WarnOfIgnoredOptions("Hashing and Range");
        Problem problem = Pose();
        TMap map = createMap(problem.Header.NodeCount);
        var meter = new CutMeter<TMap>(map, _k);
        NewFeed(passes: 1)
            .TryFeed(
                _nodes,
                batch =>
                {
                    meter.Measure(batch);
                    return true;
                },
                earlierOnly: true
            );
        var result = new PartitionResult(problem, meter.Totals, map, 0, _nodes);
        result.RequireBalance(_options, Advice);
        return WriteOutput(result);
    }

    /// <summary>One pass with an array, as Fennel and LDG are published.</summary>
    public PartitionResult RunPlain(BlockScore score)
    {
        WarnOfIgnoredOptions("plain Fennel and LDG");
        return RunScored(
            new StreamCpiOptions(_options)
            {
                Score = score,
                Store = BlockStore.Array,
                MemoryBudget = (_options as StreamCpiOptions)?.MemoryBudget,
            }
        );
    }

    public PartitionResult RunScored(StreamCpiOptions options)
    {
        if (options.Balance == Balance.Both)
        {
            throw Refusal("A streaming method balances nodes or edges, not both");
        }

        options.RequireResumable();
        using Checkpoint? checkpoint = _checkpoint = options.CheckpointPath is null
            ? null
            : new(_nodes, options, _cancellationToken);
        WarnOfFurtherWeights();
        using NodeStream? weighted =
            options.Balance == Balance.Edges ? new DegreeWeightedGraph(_nodes, options.Reading, _cancellationToken) : null;
        _nodes = weighted ?? _nodes;
        if (options.Passes > 1 && !_nodes.CanRestart)
        {
            throw new NotSupportedException(
                $"{options.Passes} passes need a graph that can be read again, and this one comes from a pipe or the like."
            );
        }

        Problem problem = Pose();
        BlockStore asked = options.Store;
        (options, long? room) = options.MemoryLimit is null
            ? (options, null)
            : StoreRoom.Fit(problem, options, _nodes.Ids?.SizeInBytes ?? 0);
        if (options.Store != asked)
        {
            _nodes.Warn(
                "the array store does not fit the memory limit, so the run-length store is used; the store does not "
                    + "change the partition"
            );
        }
        PartitionResult result = room is long bytes
            ? RunWithin(bytes, problem, options)
            : TryRun(problem, options, NewFeed(options.Passes))!;
        result.RequireBalance(options, Advice);
        return result;
    }

    /// <summary>
    /// Runs as without a limit, and again with a budget if the store outgrows its room. A pipe is copied for that.
    /// </summary>
    private PartitionResult RunWithin(long room, Problem problem, StreamCpiOptions options)
    {
        BatchFeed feed = NewFeed(options.Passes);
        using GraphCopy? copy = feed.Copy = _nodes.CanRestart ? null : new GraphCopy(problem.Header, options.Reading.TempFolder);
        if (_checkpoint?.Saved?.Options.MemoryBudget != room)
        {
            if (TryRun(problem, options with { Output = null }, feed, room) is PartitionResult result)
            {
                return WriteOutput(result);
            }

            _checkpoint?.Discard();
        }

        _nodes.Warn(
            $"the block store outgrew the {room} bytes that the memory limit leaves it, "
                + "so the run keeps to those as a memory budget, and cuts more"
        );
        _nodes = copy?.TakeOver(_nodes) ?? _nodes;
        options.Reading.ReportMemoryReleased();
        return TryRun(problem, options with { MemoryBudget = room }, NewFeed(options.Passes))!;
    }

    /// <summary>The best pass, or null if the stores outgrow the room.</summary>
    private PartitionResult? TryRun(Problem problem, StreamCpiOptions options, BatchFeed feed, long room = long.MaxValue) =>
        _checkpoint is not null ? TryResume(_checkpoint, problem, options, feed, room)
        : options.Passes == 1 ? TryRunOnce(problem, options, feed, room)
        : TryRestream(problem, options, feed, room);

    /// <summary>The output is written at the end, so that a run that is resumed has none to repeat.</summary>
    private PartitionResult? TryResume(
        Checkpoint checkpoint,
        Problem problem,
        StreamCpiOptions options,
        BatchFeed feed,
        long room
    )
    {
        using ScoredPass pass = ScoredPass.Create(problem, options, null);
        checkpoint.Resume(pass, new RunSettings(problem.Header, _k, options, IsGrowing: false, []));
        long resumedNodes = pass.Assignment.Count;
        long resumedEdges = pass.EdgeCount;
        feed.ReportResumed(_nodes, resumedNodes);
        PartitionResult? result;
        try
        {
            result = TryFinish(pass, feed.TryFeedRest(_nodes, batch => Assign(pass, batch, room), earlierOnly: true), room);
        }
        catch (OperationCanceledException) when (_cancellationToken.IsCancellationRequested)
        {
            // The feed has the checkpoint's token, and the caller looks for its own.
            throw new OperationCanceledException(_cancellationToken);
        }

        result?.ResumedNodeCount = resumedNodes;
        result?.ResumedEdgeCount = resumedEdges;
        return result is null || options.Output is null ? result : WriteOutput(result);
    }

    private PartitionResult? TryRunOnce(Problem problem, StreamCpiOptions options, BatchFeed feed, long room)
    {
        bool usesQueue = options is { Store: BlockStore.External, BufferSize: <= 1 };
        using InterruptibleStream? stream = options.Output is null ? null : new(options.Output) { Token = _cancellationToken };
        PartitionTextWriter? output = stream is null ? null : new(stream, _k, _nodes.Ids);
        using ScoredPass pass = ScoredPass.Create(problem, options, output, null, usesQueue);
        using NodeStream? completed = usesQueue ? Complete(0) : null;
        return TryFinish(
            pass,
            feed.TryFeed(completed ?? _nodes, batch => Assign(pass, batch, room), earlierOnly: !usesQueue),
            room
        );
    }

    private PartitionResult? TryRestream(Problem problem, StreamCpiOptions options, BatchFeed feed, long room)
    {
        if (TryPass(_nodes, null, 0) is not PartitionResult best)
        {
            return null;
        }

        using NodeStream? completed = Complete(best.StoreBytes);
        long mostBytes = 0;

        // Going on from a worse pass would mean holding three. Going on from the best again would repeat it.
        for (int number = 1; number < options.Passes; number++)
        {
            if (TryPass(completed ?? _nodes, best, number) is not PartitionResult next)
            {
                return null;
            }

            mostBytes = Math.Max(mostBytes, best.StoreBytes + next.StoreBytes);
            if (next.IsBalanced == best.IsBalanced ? next.EdgeCut >= best.EdgeCut : best.IsBalanced)
            {
                feed.ReportEnd(_nodes);
                break;
            }

            best = next;
        }

        best.StoreBytes = mostBytes;
        return options.Output is null ? best : WriteOutput(best);

        PartitionResult? TryPass(NodeStream nodes, PartitionResult? previous, int number)
        {
            options.Reading.ReportMemoryReleased();
            long left = room - (previous?.StoreBytes ?? 0);
            using ScoredPass pass = ScoredPass.Create(problem, options, null, previous);
            return TryFinish(
                pass,
                feed.TryFeed(nodes, batch => Assign(pass, batch, left), earlierOnly: previous is null, number),
                left
            );
        }
    }

    private bool Assign(ScoredPass pass, NodeBatch batch, long room)
    {
        pass.Assign(batch);
        _checkpoint?.Follow(batch.Bookmark);
        return pass.Assignment.PeakStoreBytes <= room;
    }

    private PartitionResult? TryFinish(ScoredPass pass, bool isComplete, long room) =>
        isComplete && pass.Finish(_nodes) is var result && pass.Assignment.PeakStoreBytes <= room ? result : null;

    private void WarnOfFurtherWeights()
    {
        if (_nodes.Header.FurtherWeightCount > 0 && _options.Balance == Balance.Nodes)
        {
            _nodes.Warn(
                $"nodes have {_nodes.Header.FurtherWeightCount + 1} weights each, and only the first is used and balanced; "
                    + "MultilevelPartitioner balances all"
            );
        }
    }

    private void WarnOfIgnoredOptions(string methods)
    {
        var given = _options as StreamCpiOptions ?? StreamCpiOptions.Fast;
        string?[] ignored =
        [
            given.BufferSize > 1 ? nameof(given.BufferSize) : null,
            given.Passes > 1 ? nameof(given.Passes) : null,
            given.Kappa > 1 ? nameof(given.Kappa) : null,
            given.RunCost > 0 ? nameof(given.RunCost) : null,
        ];
        if (string.Join(" and ", ignored.OfType<string>()) is { Length: > 0 } names)
        {
            _nodes.Warn($"{methods} ignore the options' {names}; StreamCpiPartitioner does not");
        }
    }

    private Problem Pose() => new(_checkpoint?.Saved?.Header ?? _nodes.HeaderWithTotals(_cancellationToken), _k, _options);

    private BatchFeed NewFeed(int passes) => new(passes, _options.ReadsAhead, _progress, _checkpoint?.Stop ?? _cancellationToken);

    private NodeStream? Complete(long heldBytes) =>
        _nodes.Complete(_options.Reading with { MemoryLimit = _options.Reading.MemoryLimit - heldBytes }, _cancellationToken);

    private PartitionResult WriteOutput(PartitionResult result)
    {
        if (_options.Output is not null)
        {
            result.WriteText(_options.Output, _cancellationToken);
        }

        return result;
    }
}
