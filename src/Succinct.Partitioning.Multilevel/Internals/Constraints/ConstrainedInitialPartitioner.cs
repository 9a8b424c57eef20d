using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>
/// Partitions the coarsest level under constraints: it repairs and refines several initial partitions, and keeps the best.
/// </summary>
internal sealed class ConstrainedInitialPartitioner(
    Context context,
    ConstraintSet constraints,
    Refiner refiner,
    ConstrainedRefiner constrainedRefiner,
    Level level,
    int k
)
{
    private readonly NodeAttributes _attributes = NodeAttributes.Of(level);
    private readonly Labels _blocks = refiner.Blocks;

    /// <param name="attempts">The initial partitions to try, at least 2.</param>
    /// <param name="bisect">Gives the level a fresh partition, which knows only the blend of the measures.</param>
    public void Run(int attempts, Action bisect)
    {
        int[] best = [];
        double bestCost = double.MaxValue;
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            if (constraints.HasStart || (constraints.HasFixed && attempt == 0))
            {
                GrowFromGivenBlocks();
            }
            else
            {
                bisect();
                NumberByGivenBlocks();
            }

            refiner.Start(level);
            constrainedRefiner.Refine(level);
            constrainedRefiner.Refine(level);

            // What is left to repair will add to the cut, the more the smaller the blocks are.
            double cost =
                CostOf() * (1 + (4 * constrainedRefiner.Violation / constrainedRefiner.FinestCount * Math.Sqrt(k)))
                + (constrainedRefiner.Violation / constrainedRefiner.FinestCount);
            if (cost < bestCost)
            {
                (best, bestCost) = ([.. Enumerable.Range(0, level.NodeCount).Select(node => _blocks[node])], cost);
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
        level.ForEachArc(context, (node, target, weight) => cost += _blocks[node] == _blocks[target] ? 0 : weight);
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
        for (bool hasGrown = blocks.Contains(-1); hasGrown;)
        {
            int[] before = [.. blocks];
            long[] ties = new long[blocks.Length];
            hasGrown = false;
            level.ForEachArc(context, (node, target, weight) =>
            {
                if (before[node] < 0 && before[target] >= 0 && weight > ties[node])
                {
                    (blocks[node], ties[node], hasGrown) = (before[target], weight, true);
                }
            });
        }

        Adopt([.. blocks.Select((block, node) => block >= 0 ? block : (int)((long)node * k / blocks.Length))]);
    }

    /// <summary>
    /// Renumbers equal blocks, so that as much as possible is in its given block. The largest overlap chooses first.
    /// </summary>
    private void NumberByGivenBlocks()
    {
        if (!constraints.HasFixed || constraints.Limits.Any(limits => limits.Smallest < limits.Largest))
        {
            return;
        }

        int[] numbers = [.. Enumerable.Repeat(-1, k)];
        SortedSet<int> free = [.. Enumerable.Range(0, k)];
        foreach (
            (int block, int given) in Enumerable
                .Range(0, level.NodeCount)
                .Where(node => _attributes.GivenBlockOf(node) >= 0)
                .GroupBy(node => (_blocks[node], _attributes.GivenBlockOf(node)))
                .OrderByDescending(overlap => overlap.Sum(_attributes.FixedWeightOf))
                .Select(overlap => overlap.Key)
        )
        {
            numbers[block] = numbers[block] < 0 && free.Remove(given) ? given : numbers[block];
        }

        Queue<int> rest = new(free);
        numbers = Array.ConvertAll(numbers, number => number >= 0 ? number : rest.Dequeue());
        Adopt([.. Enumerable.Range(0, level.NodeCount).Select(node => numbers[_blocks[node]])]);
    }
}
