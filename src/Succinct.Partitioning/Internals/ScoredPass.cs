using Succinct.Graphs;
using Succinct.Internals.Serialization;
using Succinct.IO.Internals.Sorting;
using Succinct.Partitioning.Internals.Buffered;
using Succinct.Partitioning.Internals.OnePass;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Internals.Stores;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;

namespace Succinct.Partitioning.Internals;

/// <summary>
/// A pass that chooses a block for every node. Disposing of it frees its temporary files, except a finished store's.
/// </summary>
internal abstract class ScoredPass(Problem problem, Assignment assignment) : IDisposable
{
    private bool _isFinished;

    public Assignment Assignment { get; } = assignment;

    public IExternalQueue? Queue { get; set; }

    public long EdgeCount { get; protected set; }

    public long EdgeWeight { get; protected set; }

    public long EdgeCut { get; protected set; }

    protected Problem Problem { get; private set; } = problem;

    /// <summary>Plugs together the pass, the store and the scorer that the options name.</summary>
    /// <param name="problem">The graph's totals and k.</param>
    /// <param name="options">The options.</param>
    /// <param name="output">Takes the blocks as they are chosen.</param>
    /// <param name="previousPass">The pass before, if any. Batches must then hold all neighbours.</param>
    /// <param name="usesQueue">
    /// Whether blocks travel through the external queue. Batches must then hold all neighbours too.
    /// </param>
    public static ScoredPass Create(
        Problem problem,
        StreamCpiOptions options,
        PartitionTextWriter? output,
        PartitionResult? previousPass = null,
        bool usesQueue = false
    )
    {
        Assignment assignment = StorePlan.CreateAssignment(problem, options, output);
        return options.BufferSize > 1 ? new BufferedPass(problem, options, assignment, previousPass)
            : previousPass is not null ? Greedy(new RestreamedNeighbors(previousPass.Blocks))
            : !usesQueue ? Greedy(new StoredNeighbors())
            : problem.Header is { HasEdgeWeights: false, NodeCount: <= NarrowMessage.MaxNodes } ? Queued<NarrowMessage>()
            : Queued<WideMessage>();

        ScoredPass Queued<TMessage>()
            where TMessage : unmanaged, IMessage<TMessage>
        {
            var queue = new ExternalQueue<TMessage>(StorePlan.QueueMemory(options), options.Input?.TempFolder);
            ScoredPass pass = Greedy(new QueuedNeighbors<TMessage>(queue));
            pass.Queue = queue;
            return pass;
        }

        ScoredPass Greedy<TNeighbors>(TNeighbors neighbors)
            where TNeighbors : struct, INeighborBlocks =>
            options.Score == BlockScore.Ldg
                ? new GreedyPass<TNeighbors, LdgScorer>(problem, options, assignment, neighbors)
                : new GreedyPass<TNeighbors, FennelScorer>(problem, options, assignment, neighbors);
    }

    /// <summary>Takes the next nodes, and may change their batch.</summary>
    public abstract void Assign(NodeBatch batch);

    /// <summary>Scores the next nodes as those of another graph, or after the loads were changed.</summary>
    public virtual void Pose(Problem next) => Problem = next;

    /// <summary>Takes a finished partition as the first choices of a pass that has made none, and has no budget.</summary>
    public void StartFrom(PartitionResult result, CancellationToken cancellationToken)
    {
        result.ForEachStretch(blocks => Assignment.TryReplay(blocks), cancellationToken);
        EdgeCount = result.EdgeCount;
        EdgeWeight = result.EdgeWeight;
        EdgeCut = result.EdgeCut;
        result.BlockWeights.ToArray().CopyTo(Assignment.Loads.Weights, 0);
        Assignment.Loads.FindLightest();
    }

    /// <summary>Writes all that the blocks of a greedy pass do not tell.</summary>
    public void Save(FrameWriter part)
    {
        Array.ForEach([Assignment.Count, EdgeCount, EdgeWeight, EdgeCut, .. Assignment.Loads.Weights], part.WriteNumber);
        Assignment.Budget?.Save(part);
    }

    public void Restore(FrameReader frame)
    {
        frame.ReadNumber(Assignment.Count, Assignment.Count, "the count of nodes");
        (EdgeCount, EdgeWeight, EdgeCut) = (Total(), Total(), Total());
        foreach (ref long weight in Assignment.Loads.Weights.AsSpan())
        {
            weight = Total();
        }

        Assignment.Loads.FindLightest();
        Assignment.Budget?.Restore(frame);
        Pose(Problem);

        long Total() => frame.ReadNumber(0, 2 * GraphHeader.MaxTotal, "a total");
    }

    public virtual PartitionResult Finish(NodeStream? nodes)
    {
        Assignment.Finish();
        _isFinished = true;
        var totals = new PartitionTotals(
            EdgeCount,
            EdgeWeight,
            EdgeCut,
            Assignment.RunCount,
            Problem.Limits.WithoutOffsets(Assignment.Loads.Weights)
        );
        return new PartitionResult(
            Problem,
            totals,
            Assignment.Store,
            Assignment.Store.SizeInBytes + (Queue?.SizeInBytes ?? 0),
            nodes
        );
    }

    public void Dispose()
    {
        Queue?.Dispose();
        if (!_isFinished)
        {
            (Assignment.Store as IDisposable)?.Dispose();
        }
    }
}
