using Succinct.Graphs;
using Succinct.Partitioning.Internals.Buffered;
using Succinct.Partitioning.Internals.OnePass;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Partitioning.Internals;

/// <summary>A pass that chooses a block for every node.</summary>
internal abstract class ScoredPass(Assignment assignment)
{
    protected long EdgeCount;
    protected long EdgeWeight;
    protected long EdgeCut;

    public Assignment Assignment { get; } = assignment;

    /// <summary>Plugs together the pass, the store and the scorer that the options name.</summary>
    public static ScoredPass Create(Problem problem, StreamCpiOptions options, PartitionTextWriter? output, PartitionResult? previousPass = null)
    {
        Assignment assignment = StorePlan.CreateAssignment(problem, options, output);
        return options.BufferSize > 1 ? new BufferedPass(problem, options, assignment, previousPass)
            : previousPass is not null ? Greedy(new RestreamedNeighbors(previousPass.Blocks))
            : Greedy(new StoredNeighbors());

        ScoredPass Greedy<TNeighbors>(TNeighbors neighbors)
            where TNeighbors : struct, INeighborBlocks => options.Score == BlockScore.Ldg
            ? new GreedyPass<TNeighbors, LdgScorer>(problem, options, assignment, neighbors, new LdgScorer(problem.BlockLimit))
            : new GreedyPass<TNeighbors, FennelScorer>(problem, options, assignment, neighbors, new FennelScorer(problem.PenaltyFactor));
    }

    /// <summary>Takes the next nodes, and may change their batch.</summary>
    public abstract void Assign(NodeBatch batch);

    public virtual PartitionTotals Finish()
    {
        Assignment.Finish();
        return new PartitionTotals(EdgeCount, EdgeWeight, EdgeCut, Assignment.RunCount, Assignment.Loads.Weights);
    }
}
