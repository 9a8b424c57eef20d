using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Cycles;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Tests.Partitioning;

namespace Succinct.Tests.Multilevel;

public sealed class EffortTests
{
    [SeededProperty(12)]
    public void More_effort_never_cuts_more_and_repeats_on_one_thread(int seed)
    {
        var random = new Random(seed);
        var graph = TestGraph.Random(random, random.Pick(0, 2, 60, 5000), edgeWeights: random.Next(2) == 0);
        int k = random.Pick(1, 3, 20, 300);
        var options = new MultilevelOptions { Seed = seed, RunCost = random.Pick(0, 0, 0.1) };
        PartitionResult[] results =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(effort => MultilevelPartitioner.Partition(graph.ToNodes(), k, options with { Effort = effort })),
        ];
        results[^1].AssertFiguresHold(graph);
        Assert.True(results[^1].IsBalanced);
        Assert.Equal(results.Select(result => result.EdgeCut).OrderDescending(), results.Select(result => result.EdgeCut));
        Assert.Equal(
            results[^1].Blocks(),
            MultilevelPartitioner.Partition(graph.ToNodes(), k, options with { Effort = 3, Threads = 1 }).Blocks()
        );
    }

    [SeededProperty(6)]
    public void Effort_keeps_every_constraint(int seed)
    {
        var planted = new PlantedCase(seed, new Random(seed).GetItems(Enum.GetValues<PlantedCase.Kind>(), 2));
        MultilevelOptions options = planted.Options with { Effort = 3, Threads = 1 };
        PartitionResult result = planted.Partition(options);
        Assert.Empty(planted.FaultsOf(result, options));
        Assert.InRange(result.EdgeCut, 1, planted.Partition(options with { Effort = 1 }).EdgeCut);
    }

    [Fact]
    public void Effort_works_on_ranges_within_a_small_limit()
    {
        using NodeStream nodes = GraphGenerator.Parse("rgg:n=600000,degree=8");
        var options = new MultilevelOptions { MemoryLimit = 5 << 20 };
        PartitionResult result = MultilevelPartitioner.Partition(nodes, 16, options with { Effort = 2 });
        Assert.InRange(result.EdgeCut, 1, MultilevelPartitioner.Partition(nodes, 16, options).EdgeCut - 1);
        using var saved = new MemoryStream();
        result.Save(saved);
        saved.Position = 0;
        Assert.Equal(result.EdgeCut, PartitionEvaluator.Evaluate(nodes, saved).EdgeCut);
    }

    [Fact]
    public void The_levels_of_an_overlay_keep_the_cut_of_its_first_partition()
    {
        var grid = TestGraph.Grid(60, 60);
        int[] rows = [.. Enumerable.Range(0, 3600).Select(node => node / 900)];
        using var graph = new ImportedGraph(grid, 4);
        using var first = new StoredLabels(graph.Context.Storage, graph.LabelsOf(rows, 4), 3600);
        using var second = new StoredLabels(
            graph.Context.Storage,
            graph.LabelsOf([.. Enumerable.Range(0, 3600).Select(node => node % 60 / 15)], 4),
            3600
        );
        using var overlay = new Overlay(graph.Context, 3600, 4, first, second);
        using var levels = new Hierarchy(graph.Level, new Coarsener(graph.Context, graph.Problem, int.MaxValue, overlay));
        long ends = 0;
        levels.Coarsest.ForEachArc(graph.Context, (node, target, weight) =>
            ends += overlay.BlockOf(node) == overlay.BlockOf(target) ? 0 : weight
        );
        Assert.InRange(levels.Coarsest.NodeCount, 16, 64);
        Assert.Equal(2 * grid.CutOf(rows), ends);
    }

    [Fact]
    public void An_effort_below_1_is_refused() =>
        Assert.Equal("Effort", Assert.Throws<ArgumentOutOfRangeException>(() => new MultilevelOptions { Effort = 0 }).ParamName);
}
