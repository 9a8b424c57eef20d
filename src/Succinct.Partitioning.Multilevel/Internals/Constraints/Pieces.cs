using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Tells whether blocks are connected, in one sweep and without loading the level.</summary>
internal static class Pieces
{
    /// <summary>The pieces beyond one a block.</summary>
    public static int CountStrays(ConstraintJob job, Level level, Labels blocks)
    {
        int[] parents = job.Buffer;
        bool[] isUsed = new bool[job.Problem.BlockCount];
        for (int node = 0; node < level.NodeCount; node++)
        {
            (parents[node], isUsed[blocks[node]]) = (node, true);
        }

        int pieces = level.NodeCount;
        job.Work.Spend(level.ArcCount);
        level.ForEachArc(job.Context, (node, target, _) =>
            pieces -= target < node && blocks[node] == blocks[target] && Join(parents, node, target) ? 1 : 0
        );
        return pieces - isUsed.Count(used => used);
    }

    /// <summary>Joins two trees of a forest, and tells whether they were two. A node's parent never comes after it.</summary>
    public static bool Join(int[] parents, int node, int other)
    {
        (int one, int two) = (RootOf(parents, node), RootOf(parents, other));
        parents[Math.Max(one, two)] = Math.Min(one, two);
        return one != two;
    }

    private static int RootOf(int[] parents, int node)
    {
        while (parents[node] != node)
        {
            node = parents[node] = parents[parents[node]];
        }

        return node;
    }
}
