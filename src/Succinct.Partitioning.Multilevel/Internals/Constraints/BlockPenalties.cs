using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>
/// A block's penalty is the square of what it has beyond a target a little under its limit, or lacks of one above its least.
/// </summary>
internal sealed class BlockPenalties
{
    private readonly ConstraintSet _constraints;
    private readonly ConstraintTracker _tracker;
    private readonly int _measures;
    private readonly (double Low, double High, double Factor)[] _targets;

    /// <param name="constraints">The limits.</param>
    /// <param name="tracker">The loads.</param>
    /// <param name="headroom">The share of the way from a limit to the fair load at which the target lies.</param>
    public BlockPenalties(ConstraintSet constraints, ConstraintTracker tracker, double headroom)
    {
        (_constraints, _tracker, _measures) = (constraints, tracker, constraints.Measures.Count);
        int k = constraints.Limits[0].Count;
        _targets = new (double, double, double)[k * _measures];
        for (int measure = 0; measure < _measures; measure++)
        {
            BlockLimits limits = constraints.Limits[measure];
            double fair = constraints.Totals[measure] / Math.Max(1, limits.SumOf(0, k));
            double unit = Math.Max(1, constraints.Totals[measure]);
            for (int block = 0; block < k; block++)
            {
                (long least, long limit) = (limits.LeastOf(block), limits[block]);
                _targets[(block * _measures) + measure] = (
                    least + (headroom * Math.Min(0.05 * least, (fair * limit) - least)),
                    limit * (1 - (headroom * Math.Min(0.05, 1 - fair))),
                    1 / (unit * unit)
                );
            }
        }
    }

    public double Of(int block)
    {
        double penalty = 0;
        for (int measure = 0; measure < _measures; measure++)
        {
            (double low, double high, double factor) = _targets[(block * _measures) + measure];
            long load = _tracker[block, measure];
            double excess =
                load > high ? load - high
                : load < low ? low - load
                : 0;
            penalty += factor * excess * excess;
        }

        return penalty;
    }

    /// <summary>Raises the penalty of what is still missed, which pushes the excess on until it finds room.</summary>
    public void Raise(double factor)
    {
        for (int place = 0; place < _targets.Length; place++)
        {
            (int block, BlockLimits limits) = (place / _measures, _constraints.Limits[place % _measures]);
            long load = _tracker[block, place % _measures];
            _targets[place].Factor *= load > limits[block] || load < limits.LeastOf(block) ? factor : 1;
        }
    }
}
