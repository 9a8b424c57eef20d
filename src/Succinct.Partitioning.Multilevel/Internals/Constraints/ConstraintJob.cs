using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>What all attempts at one call's constraints share.</summary>
internal sealed record ConstraintJob(Context Context, GraphSource Source, Level Finest, Problem Problem)
{
    public WorkBudget Work { get; } = new(Finest.ArcCount + (8L * Finest.NodeCount));

    /// <summary>An element for each node, for one user at a time.</summary>
    public int[] Buffer { get; } = new int[Finest.NodeCount];
}
