using System.Diagnostics;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>What has to hold between two phases. Only debug builds check it, and name the phase that broke it.</summary>
internal static class Invariants
{
    /// <summary>A level has all the weight, no loop, and each edge at both ends unless a list was cut off, here or at a finer level.</summary>
    [Conditional("DEBUG")]
    public static void CheckLevel(Context context, Level level, Problem problem, string phase)
    {
        (long weight, int next) = (0, 0);
        foreach (Chunk chunk in context.ChunksOf(level))
        {
            Debug.Assert(chunk.First == next, $"{phase} left a gap between chunks.");
            next += chunk.Count;
            for (int index = 0; index < chunk.Count; index++)
            {
                weight += chunk.NodeWeights[index];
                context.HasCutLists |= chunk.TargetsOf(index).Length >= context.ChunkArcs;
            }
        }

        Debug.Assert(next == level.NodeCount && weight == problem.NodeWeight, $"{phase} lost nodes or their weight.");
        long imbalance = 0;
        level.ForEachArc(context, (node, target, arcWeight) =>
        {
            Debug.Assert(target != node && (uint)target < (uint)level.NodeCount && arcWeight > 0, $"{phase} made a faulty arc.");
            imbalance += Math.Sign(node - target) * arcWeight * HashCode.Combine(Math.Min(node, target), Math.Max(node, target));
        });
        Debug.Assert(imbalance == 0 || context.HasCutLists, $"{phase} left an edge without its reverse.");
    }

    /// <summary>Each node has a block, and the refiner's block weights are those of a recount.</summary>
    [Conditional("DEBUG")]
    public static void CheckPartition(Context context, Level level, Problem problem, Refiner refiner, string phase)
    {
        long[] weights = [.. Enumerable.Range(0, problem.BlockCount).Select(problem.Limits.OffsetOf)];
        foreach (Chunk chunk in context.ChunksOf(level))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                Debug.Assert(refiner.Blocks[chunk.First + index] < weights.Length, $"{phase} gave a node no valid block.");
                weights[refiner.Blocks[chunk.First + index]] += chunk.NodeWeights[index];
            }
        }

        Debug.Assert(refiner.Loads.Span.SequenceEqual(weights), $"{phase} lost track of the block weights.");
    }
}
