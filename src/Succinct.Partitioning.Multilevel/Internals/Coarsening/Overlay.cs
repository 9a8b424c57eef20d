using Succinct.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Coarsening;

/// <summary>
/// Two partitions laid over each other. No cluster crosses a cut of either, so coarse levels can take parts of both.
/// </summary>
/// <remarks>
/// A node's cell is <c>| its first block | a hash of its second |</c>. The hash is short, and so hides some of the second cut. But
/// the cells then fit the memory that is planned for the result, which does not exist yet.
/// </remarks>
internal sealed class Overlay : IDisposable
{
    private const int HashBits = 2;

    private readonly Arena _arena;
    private readonly Labels _cells;

    public Overlay(Context context, int nodeCount, int k, StoredLabels first, StoredLabels second)
    {
        _arena = new Arena(((long)nodeCount * (Bits.WidthFor(k) + HashBits) / 8) + 256);
        Labels cells = _cells = new Labels(_arena, nodeCount, k << HashBits);
        foreach ((int start, int count, Labels blocks) in first.Read(context.Arena))
        {
            for (int index = 0; index < count; index++)
            {
                cells[start + index] = blocks[index] << HashBits;
            }
        }

        // Consecutive blocks tend to touch, and an odd factor gives them different hashes.
        int factor = (int)context.Random.Next() | 1;
        foreach ((int start, int count, Labels blocks) in second.Read(context.Arena))
        {
            for (int index = 0; index < count; index++)
            {
                cells[start + index] |=
                    (blocks[index] + ((blocks[index] >> HashBits) * factor >>> (32 - HashBits))) & ((1 << HashBits) - 1);
            }
        }
    }

    /// <summary>A node's block in the first partition, on the level that was contracted last.</summary>
    public int BlockOf(int node) => _cells[node] >> HashBits;

    public bool AreTogether(int node, int other) => _cells[node] == _cells[other];

    /// <summary>Takes the arcs between cells out of a loaded chunk.</summary>
    public void HideCutArcs(Chunk chunk)
    {
        Labels cells = _cells;
        Span<int> targets = chunk.Targets.Span;
        Span<long> weights = chunk.EdgeWeights.Span;
        for (int index = 0, arc = 0, kept = 0; index < chunk.Count; index++)
        {
            int cell = cells[chunk.First + index];
            for (int end = chunk.Offsets[index + 1]; arc < end; arc++)
            {
                int target = targets[arc];
                (targets[kept], weights[kept]) = (target, weights[arc]);
                kept += cells[target] == cell ? 1 : 0;
            }

            chunk.Offsets[index + 1] = kept;
        }
    }

    /// <summary>Goes on to the next level, whose nodes are the clusters in the order of the nodes that name them.</summary>
    public void Contract(NodeSet clusters, int nodeCount)
    {
        Labels cells = _cells;
        for (int node = 0, next = 0; node < nodeCount; node++)
        {
            if (clusters.Contains(node))
            {
                cells[next++] = cells[node];
            }
        }
    }

    public void Dispose() => _arena.Dispose();
}
