using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>
/// Shares points out among 2^levels cells in a row: each stretch splits its own by a draw that is seeded with the stretch.
/// </summary>
internal readonly struct PointSplits(SeededHash hash, int levels)
{
    /// <summary>The points of the half in which a cell lies, given those of its stretch after some halvings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long First, long Count) Halve((long First, long Count) stretch, long cell, int depth)
    {
        int below = levels - depth;
        long lower = hash.Branch((1UL << depth) | (ulong)(cell >> below)).Heads(stretch.Count);
        return ((cell >> (below - 1)) & 1) == 0 ? (stretch.First, lower) : (stretch.First + lower, stretch.Count - lower);
    }
}
