using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>What each block has of each measure, and how many nodes are away from home.</summary>
/// <remarks>
/// Two lanes may move nodes at once, among blocks of their own. Each then spends from an account of its own, so that neither
/// depends on the other's timing.
/// </remarks>
internal sealed class Ledger(Demands demands, int k)
{
    private readonly int _measures = demands.Measures.Count;
    private readonly long[] _loads = new long[checked(k * demands.Measures.Count)];

    /// <summary>The moves that may still be made by searches among all blocks, and by each of the two lanes.</summary>
    private readonly long[] _accounts = new long[3];
    private Traits _traits = null!;

    public long Moved { get; private set; }

    public int EmptyBlocks { get; private set; }

    /// <summary>About how many more nodes have to move before every block keeps its limits.</summary>
    public double Overflow => Enumerable.Range(0, k).Sum(OverflowOf);

    /// <summary>By how many nodes the moves that were made, and those still needed, pass the budget.</summary>
    public double Debt => Math.Max(0, Moved + Overflow - demands.MoveBudget);

    public long NodeCount { get; private set; }

    public ref long this[int block, int measure] => ref _loads[(block * _measures) + measure];

    /// <summary>Counts everything anew.</summary>
    public void Open(Traits traits, Labels blocks, long nodeCount)
    {
        _traits = traits;
        NodeCount = nodeCount;
        Moved = 0;
        Array.Clear(_loads);
        bool[] isUsed = new bool[k];
        for (int node = 0; node < traits.Count; node++)
        {
            for (int measure = 0; measure < _measures; measure++)
            {
                this[blocks[node], measure] += traits.WeightOf(node, measure);
            }

            Moved += blocks[node] == traits.HomeOf(node) ? 0 : traits.StakeOf(node);
            isUsed[blocks[node]] = true;
        }

        EmptyBlocks = isUsed.Count(used => !used);
        _accounts[0] = Math.Max(0, demands.MoveBudget - Moved - (long)Math.Ceiling(Overflow));
    }

    public double OverflowOf(int block)
    {
        double most = 0;
        for (int measure = 0; measure < _measures; measure++)
        {
            most = Math.Max(
                most,
                (this[block, measure] - demands.Limits[measure][block]) * (NodeCount / Math.Max(1.0, demands.Totals[measure]))
            );
        }

        return most;
    }

    /// <summary>Whether every block keeps its limits, or passes them by no more than a share of the totals.</summary>
    public bool IsBalanced(double tolerance) => Enumerable.Range(0, k).All(block => OverflowOf(block) <= tolerance * NodeCount);

    public bool Allows(int node, int from, int to, int account)
    {
        for (int measure = 0; measure < _measures; measure++)
        {
            if (
                _traits.WeightOf(node, measure) is > 0 and long weight
                && this[to, measure] + weight > demands.Limits[measure][to]
            )
            {
                return false;
            }
        }

        return CostOf(node, from, to) <= _accounts[account];
    }

    public void Move(int node, int from, int to, int account)
    {
        for (int measure = 0; measure < _measures; measure++)
        {
            long weight = _traits.WeightOf(node, measure);
            this[from, measure] -= weight;
            this[to, measure] += weight;
        }

        _accounts[account] -= CostOf(node, from, to);
    }

    /// <summary>Gives each lane half of the moves that may still be made.</summary>
    public void ShareOut()
    {
        _accounts[1] = _accounts[2] = _accounts[0] / 2;
        _accounts[0] %= 2;
    }

    public void Pool()
    {
        _accounts[0] += _accounts[1] + _accounts[2];
        _accounts[1] = _accounts[2] = 0;
    }

    private long CostOf(int node, int from, int to) =>
        _traits.HomeOf(node) is int home && home == from ? _traits.StakeOf(node)
        : home == to ? -_traits.StakeOf(node)
        : 0;
}
