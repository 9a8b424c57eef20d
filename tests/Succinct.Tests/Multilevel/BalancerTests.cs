using Succinct.Partitioning;
using Succinct.Partitioning.Multilevel.Internals;
using Succinct.Partitioning.Multilevel.Internals.Constraints;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Tests.Multilevel;

/// <summary>Each starts from stripes of a grid, of which the first is far too wide.</summary>
public sealed class BalancerTests
{
    private const int K = 4;

    private static readonly TestGraph Grid = TestGraph.Grid(40, 30);
    private static readonly int[] Stripes = [.. Enumerable.Range(0, 1200).Select(node => Math.Max(0, (node / 240) - 1))];

    [Fact]
    public void The_greedy_balancer_empties_what_is_too_heavy_and_counts_the_loss()
    {
        using var graph = new ImportedGraph(Grid, K);
        Context context = graph.Context;
        var refiner = new Refiner(context, graph.Problem, Stripes.Length, 0);
        graph.LabelsOf(Stripes, K).BytesOf(0, Stripes.Length).CopyTo(refiner.Blocks.BytesOf(0, Stripes.Length));
        refiner.Start(graph.Level);
        BlockTally[] tallies = [new(context.Arena, K), new(context.Arena, K)];
        var window = new BoundaryWindow(context, graph.Level, refiner.Blocks, refiner.Boundary, tallies);
        var search = new LocalizedFm(context, window, refiner.Loads, graph.Problem.Limits, tallies);
        Assert.True(window.TryAdvance());

        long gain = search.Rebalance(graph.Problem.BlockLimit);
        int[] blocks = [.. window.States.Between(0, window.Count).ToArray().Select(state => state.Block)];
        Assert.Equal(Grid.CutOf(Stripes) - gain, Grid.CutOf(blocks));
        Assert.Equal(graph.Problem.BlockLimit, blocks.Count(block => block == 0));
        Assert.All(blocks.GroupBy(block => block), block => Assert.InRange(block.Count(), 1, graph.Problem.BlockLimit));
    }

    [Fact]
    public void The_greedy_balancer_fills_what_is_too_light()
    {
        using var graph = new ImportedGraph(Grid, K, new() { ImbalancePercent = 50, UnderloadPercent = 10 });
        var refiner = new Refiner(graph.Context, graph.Problem, Stripes.Length, 0);
        graph.LabelsOf(Stripes, K).BytesOf(0, Stripes.Length).CopyTo(refiner.Blocks.BytesOf(0, Stripes.Length));
        refiner.Start(graph.Level);
        Assert.True(refiner.IsUnderloaded);
        refiner.Refine(graph.Level, isFinest: true);
        Assert.All(Enumerable.Range(0, Stripes.Length).GroupBy(node => refiner.Blocks[node]), block =>
            Assert.InRange(block.Count(), 270, 450)
        );
    }

    [Fact]
    public void A_frugal_balancer_moves_only_the_excess()
    {
        using var graph = new ImportedGraph(Grid, K, new() { StartFrom = GivenBlocks.InOrder(Stripes), MaxMovedPercent = 100 });
        BoundaryGraph level = graph.Constrain(Stripes);
        new MultiConstraintBalancer(
            level,
            graph.Constraints,
            graph.Tracker,
            graph.Context.Random,
            new WorkBudget(0),
            isFrugal: true
        ).Run(0, 300, allowsFarMoves: true, default);
        Assert.Equal((0, 480 - 309), (graph.Tracker.Miss, level.Blocks.Zip(Stripes).Count(node => node.First != node.Second)));
    }

    [Fact]
    public void Bisection_by_poles_gives_connected_blocks_their_share_of_each_measure()
    {
        using var graph = new ImportedGraph(Grid, K, new() { Balance = Balance.Both });
        BoundaryGraph level = graph.Constrain(Stripes);
        new VoronoiBisection(level, graph.Constraints, graph.Context.Random, new WorkBudget(0), tries: 16).Run();
        Assert.InRange(Grid.PieceCount(level.Blocks), K, K + 2);
        Assert.All(Enumerable.Range(0, level.Count).GroupBy(node => level.Blocks[node]), block =>
        {
            Assert.InRange(block.Count(), 294, 306);
            Assert.InRange(block.Sum(node => Grid.Lists[node].Count) / (Grid.Edges.Count() / 2.0), 0.98, 1.02);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_multi_constraint_balancer_meets_every_limit_and_moves_no_fixed_node(bool connected)
    {
        int[] pins = [.. Stripes.Select((block, node) => node % 97 == 0 && node < 200 ? block : -1)];
        var options = new MultilevelOptions
        {
            Balance = Balance.Both,
            Connected = connected,
            Fixed = GivenBlocks.InOrder(pins),
        };
        using var graph = new ImportedGraph(Grid, K, options);
        BoundaryGraph level = graph.Constrain(Stripes);
        new MultiConstraintBalancer(level, graph.Constraints, graph.Tracker, graph.Context.Random, new WorkBudget(0)).Run(
            0,
            300,
            allowsFarMoves: true,
            default
        );

        Assert.All(Enumerable.Range(0, K), block =>
        {
            int[] members = [.. Enumerable.Range(0, level.Count).Where(node => level.Blocks[node] == block)];
            Assert.InRange(members.Length, 1, graph.Constraints.Limits[0][block]);
            Assert.InRange(members.Sum(node => Grid.Lists[node].Count), 1, graph.Constraints.Limits[1][block]);
        });
        Assert.All(pins.Zip(level.Blocks), node => Assert.True(node.First < 0 || node.First == node.Second));
        Assert.True(!connected || Grid.PieceCount(level.Blocks) == K);
    }
}
