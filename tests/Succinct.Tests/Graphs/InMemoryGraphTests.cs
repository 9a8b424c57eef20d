using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Graphs;

public sealed class InMemoryGraphTests
{
    [SeededProperty(30)]
    public void Sparse_rows_give_the_graph(int seed)
    {
        var random = new Random(seed);
        var graph = TestGraph.Random(random, random.Pick(0, 1, 5000), nodeWeights: true, edgeWeights: true);
        long end = 0;
        using var nodes = NodeStream.FromCsr(
            [0, .. graph.Lists.Select(list => end += list.Count)],
            graph.Lists.SelectMany(list => list.Keys).ToArray(),
            graph.Weights,
            [.. graph.Lists.SelectMany(list => list.Values)]
        );
        Assert.Equal(graph.ToMetis(), TestGraph.Read(nodes).ToMetis());
    }

    [Fact]
    public void A_grid_in_sparse_rows_is_cut_into_quarters()
    {
        var grid = TestGraph.Grid(60, 60);
        int end = 0;
        int[] offsets = [0, .. grid.Lists.Select(list => end += list.Count)];
        using var nodes = NodeStream.FromCsr(offsets, [.. grid.Lists.SelectMany(list => list.Keys, (_, node) => (int)node)]);
        PartitionResult result = MultilevelPartitioner.Partition(nodes, 4);
        TestContext.Current.TestOutputHelper!.WriteLine($"cut {result.EdgeCut}");
        Assert.InRange(result.EdgeCut, 100, 132);
    }

    [Theory]
    [InlineData(new int[0], new int[0], "offsets is empty")]
    [InlineData(new[] { 1, 2, 3 }, new[] { 1, 0 }, "offsets[0] is 1")]
    [InlineData(new[] { 0, 2, 1, 2 }, new[] { 1, 0 }, "offsets[2] is 1")]
    [InlineData(new[] { 0, 1, 3 }, new[] { 1, 0 }, "offsets[2] is 3")]
    [InlineData(new[] { 0, 1, 2 }, new[] { 1, 2 }, "neighbors[1] is 2")]
    [InlineData(new[] { 0, 1, 3, 3 }, new[] { 1, 0, 2 }, "neighbors[2] is one-way: node 1 lists 2")]
    public void Wrong_rows_are_refused_with_the_place(int[] offsets, int[] neighbors, string place) =>
        Assert.Contains(place, Assert.Throws<GraphFormatException>(() => NodeStream.FromCsr(offsets, neighbors)).Message);

    [Fact]
    public void Edges_are_read_as_a_list_is_and_nodes_are_found_by_their_ids()
    {
        using var names = NodeStream.FromEdges([("bo", "al"), ("al", "bo"), ("cy", "cy"), ("al", "é d")]);
        using var numbers = NodeStream.FromEdges([(7L, -5L), (long.MaxValue, 7L)]);
        Assert.Equal((4, 2, 1, 1), (names.Header.NodeCount, names.Header.EdgeCount, names.Dropped.Loops, names.Dropped.Reversed));
        Assert.Equal([0, 1, 3, -1], new[] { "bo", "al", "é d", "Al" }.Select(names.Ids!.IndexOf));
        Assert.Equal([0, 1, 2, -1, -1, -1], new[] { "-5", "7", $"{long.MaxValue}", "07", "8", "x" }.Select(numbers.Ids!.IndexOf));
        PartitionResult result = RangePartitioner.Partition(numbers, 3);
        Assert.Equal((1, 0), (result.BlockOfId(7), result.BlockOfId("-5")));
        Assert.Throws<KeyNotFoundException>(() => result.BlockOfId("8"));
        Assert.Equal(2, Assert.Throws<GraphFormatException>(() => NodeStream.FromEdges([("a", "b"), ("a", "")])).Line);
    }
}
