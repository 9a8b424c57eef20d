using Succinct.Internals;

namespace Succinct.Partitioning.Internals.Buffered;

/// <summary>Makes the next coarser level: size-limited label propagation finds clusters, and each becomes a node.</summary>
internal sealed class BufferCoarsener(BufferModel model, int nodeCapacity)
{
    /// <summary>A level that keeps more of its nodes than this is not worth its time.</summary>
    private const double LeastShrinkage = 0.75;

    /// <summary>How much of its tie to any block a node's tie to a cluster has to exceed.</summary>
    private const float Pull = 0.5f;

    /// <summary>The most that a cluster may weigh, in mean nodes of its level.</summary>
    private const double Growth = 8;

    /// <summary>The cluster of each target, named by a target. A block is its own.</summary>
    private readonly int[] _clusters = [.. Enumerable.Range(0, model.K + nodeCapacity)];
    private readonly long[] _weights = new long[nodeCapacity];
    private readonly int[] _firstMember = new int[nodeCapacity];
    private readonly int[] _nextMember = new int[nodeCapacity];

    /// <summary>Builds the level after <paramref name="depth"/>, or returns false if that is not worth it.</summary>
    /// <param name="depth">The level to coarsen.</param>
    /// <param name="mostWeight">The heaviest cluster.</param>
    /// <param name="keepsBlocks">Whether nodes have blocks, which clusters then keep to and inherit.</param>
    public bool TryCoarsen(int depth, long mostWeight, bool keepsBlocks)
    {
        BufferLevel fine = model[depth];
        if (fine.Count < 2 || (2L * fine.ArcEnd) - fine.Offsets[0] > model.ArcRoom)
        {
            return false;
        }

        double total = 0;
        for (int node = 0; node < fine.Count; node++)
        {
            (_clusters[model.K + node], _weights[node]) = (model.K + node, fine.Weights[node]);
            total += fine.Weights[node];
        }

        // Levels that shrink gently give refinement more grains to work at.
        mostWeight = (long)Math.Min(mostWeight, Math.Ceiling(Growth * total / fine.Count));
        Propagate(fine, mostWeight, keepsBlocks);
        int count = NumberClusters(fine);
        if (count > LeastShrinkage * fine.Count)
        {
            return false;
        }

        Contract(fine, model[depth + 1], count);
        return true;
    }

    /// <summary>
    /// Moves each node to the cluster with room that it has most to do with. A second sweep would not lower the cut.
    /// </summary>
    private void Propagate(BufferLevel level, long mostWeight, bool keepsBlocks)
    {
        (int k, float[] sums, int[] blocks) = (model.K, model.Sums, model.Blocks);
        for (int node = 0; node < level.Count; node++)
        {
            int touchedCount = model.Tally(level, node, _clusters);
            int own = _clusters[k + node],
                best = own;
            long weight = level.Weights[node];
            float bestSum = sums[own],
                strongestBlock = 0;
            foreach (int cluster in model.Touched.AsSpan(0, touchedCount))
            {
                float sum = Bits.At(sums, cluster);
                Bits.At(sums, cluster) = 0;
                if (cluster < k)
                {
                    strongestBlock = Scoring.Scores.Max(strongestBlock, sum);
                }
                else if (
                    sum > bestSum
                    && _weights[cluster - k] + weight <= mostWeight
                    && (!keepsBlocks || blocks[cluster] == blocks[k + node])
                )
                {
                    (best, bestSum) = (cluster, sum);
                }
            }

            // A node that belongs with a block would only drag a cluster there, or be dragged away.
            if (best != own && bestSum > Pull * strongestBlock)
            {
                _weights[own - k] -= weight;
                _weights[best - k] += weight;
                _clusters[k + node] = best;
            }
        }
    }

    /// <summary>Numbers the clusters in the order of their first members, as the level's parents, and counts them.</summary>
    private int NumberClusters(BufferLevel level)
    {
        int count = 0;
        Span<int> numbers = _firstMember.AsSpan(0, level.Count);
        numbers.Fill(-1);
        for (int node = 0; node < level.Count; node++)
        {
            ref int number = ref numbers[_clusters[model.K + node] - model.K];
            level.Parents[node] = number = number < 0 ? count++ : number;
        }

        return count;
    }

    private void Contract(BufferLevel fine, BufferLevel coarse, int count)
    {
        (int k, float[] sums, BufferArc[] arcs, int next) = (model.K, model.Sums, model.Arcs, fine.ArcEnd);
        coarse.Reserve(count);
        coarse.Count = count;
        _firstMember.AsSpan(0, count).Fill(-1);
        for (int node = fine.Count - 1; node >= 0; node--)
        {
            int parent = fine.Parents[node];
            (_nextMember[node], _firstMember[parent], _clusters[k + node]) = (_firstMember[parent], node, k + parent);
        }

        for (int parent = 0; parent < count; parent++)
        {
            (int touchedCount, long weight) = (0, 0);
            for (int node = _firstMember[parent]; node >= 0; node = _nextMember[node])
            {
                (touchedCount, weight) = (model.Tally(fine, node, _clusters, touchedCount), weight + fine.Weights[node]);
            }

            (coarse.Offsets[parent], coarse.Weights[parent], model.Blocks[k + parent]) = (
                next,
                weight,
                model.Blocks[k + _firstMember[parent]]
            );
            foreach (int target in model.Touched.AsSpan(0, touchedCount))
            {
                arcs[next] = new BufferArc(target, sums[target]);
                sums[target] = 0;
                next += target != k + parent ? 1 : 0;
            }
        }

        coarse.Offsets[count] = next;
    }
}
