namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>How a finished partition stands with the constraints.</summary>
/// <param name="Violation">By about how many nodes it misses them.</param>
/// <param name="MovedShare">The share of the nodes that have left the block that they started from.</param>
internal readonly record struct Verdict(double Violation, double MovedShare = 0)
{
    public bool IsFeasible => Violation == 0;
}
