using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>
/// Partitions the coarsest level under constraints: it repairs and refines several initial partitions, and keeps the best.
/// </summary>
internal sealed class ConstrainedInitialPartitioner(
    ConstraintJob job,
    ConstraintSet constraints,
    Refiner refiner,
    ConstrainedRefiner constrainedRefiner,
    Level level,
    Tactic tactic
)
{
    /// <summary>The pairs of poles that each step of a <see cref="VoronoiBisection"/> tries.</summary>
    private const int PoleTries = 64;

    private readonly int _k = job.Problem.BlockCount;
    private readonly NodeAttributes _attributes = NodeAttributes.Of(level);
    private readonly Labels _blocks = refiner.Blocks;

    /// <summary>Whether every attempt without poles has missed the constraints by more than the level's grain.</summary>
    private bool _isViolated = true;

    /// <param name="attempts">The initial partitions to try.</param>
    /// <param name="bisect">Gives the level a fresh partition, which knows only the blend of the measures.</param>
    public void Run(int attempts, Action? bisect)
    {
        int[] best = [];
        (double Violation, double Cost) bestRank = (double.MaxValue, 0);
        for (int attempt = 0; attempt < attempts && (attempt == 0 || !job.Work.IsHalfSpent); attempt++)
        {
            // Connected blocks cannot reach a measure that lies far from them, so bisections that ignore it may be beyond repair.
            bool needsPoles =
                constraints.IsConnected
                && (tactic != Tactic.Usual || (constraints.Measures.Count > 1 && attempt % 2 == 1 && _isViolated));
            if (
                constraints.HasStart
                || (constraints.HasFixed && (tactic == Tactic.Usual ? attempt == 0 : job.Context.Random.Below(4) > 0))
            )
            {
                GrowFromGivenBlocks();
            }
            else
            {
                (needsPoles || bisect is null ? BisectByPoles : bisect)();
                if (constraints.HasFixed && constraints.HasEqualBlocks)
                {
                    BlockNumbers.MatchGiven(_attributes, _blocks, _k, _attributes.FixedWeightOf);
                }
            }

            refiner.Start(level);
            constrainedRefiner.Refine(level);
            if (attempts == 1)
            {
                return;
            }

            constrainedRefiner.Refine(level);
            _isViolated &=
                needsPoles
                || constrainedRefiner.Violation
                    > (_attributes.IsFinest ? 0 : (double)_k * job.Finest.NodeCount / level.NodeCount);

            // What is left to repair will add to the cut, the more the smaller the blocks are.
            double violation = constrainedRefiner.Violation / Math.Max(1, job.Finest.NodeCount);
            double cost = (CostOf() * (1 + (4 * violation * Math.Sqrt(_k)))) + violation;
            (double Violation, double Cost) rank = (_attributes.IsFinest ? violation : 0, cost);
            if (rank.CompareTo(bestRank) < 0)
            {
                (best, bestRank) = ([.. Enumerable.Range(0, level.NodeCount).Select(node => _blocks[node])], rank);
            }
        }

        Adopt(best);
        refiner.Start(level);
        constrainedRefiner.Refine(level);
    }

    /// <summary>Twice the cut, with what the fixed nodes that are out of their given blocks will add to it.</summary>
    private double CostOf()
    {
        double cost = Enumerable
            .Range(0, level.NodeCount)
            .Sum(node => _blocks[node] == _attributes.GivenBlockOf(node) ? 0 : 2.0 * _attributes.FixedWeightOf(node));
        level.ForEachArc(job.Context, (node, target, weight) => cost += _blocks[node] == _blocks[target] ? 0 : weight);
        return cost;
    }

    private void Adopt(int[] blocks)
    {
        Labels labels = _blocks;
        for (int node = 0; node < blocks.Length; node++)
        {
            labels[node] = blocks[node];
        }
    }

    /// <summary>
    /// Nodes without a given block take the block of the nearest node with one. Those that none reaches are distributed out.
    /// </summary>
    private void GrowFromGivenBlocks()
    {
        int[] blocks = [.. Enumerable.Range(0, level.NodeCount).Select(_attributes.GivenBlockOf)];
        for (bool hasGrown = blocks.Contains(-1); hasGrown && !job.Work.IsSpent;)
        {
            job.Work.Spend(level.ArcCount / 2);
            int[] before = [.. blocks];
            long[] ties = new long[blocks.Length];
            hasGrown = false;
            level.ForEachArc(job.Context, (node, target, weight) =>
            {
                if (before[node] < 0 && before[target] >= 0 && weight > ties[node])
                {
                    (blocks[node], ties[node], hasGrown) = (before[target], weight, true);
                }
            });
        }

        Adopt([.. blocks.Select((block, node) => block >= 0 ? block : (int)((long)node * _k / blocks.Length))]);
    }

    private void BisectByPoles()
    {
        var graph = new BoundaryGraph(job.Context, level, _blocks, depth: null, job.Buffer);
        new VoronoiBisection(
            graph,
            constraints,
            job.Context.Random,
            job.Work,
            constraints.Measures.Count > 1 ? PoleTries : 2
        ).Run();
        Adopt(graph.Blocks);
    }
}
