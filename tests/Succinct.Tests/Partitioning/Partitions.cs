using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

internal static class Partitions
{
    public static int[] Blocks(this PartitionResult result)
    {
        int[] blocks = new int[result.NodeCount];
        result.CopyTo(0, blocks);
        return blocks;
    }

    public static int Push(this TestGraph graph, IncrementalPartitioner partitioner, int node) =>
        partitioner.Assign(
            [.. graph.Lists[node].Keys],
            graph.Weights[node],
            graph.HasEdgeWeights ? [.. graph.Lists[node].Values] : []
        );

    /// <summary>Recomputes every figure of a result from its blocks.</summary>
    public static void AssertFiguresHold(this PartitionResult result, TestGraph graph)
    {
        int[] blocks = result.Blocks();
        long[] weights = new long[result.BlockCount];
        for (int node = 0; node < blocks.Length; node++)
        {
            weights[result.BlockOf(node)] += graph.Weights[node];
        }

        Assert.Equal(
            (graph.NodeCount, graph.Edges.Count(), graph.CutOf(blocks)),
            ((int)result.NodeCount, (int)result.EdgeCount, result.EdgeCut)
        );
        Assert.Equal(weights, result.BlockWeights);
        Assert.Equal(blocks.Where((block, node) => node == 0 || block != blocks[node - 1]).Count(), result.RunCount);
        Assert.True(result.IsBalanced || graph.HasNodeWeights);
        Assert.True(graph.NodeCount < result.BlockCount || blocks.Distinct().Count() == result.BlockCount);
    }
}
