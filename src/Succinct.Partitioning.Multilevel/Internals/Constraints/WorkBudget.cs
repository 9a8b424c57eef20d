namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>How much longer constraints may be worked on. It counts arcs looked at, and not time, so that results repeat.</summary>
/// <param name="size">
/// The arcs of the graph, and several for each node. A call without constraints takes time in proportion.
/// </param>
internal sealed class WorkBudget(long size)
{
    /// <summary>What a small graph gets in any case.</summary>
    private const long Least = 30_000_000;

    private const int PerSize = 32;

    /// <summary>What coarsening and refining count for, in sizes.</summary>
    private const int PerCycle = 3;

    private long _granted = Least + (PerSize * size);

    public long Left { get; private set; } = Least + (PerSize * size);

    public bool IsSpent => Left <= 0;

    /// <summary>Whether the graph is so small that further attempts take no time to speak of.</summary>
    public bool IsSmall => PerSize * size <= 2 * Least;

    public bool IsHalfSpent => Left <= _granted / 2;

    /// <summary>
    /// Whether a violation has fallen so far that the work goes on, though none is left. That cannot happen often.
    /// </summary>
    public static bool IsProgress(double before, double after) => after < 0.75 * before;

    public void Spend(long arcs) => Left -= arcs;

    public void SpendCycle() => Spend(PerCycle * size);

    /// <summary>Starts again with a share of the first amount.</summary>
    public void Restart(double share) => Left = _granted = (long)(share * (Least + (PerSize * size)));
}
