using Succinct.Partitioning;
using Succinct.Partitioning.Multilevel.Internals.Constraints;

namespace Succinct.Tests.Multilevel;

public sealed class ConnectorTests
{
    [SeededProperty(30)]
    public void Scattered_blocks_become_one_piece_each_around_their_fixed_nodes(int seed)
    {
        var random = new Random(seed);
        const int K = 3;
        TestGraph grid = TestGraph.Grid(30, 20);
        int[] stripes = [.. Enumerable.Range(0, 600).Select(node => node / 200)];
        int[] pins = [.. stripes.Select((block, node) => node % 200 is 65 or 134 ? block : -1)];
        int[] blocks = [.. stripes.Select((block, node) => pins[node] < 0 && random.Next(3) == 0 ? random.Next(K) : block)];
        using var graph = new ImportedGraph(grid, K, new() { Connected = true, Fixed = GivenBlocks.InOrder(pins) });
        BoundaryGraph level = graph.Constrain(blocks);

        Assert.Equal(grid.PieceCount(blocks), new Components(level, withinBlocks: true).Count);
        Assert.Equal(-1, new Connector(level, graph.Constraints, isFinest: true).Run());
        Assert.Equal(K, grid.PieceCount(level.Blocks));
        Assert.All(pins.Zip(level.Blocks), node => Assert.True(node.First < 0 || node.First == node.Second));
    }
}
