using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>
/// Partitions the coarsest level under constraints: it mends and improves several beginnings, and keeps the best.
/// </summary>
internal sealed class Opening(Workshop workshop, Demands demands, Refiner refiner, Mender mender, Level level, int k)
{
    private readonly Traits _traits = level.Traits!;
    private readonly Labels _blocks = refiner.Blocks;

    /// <param name="attempts">The beginnings to try, at least 2.</param>
    /// <param name="bisect">Gives the level a fresh partition, which knows only the blend of the measures.</param>
    public void Run(int attempts, Action bisect)
    {
        int[] best = [];
        double bestCost = double.MaxValue;
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            if (demands.HasStart || (demands.HasFixed && attempt == 0))
            {
                GrowFromHomes();
            }
            else
            {
                bisect();
                NumberByHomes();
            }

            refiner.Start(level);
            mender.Improve(level);
            mender.Improve(level);

            // What is left to mend will add to the cut, the more the smaller the blocks are.
            double cost =
                CostOf() * (1 + (4 * mender.Shortfall / refiner.Ledger!.NodeCount * Math.Sqrt(k)))
                + (mender.Shortfall / refiner.Ledger.NodeCount);
            if (cost < bestCost)
            {
                (best, bestCost) = ([.. Enumerable.Range(0, level.NodeCount).Select(node => _blocks[node])], cost);
            }
        }

        Adopt(best);
        refiner.Start(level);
        mender.Improve(level);
    }

    /// <summary>Twice the cut, with what the fixed nodes that are away from home will add to it.</summary>
    private double CostOf()
    {
        double cost = Enumerable
            .Range(0, level.NodeCount)
            .Sum(node => _blocks[node] == _traits.HomeOf(node) ? 0 : 2.0 * _traits.PullOf(node));
        level.ForEachArc(workshop, (node, target, weight) => cost += _blocks[node] == _blocks[target] ? 0 : weight);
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

    /// <summary>Nodes without a home take the block of the nearest node with one. Those that none reaches are dealt out.</summary>
    private void GrowFromHomes()
    {
        int[] blocks = [.. Enumerable.Range(0, level.NodeCount).Select(_traits.HomeOf)];
        for (bool hasGrown = blocks.Contains(-1); hasGrown;)
        {
            int[] before = [.. blocks];
            long[] ties = new long[blocks.Length];
            hasGrown = false;
            level.ForEachArc(workshop, (node, target, weight) =>
            {
                if (before[node] < 0 && before[target] >= 0 && weight > ties[node])
                {
                    (blocks[node], ties[node], hasGrown) = (before[target], weight, true);
                }
            });
        }

        Adopt([.. blocks.Select((block, node) => block >= 0 ? block : (int)((long)node * k / blocks.Length))]);
    }

    /// <summary>Renumbers equal blocks, so that as much as possible is at home. The largest overlap chooses first.</summary>
    private void NumberByHomes()
    {
        if (!demands.HasFixed || demands.Limits.Any(limits => limits.Smallest < limits.Largest))
        {
            return;
        }

        int[] numbers = [.. Enumerable.Repeat(-1, k)];
        SortedSet<int> free = [.. Enumerable.Range(0, k)];
        foreach (
            (int block, int home) in Enumerable
                .Range(0, level.NodeCount)
                .Where(node => _traits.HomeOf(node) >= 0)
                .GroupBy(node => (_blocks[node], _traits.HomeOf(node)))
                .OrderByDescending(overlap => overlap.Sum(_traits.PullOf))
                .Select(overlap => overlap.Key)
        )
        {
            numbers[block] = numbers[block] < 0 && free.Remove(home) ? home : numbers[block];
        }

        Queue<int> rest = new(free);
        numbers = Array.ConvertAll(numbers, number => number >= 0 ? number : rest.Dequeue());
        Adopt([.. Enumerable.Range(0, level.NodeCount).Select(node => numbers[_blocks[node]])]);
    }
}
