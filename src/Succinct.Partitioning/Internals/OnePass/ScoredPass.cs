using Succinct.Graphs;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Internals.Stores;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>A pass that chooses a block for every node.</summary>
internal abstract class ScoredPass(Assignment assignment)
{
    protected long EdgeCount;
    protected long EdgeWeight;
    protected long EdgeCut;

    public Assignment Assignment { get; } = assignment;

    public long StoreBytes => Assignment.Store.SizeInBytes;

    /// <summary>Plugs the store and the scorer that the options name into the loop.</summary>
    public static ScoredPass Create(Problem problem, StreamCpiOptions options, PartitionTextWriter? output)
    {
        var assignment = new Assignment(problem, CreateStore(problem.BlockCount, options), output);
        return options.Score == BlockScore.Ldg
            ? new GreedyPass<StoredNeighbors, LdgScorer>(assignment, new(), new LdgScorer(problem.BlockLimit), options.Kappa)
            : new GreedyPass<StoredNeighbors, FennelScorer>(assignment, new(), new FennelScorer(problem.PenaltyFactor), options.Kappa);
    }

    private static IBlockStore CreateStore(int k, StreamCpiOptions options) => options.Store switch
    {
        BlockStore.Array when k <= 1 << 8 => new ArrayStore<byte>(),
        BlockStore.Array when k <= 1 << 16 => new ArrayStore<ushort>(),
        BlockStore.Array => new ArrayStore<int>(),
        _ when options.BatchSize is long size => new BatchedStore(new BatchedRunLengthVector<int>(size)),
        _ => new RunLengthStore(new RunLengthVector<int>()),
    };

    public abstract void Assign(NodeBatch batch);

    public virtual PartitionTotals Finish()
    {
        Assignment.Finish();
        return new PartitionTotals(EdgeCount, EdgeWeight, EdgeCut, Assignment.RunCount, Assignment.Loads.Weights);
    }
}
