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
        return options.Store switch
        {
            BlockStore.Array when problem.BlockCount <= 1 << 8 => With(new ArrayStore<byte>()),
            BlockStore.Array when problem.BlockCount <= 1 << 16 => With(new ArrayStore<ushort>()),
            BlockStore.Array => With(new ArrayStore<int>()),
            _ when options.BatchSize is long size => With(new BatchedStore(new BatchedRunLengthVector<int>(size))),
            _ => With(new RunLengthStore(new RunLengthVector<int>())),
        };

        ScoredPass With<TStore>(TStore store)
            where TStore : struct, IBlockStore
        {
            var assignment = new Assignment(problem, store, output);
            var neighbors = new StoredNeighbors<TStore>(store);
            return options.Score == BlockScore.Ldg
                ? new GreedyPass<StoredNeighbors<TStore>, LdgScorer>(assignment, neighbors, new LdgScorer(problem.BlockLimit), options.Kappa)
                : new GreedyPass<StoredNeighbors<TStore>, FennelScorer>(assignment, neighbors, new FennelScorer(problem.PenaltyFactor), options.Kappa);
        }
    }

    public abstract void Assign(NodeBatch batch);

    public virtual PartitionTotals Finish()
    {
        Assignment.Finish();
        return new PartitionTotals(EdgeCount, EdgeWeight, EdgeCut, Assignment.RunCount, Assignment.Loads.Weights);
    }
}
