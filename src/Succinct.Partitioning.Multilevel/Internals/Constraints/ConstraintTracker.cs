using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>What each block has of each measure, and how many nodes are out of their given blocks.</summary>
/// <remarks>
/// Two lanes may move nodes at once, among blocks of their own. Each then spends a budget of its own, so that neither
/// depends on the other's timing.
/// </remarks>
internal sealed class ConstraintTracker(ConstraintSet constraints, int k)
{
    private readonly int _measures = constraints.Measures.Count;
    private readonly long[] _loads = new long[checked(k * constraints.Measures.Count)];

    /// <summary>The moves that may still be made by each of the two lanes, and by searches among all blocks.</summary>
    private readonly long[] _budgets = new long[3];
    private NodeAttributes _attributes = null!;

    /// <summary>The moves that the present attempt may make, besides the forced ones.</summary>
    public long MoveBudget { get; set; }

    public long Moved { get; private set; }

    public int EmptyBlocks { get; private set; }

    /// <summary>About how many more nodes have to move before every block keeps its limits.</summary>
    public double Overflow => Enumerable.Range(0, k).Sum(OverflowOf);

    /// <summary>The same for the limits and the leasts together.</summary>
    public double Miss => Enumerable.Range(0, k).Sum(MissOf);

    /// <summary>By how many nodes the moves that were made, and those still needed, pass the budget.</summary>
    public double ExcessMoves => Math.Max(0, Moved + Overflow - MoveBudget);

    public long NodeCount { get; private set; }

    public ref long this[int block, int measure] => ref _loads[(block * _measures) + measure];

    /// <summary>Counts everything anew.</summary>
    public void Open(NodeAttributes attributes, Labels blocks, long nodeCount)
    {
        _attributes = attributes;
        NodeCount = nodeCount;
        Moved = 0;
        Array.Clear(_loads);
        bool[] isUsed = new bool[k];
        for (int node = 0; node < attributes.Count; node++)
        {
            for (int measure = 0; measure < _measures; measure++)
            {
                this[blocks[node], measure] += attributes.WeightOf(node, measure);
            }

            Moved += blocks[node] == attributes.GivenBlockOf(node) ? 0 : attributes.MoveCostOf(node);
            isUsed[blocks[node]] = true;
        }

        EmptyBlocks = isUsed.Count(used => !used);
        _budgets[LevelConstraints.NoLane] = Math.Max(0, MoveBudget - Moved - (long)Math.Ceiling(Miss));
    }

    public double OverflowOf(int block)
    {
        double most = 0;
        for (int measure = 0; measure < _measures; measure++)
        {
            most = Math.Max(
                most,
                (this[block, measure] - constraints.Limits[measure][block])
                    * (NodeCount / Math.Max(1.0, constraints.Totals[measure]))
            );
        }

        return most;
    }

    /// <summary>By about how many nodes a block is too heavy or too light.</summary>
    public double MissOf(int block)
    {
        double most = OverflowOf(block);
        for (int measure = 0; measure < _measures && constraints.HasLeasts; measure++)
        {
            most = Math.Max(
                most,
                (constraints.Limits[measure].LeastOf(block) - this[block, measure])
                    * (NodeCount / Math.Max(1.0, constraints.Totals[measure]))
            );
        }

        return most;
    }

    /// <summary>Whether every block keeps its limits and leasts, or misses them by no more than a share of the totals.</summary>
    public bool IsBalanced(double tolerance) => Enumerable.Range(0, k).All(block => MissOf(block) <= tolerance * NodeCount);

    public bool Allows(int node, int from, int to, int lane)
    {
        for (int measure = 0; measure < _measures; measure++)
        {
            if (
                _attributes.WeightOf(node, measure) is > 0 and long weight
                && (
                    this[to, measure] + weight > constraints.Limits[measure][to]
                    || this[from, measure] - weight < constraints.Limits[measure].LeastOf(from)
                )
            )
            {
                return false;
            }
        }

        return CostOf(node, from, to) <= _budgets[lane];
    }

    public void Move(int node, int from, int to, int lane)
    {
        for (int measure = 0; measure < _measures; measure++)
        {
            long weight = _attributes.WeightOf(node, measure);
            this[from, measure] -= weight;
            this[to, measure] += weight;
        }

        _budgets[lane] -= CostOf(node, from, to);
    }

    /// <summary>Lets searches move no more nodes than they bring back, until the next count.</summary>
    public void HoldBack() => _budgets[LevelConstraints.NoLane] = 0;

    /// <summary>Gives each lane half of the moves that may still be made.</summary>
    public void SplitBudget()
    {
        _budgets[0] = _budgets[1] = _budgets[LevelConstraints.NoLane] / 2;
        _budgets[LevelConstraints.NoLane] %= 2;
    }

    public void MergeBudgets()
    {
        _budgets[LevelConstraints.NoLane] += _budgets[0] + _budgets[1];
        _budgets[0] = _budgets[1] = 0;
    }

    private long CostOf(int node, int from, int to) =>
        _attributes.GivenBlockOf(node) is int given && given == from ? _attributes.MoveCostOf(node)
        : given == to ? -_attributes.MoveCostOf(node)
        : 0;
}
