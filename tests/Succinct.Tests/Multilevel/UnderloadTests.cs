using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.Tests.Partitioning;

namespace Succinct.Tests.Multilevel;

public sealed class UnderloadTests
{
    [SeededProperty(24)]
    public void Nodes_of_equal_weight_always_fill_each_block_to_its_least(int seed)
    {
        var random = new Random(seed);
        var graph = TestGraph.Random(random, random.Pick(1, 30, 700, 9000), edgeWeights: random.Next(2) == 0);
        int k = random.Pick(1, 2, 7, 300);
        double[] shares = [.. Enumerable.Range(0, k).Select(_ => seed % 2 == 0 ? 1.0 : random.Pick(1, 3, 40))];
        int percent = random.Pick(0, 1, 30, 100);
        PartitionResult result = MultilevelPartitioner.Partition(
            graph.ToNodes(),
            k,
            new()
            {
                UnderloadPercent = percent,
                BlockShares = shares,
                ImbalancePercent = random.Pick(0, 3, 100),
            }
        );
        int[] blocks = result.Blocks();
        Assert.Equal((true, graph.CutOf(blocks)), (result.IsBalanced, result.EdgeCut));
        Assert.All(Enumerable.Range(0, k), block =>
            Assert.InRange(
                blocks.Count(own => own == block),
                (100 - percent) * graph.NodeCount * (int)shares[block] / (100 * (int)shares.Sum()),
                int.MaxValue
            )
        );
    }

    [Fact]
    public void It_costs_little_cut()
    {
        var graph = TestGraph.Grid(53, 53);
        PartitionResult result = MultilevelPartitioner.Partition(graph.ToNodes(), 256, new() { UnderloadPercent = 30 });
        Assert.InRange(result.BlockWeights.Min(), 7, 11);
        Assert.InRange(result.EdgeCut, 1, 1.05 * MultilevelPartitioner.Partition(graph.ToNodes(), 256).EdgeCut);
    }

    [Fact]
    public void It_holds_where_nodes_are_taken_in_ranges()
    {
        using NodeStream nodes = GraphGenerator.Parse("rgg:n=600000,degree=6");
        Assert.All(
            MultilevelPartitioner.Partition(nodes, 7, new() { MemoryLimit = 5 << 20, UnderloadPercent = 0 }).BlockWeights,
            weight => Assert.InRange(weight, 600000 / 7, int.MaxValue)
        );
    }

    [Fact]
    public void Weights_that_rule_it_out_are_refused_by_name()
    {
        var graph = new TestGraph(3) { HasNodeWeights = true };
        graph.Weights[0] = 10;
        var options = new MultilevelOptions { ImbalancePercent = 100, UnderloadPercent = 10 };
        Assert.Contains(
            "UnderloadPercent",
            Assert.Throws<ConstraintException>(() => MultilevelPartitioner.Partition(graph.ToNodes(), 2, options)).Message
        );
        Assert.Equal(
            "UnderloadPercent",
            Assert.Throws<ArgumentOutOfRangeException>(() => options with { UnderloadPercent = double.NaN }).ParamName
        );
    }
}
