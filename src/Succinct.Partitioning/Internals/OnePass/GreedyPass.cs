using System.Runtime.CompilerServices;
using Succinct.Graphs;
using Succinct.Internals;
using Succinct.Partitioning.Internals.Scoring;

namespace Succinct.Partitioning.Internals.OnePass;

/// <summary>The paper's Algorithm 1: each node goes to the block with the best score, at once and for good.</summary>
internal sealed class GreedyPass<TNeighbors, TScorer> : ScoredPass
    where TNeighbors : struct, INeighborBlocks
    where TScorer : struct, IScorer
{
    private readonly TScorer _scorer;
    private readonly double _kappa;
    private readonly double[] _loadTerms;
    private readonly long[] _gains;
    private readonly int[] _candidates;
    private readonly double[] _scores;
    private TNeighbors _neighbors;

    public GreedyPass(Assignment assignment, TNeighbors neighbors, TScorer scorer, double kappa)
        : base(assignment)
    {
        int k = assignment.Loads.Weights.Length;
        (_neighbors, _scorer, _kappa) = (neighbors, scorer, kappa);
        (_loadTerms, _gains, _candidates, _scores) = (new double[k], new long[k], new int[k + 2], new double[k + 2]);
        Array.Fill(_loadTerms, scorer.LoadTerm(0));
    }

    public override void Assign(NodeBatch batch)
    {
        Assignment assignment = Assignment;
        var tally = new Tally(_gains, _candidates);
        for (int index = 0; index < batch.Count; index++)
        {
            EarlierEdges edges = _neighbors.Collect(batch, index, assignment, ref tally);
            long weight = batch.GetWeight(index);
            int previous = assignment.PreviousBlock;
            if (edges.IntoLastRun > 0)
            {
                tally.Add(previous, edges.IntoLastRun);
            }

            int block = assignment.IsForced ? assignment.ForcedBlock() : Choose(assignment, tally, weight);

            EdgeCount += edges.Count;
            EdgeWeight += edges.Weight;
            EdgeCut += edges.Weight - tally.GainOf(block);
            tally.Clear();
            Bits.At(_loadTerms, block) = _scorer.LoadTerm(assignment.Commit(block, weight));
            _neighbors.Announce(batch, index, block);
        }
    }

    /// <summary>
    /// Scores the only blocks that can win: the neighbours', the previous and the lightest. Ties go to the previous
    /// block, then the lighter, then the lower number. A node that fits nowhere goes to the lightest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Choose(Assignment assignment, Tally tally, long weight)
    {
        int lightest = assignment.Loads.Lightest;
        double lightestScore = Score(assignment, tally, lightest, weight);
        double best = lightestScore;
        for (nint i = 0; i < tally.Count; i++)
        {
            double score = Bits.At(_scores, i) = Score(assignment, tally, tally.BlockAt(i), weight);
            best = Scores.Max(best, score);
        }

        int previous = assignment.PreviousBlock;
        double own = Score(assignment, tally, previous, weight);
        if (Scores.Max(own * _kappa, own / _kappa) >= best && own > double.NegativeInfinity)
        {
            return previous;
        }

        if (lightestScore == best)
        {
            return lightest;
        }

        // Which candidate won is a coin toss, so it is picked out with masks. Only a tie takes a branch.
        int winner = 0, winners = 0;
        for (nint i = 0; i < tally.Count; i++)
        {
            int isBest = Bits.At(_scores, i) >= best ? 1 : 0;
            winner |= tally.BlockAt(i) & -isBest;
            winners += isBest;
        }

        return winners == 1 ? winner : BreakTie(assignment.Loads, (int)tally.Count, best);
    }

    /// <summary>A block's score, or minus infinity if the node does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Score(Assignment assignment, Tally tally, int block, long weight) =>
        _scorer.Score(tally.GainOf(block), weight, Bits.At(_loadTerms, (uint)block))
        - Scores.InfinityIfNegative(assignment.Limit - weight - assignment.Loads[block]);

    private int BreakTie(BlockLoads loads, int count, double best)
    {
        int winner = -1;
        for (int i = 0; i < count; i++)
        {
            if (_scores[i] == best && (winner < 0 || loads.IsLighter(_candidates[i], winner)))
            {
                winner = _candidates[i];
            }
        }

        return winner;
    }
}
