using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Tests.Multilevel;

public sealed class GroupSplitterTests
{
    /// <summary>Without room, groups are loaded a few at a time. With hardly any, they are sliced.</summary>
    [Theory]
    [InlineData(4 << 20, 1000)]
    [InlineData(240_000, 1000)]
    [InlineData(20_000, 2400)]
    public void Each_group_is_divided_among_its_own_blocks(int bytes, long mostCut)
    {
        const int K = 36;
        var grid = TestGraph.Grid(60, 60);
        using var graph = new ImportedGraph(grid, K);
        Labels labels = graph.LabelsOf([.. Enumerable.Range(0, 3600).Select(node => node / 600)], K);
        graph.Context.Arena.Take<byte>((int)graph.Context.Arena.Free - bytes);
        new GroupSplitter(graph.Context, new BlockGroups(graph.Problem, 6), graph.Level, labels, attempts: 1).Split();
        int[] blocks = [.. Enumerable.Range(0, 3600).Select(node => labels[node])];
        Assert.All(Enumerable.Range(0, 3600), node => Assert.Equal(node / 600, blocks[node] / 6));
        Assert.All(Enumerable.Range(0, K), block => Assert.InRange(blocks.Count(own => own == block), 90, 103));
        Assert.InRange(grid.CutOf(blocks), 600, mostCut);
    }
}
