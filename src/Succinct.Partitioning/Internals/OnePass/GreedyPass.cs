using System.Runtime.CompilerServices;
using Succinct.Graphs;
using Succinct.Internals;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>The paper's Algorithm 1: each node goes to the block with the best score, at once and for good.</summary>
internal sealed class GreedyPass<TNeighbors, TScorer> : ScoredPass
    where TNeighbors : struct, INeighborBlocks
    where TScorer : struct, IScorer<TScorer>
{
    private readonly double _kappa;
    private readonly double _runCost;
    private readonly double[] _loadTerms;
    private readonly long[] _gains;
    private readonly int[] _candidates;
    private readonly double[] _scores;
    private TNeighbors _neighbors;
    private TScorer _scorer;

    /// <summary>λ: the weight of the virtual edge to the previous node.</summary>
    private double _runWeight;

    public GreedyPass(Problem problem, StreamCpiOptions options, Assignment assignment, TNeighbors neighbors)
        : base(problem, assignment)
    {
        int k = problem.BlockCount;
        (_neighbors, _kappa, _runCost) = (neighbors, options.Kappa, options.RunCost);
        (_loadTerms, _gains, _candidates, _scores) = (
            new double[k],
            new long[k],
            new int[k + Tally.Padding],
            new double[k + Tally.Padding]
        );
        Pose(problem);
    }

    private bool FavorsPrevious
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TScorer.WeighsLoadWithoutGain || _kappa > 1;
    }

    public override void Pose(Problem next)
    {
        base.Pose(next);
        _scorer = TScorer.For(next);
        for (int block = 0; block < _loadTerms.Length; block++)
        {
            _loadTerms[block] = _scorer.LoadTerm(Assignment.Loads[block]);
        }
    }

    public override void Assign(NodeBatch batch)
    {
        for (int start = 0, end; start < batch.Count; start = end)
        {
            end = Math.Min(batch.Count, start + Assignment.Stride);
            _runWeight = Problem.RunWeight(_runCost + Assignment.SteerRunCost());
            _neighbors.Prepare(batch, start, end, Assignment);
            Assign(batch, start, end);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Assign(NodeBatch batch, int start, int end)
    {
        Assignment assignment = Assignment;
        var tally = new Tally(_gains, _candidates);
        for (int index = start; index < end; index++)
        {
            (long edgeCount, long edgeWeight) = _neighbors.Collect(batch, index, assignment, ref tally);
            long weight = batch.GetWeight(index);
            int block = assignment.Permit(Choose(assignment, tally, weight, edgeWeight), weight);

            EdgeCount += edgeCount;
            EdgeWeight += edgeWeight;
            EdgeCut += edgeWeight - _neighbors.Settle(batch, index, block, assignment, tally);
            tally.GainOf(assignment.PreviousBlock) = 0;
            tally.Clear();
            Bits.At(_loadTerms, block) = _scorer.LoadTerm(assignment.Commit(block, weight));
        }
    }

    /// <summary>
    /// Scores the only blocks that can win: the neighbours', the previous and the lightest. Ties go to the previous
    /// block if it is favoured, then the lighter, then the lower number. A node that fits nowhere goes to the lightest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Choose(Assignment assignment, Tally tally, long weight, long edgeWeight)
    {
        BlockLoads loads = assignment.Loads;
        var scoring = new Scoring(_scorer, tally, _loadTerms, loads.Weights, weight, assignment.Limit);
        (int previous, int lightest) = (assignment.PreviousBlock, loads.Lightest);
        double own = scoring.Of(previous, tally.GainOf(previous) + _runWeight);
        double favored = Scores.Max(own * _kappa, own / _kappa);

        // No block beats the lightest one's load with the largest gain. In a long run that settles most nodes.
        if (
            TNeighbors.TalliesEarlierOnly
            && FavorsPrevious
            && favored >= _scorer.Score(tally.MostGainBesides(previous, edgeWeight), weight, Bits.At(_loadTerms, lightest))
        )
        {
            return previous;
        }

        ref double scores = ref Bits.At(_scores, 0);
        double lightestScore = scoring.Of(lightest);
        double best = lightestScore;
        tally.Pad(lightest);
        for (nint i = 0; i < tally.Count; i += 4)
        {
            ref double four = ref Unsafe.Add(ref scores, i);
            best = Scores.Max(best, four = scoring.Of(tally.BlockAt(i)));
            best = Scores.Max(best, Unsafe.Add(ref four, 1) = scoring.Of(tally.BlockAt(i + 1)));
            best = Scores.Max(best, Unsafe.Add(ref four, 2) = scoring.Of(tally.BlockAt(i + 2)));
            best = Scores.Max(best, Unsafe.Add(ref four, 3) = scoring.Of(tally.BlockAt(i + 3)));
        }

        if (favored >= best && own > double.NegativeInfinity && (FavorsPrevious || favored > best))
        {
            return previous;
        }

        int winner = lightestScore == best ? lightest : loads.LightestScoring(best, _candidates, _scores, tally.Count);
        return !FavorsPrevious && favored == best && loads.IsLighter(previous, winner) ? previous : winner;
    }

    /// <summary>What scoring one node needs, held in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Scoring(TScorer scorer, Tally tally, double[] loadTerms, long[] loads, long weight, long limit)
    {
        private readonly Tally _tally = tally;
        private readonly double _weight = weight;
        private readonly long _mostLoad = limit - weight;

        /// <summary>A block's score, or minus infinity if the node does not fit.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(int block) => Of(block, _tally.GainOf(block));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(int block, double gain) =>
            scorer.Score(gain, _weight, Bits.At(loadTerms, (uint)block))
            - Scores.InfinityIfNegative(_mostLoad - Bits.At(loads, (uint)block));
    }
}
