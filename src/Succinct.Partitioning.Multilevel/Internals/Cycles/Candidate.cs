using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Cycles;

/// <summary>A finished partition of the first level.</summary>
/// <param name="Blocks">The block of each node.</param>
/// <param name="Verdict">How it stands with the constraints.</param>
/// <param name="Cut">The cut of the real edges.</param>
/// <param name="Cost">The cut, with what its runs and its moved nodes cost.</param>
internal sealed record Candidate(StoredLabels Blocks, Verdict Verdict, long Cut, double Cost) : IDisposable
{
    /// <summary>Between two that keep the constraints, fewer runs or moves never make up for a larger cut.</summary>
    public bool Beats(Candidate other) =>
        Verdict.Violation != other.Verdict.Violation
            ? Verdict.Violation < other.Verdict.Violation
            : Cost < other.Cost && Cut <= other.Cut;

    public void Dispose() => Blocks.Dispose();
}
