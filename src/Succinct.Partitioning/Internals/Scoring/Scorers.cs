using System.Runtime.CompilerServices;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Internals.Scoring;

/// <summary>
/// A score that never falls with the gain and never rises with the block's weight. Only then can most blocks go
/// unscored.
/// </summary>
internal interface IScorer<TSelf>
    where TSelf : IScorer<TSelf>
{
    /// <summary>
    /// Whether a lighter block scores more even without a gain. If not, all blocks tie for a node without placed neighbours,
    /// and giving it the previous one would fill that block with strangers.
    /// </summary>
    static abstract bool WeighsLoadWithoutGain { get; }

    static abstract TSelf For(Problem problem);

    /// <summary>The part of the score that depends only on the block's weight. It is computed when that changes.</summary>
    double LoadTerm(long blockWeight);

    double Score(double gain, double nodeWeight, double loadTerm);
}

/// <summary>0.1 + gain - c(v) · α · γ · weight^(γ-1), for γ = 1.5.</summary>
internal readonly struct FennelScorer(double penaltyFactor) : IScorer<FennelScorer>
{
    /// <summary>Not in the paper, but in the program behind its figures. It matters only where κ scales a score.</summary>
    private const double Offset = 0.1;

    public static bool WeighsLoadWithoutGain => true;

    public static FennelScorer For(Problem problem) => new(problem.PenaltyFactor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LoadTerm(long blockWeight) => penaltyFactor * Math.Sqrt(blockWeight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Score(double gain, double nodeWeight, double loadTerm) => Offset + gain - (nodeWeight * loadTerm);
}

/// <summary>gain · (1 - weight / limit).</summary>
internal readonly struct LdgScorer(long blockLimit) : IScorer<LdgScorer>
{
    public static bool WeighsLoadWithoutGain => false;

    public static LdgScorer For(Problem problem) => new(problem.BlockLimit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LoadTerm(long blockWeight) => 1 - ((double)blockWeight / Math.Max(1, blockLimit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Score(double gain, double nodeWeight, double loadTerm) => gain * loadTerm;
}
