using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Coarsening;

/// <summary>Makes each cluster a node of the next level.</summary>
internal static class Contraction
{
    /// <summary>The least that it needs of the arena. More makes for larger buckets.</summary>
    public static long BytesFor(int chunkArcs) =>
        Math.Max((2 * LabelTally.BytesFor(chunkArcs)) + LevelAssembler.LeastBucketBytes, 2 * BucketMerger.BytesFor(chunkArcs));

    /// <summary>Numbers the clusters from 0, in place, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Number(Arena arena, Labels clusters, Overlay? overlay = null)
    {
        using Arena.Scope scope = arena.Open();
        var used = new NodeSet(arena, clusters.Count);
        for (int node = 0; node < clusters.Count; node++)
        {
            used.Add(clusters[node]);
        }

        overlay?.Contract(used, clusters.Count);
        int count = used.Number();
        Span<int> piece = stackalloc int[256];
        for (int first = 0; first < clusters.Count; first += piece.Length)
        {
            // A read straight after a write to the same word would stall.
            piece = piece[..Math.Min(piece.Length, clusters.Count - first)];
            for (int index = 0; index < piece.Length; index++)
            {
                piece[index] = used.Rank(clusters[first + index]);
            }

            for (int index = 0; index < piece.Length; index++)
            {
                clusters[first + index] = piece[index];
            }
        }

        return count;
    }

    /// <summary>Deals each node's arcs into other clusters to its own cluster.</summary>
    public static LevelAssembler Distribute(Context context, Level fine, Labels parents, int count)
    {
        LabelTally[] tallies = [new(context.Arena, context.ChunkArcs), new(context.Arena, context.ChunkArcs)];
        var assembler = new LevelAssembler(context, count, fine.ArcCount, laneCount: 2);
        context.Sweep(fine, lane => Distribute(lane, parents, tallies[lane.Number], assembler[lane.Number]));
        assembler.EndDistributing();
        return assembler;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(Lane lane, Labels parents, LabelTally tally, Buckets buckets)
    {
        Chunk chunk = lane.Chunk;
        Span<int> all = chunk.Targets.Between(0, chunk.ArcCount);
        parents.Gather(all, all);
        for (int index = 0; index < chunk.Count; index++)
        {
            int parent = parents[chunk.First + index];
            Span<int> targets = chunk.TargetsOf(index);
            Span<long> weights = chunk.WeightsOf(index);
            tally.Start(targets.Length);
            tally.AddAll(targets, weights);
            int kept = 0;
            for (int entry = 0; entry < tally.Count; entry++)
            {
                (int target, weights[kept]) = tally.Take(entry);
                targets[kept] = target;
                kept += target != parent ? 1 : 0;
            }

            buckets.Add(parent, chunk.NodeWeights[index], targets[..kept], weights[..kept]);
        }
    }
}
