using System.Text.RegularExpressions;
using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.Partitioning.Multilevel.Internals;
using Succinct.Tests.Partitioning;

namespace Succinct.Tests.Multilevel;

public sealed class MultilevelPartitionerTests
{
    [SeededProperty(60)]
    public void Is_balanced_and_counts_its_cut_the_same_on_one_thread_and_two(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(1, 2, 30, 500, 9000), random.Next(3) == 0, random.Next(3) == 0);
        int k = random.Pick(1, 2, 3, 17, 256, Math.Max(1, graph.NodeCount - 1), graph.NodeCount, graph.NodeCount + 3);
        var options = new MultilevelOptions
        {
            Seed = seed,
            ImbalancePercent = random.Pick(0, 3, 3, 500),
            RunCost = random.Pick(0, 0, 0.05, 1e40),
        };
        PartitionResult result = Partition(graph, k, options);
        result.AssertFiguresHold(graph);
        Assert.True(result.IsBalanced || !PacksHeaviestFirst(graph.Weights, k, result.BlockLimit));
        Assert.Equal(result.Blocks(), Partition(graph, k, options with { Threads = 1 }).Blocks());
    }

    [SeededProperty(100)]
    public void Balances_uneven_weights_wherever_packing_the_heaviest_first_does(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(12, 40, 300), nodeWeights: true);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            graph.Weights[node] = (long)Math.Pow(random.Pick(30, 1e4, 1e12), random.NextDouble());
        }

        int k = random.Pick(2, 3, 5, 11);
        PartitionResult result = Partition(graph, k, new() { ImbalancePercent = random.Pick(0, 1, 3) });
        result.AssertFiguresHold(graph);
        Assert.True(result.IsBalanced || !PacksHeaviestFirst(graph.Weights, k, result.BlockLimit));
    }

    /// <summary>The arena throws where a phase takes more than the plan gave it, so finishing shows that the limit held.</summary>
    [SeededProperty(12)]
    public void Works_within_any_limit_from_the_minimum_that_it_names(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(50, 20_000, 40_000), random.Next(2) == 0, random.Next(2) == 0);
        int k = random.Pick(2, 64, 1500);
        var options = new MultilevelOptions
        {
            MemoryLimit = 0,
            ImbalancePercent = random.Pick(0, 3),
            RunCost = random.Pick(0, 0.5),
        };
        long minimum = MinimumFor(graph, k, options);
        Assert.Throws<ArgumentException>(() => Partition(graph, k, options with { MemoryLimit = minimum - 1 }));

        long limit = minimum + random.Pick(0, 0, 50_000, 3_000_000);
        MemoryPlan plan = MemoryPlan.For(graph.Header.NodeCount, k, limit);
        using var pipe = new TrickleStream(TestGraph.Text(graph.ToMetis()).ToArray(), 1 << 16);
        PartitionResult result = MultilevelPartitioner.Partition(pipe, k, options with { MemoryLimit = limit });
        result.AssertFiguresHold(graph);
        Assert.True(result.IsBalanced || !PacksHeaviestFirst(graph.Weights, k, result.BlockLimit));
        Assert.InRange(plan.ArenaBytes + plan.CopyBytes + result.StoreBytes, 0, limit - (2 << 20));
    }

    [Fact]
    public void Starts_from_ranges_where_a_label_a_node_does_not_fit_and_beats_Range()
    {
        using NodeStream nodes = GraphGenerator.Parse("rgg:n=1048576,degree=16");
        const long Limit = 5 << 20;
        Assert.InRange(MemoryPlan.For(nodes.Header.NodeCount, 32, Limit).RangeShift, 1, 8);
        PartitionResult result = MultilevelPartitioner.Partition(nodes, 32, new() { MemoryLimit = Limit });
        Assert.True(result.IsBalanced);
        Assert.InRange(result.EdgeCut, 0, 0.8 * RangePartitioner.Partition(nodes, 32).EdgeCut);
        using var saved = new MemoryStream();
        result.Save(saved);
        saved.Position = 0;
        Assert.Equal(result.EdgeCut, PartitionEvaluator.Evaluate(nodes, saved).EdgeCut);
    }

    [Fact]
    public void Memory_beyond_the_default_and_the_threads_never_change_the_partition()
    {
        using NodeStream nodes = GraphGenerator.Parse("ba:n=60000,degree=12");
        Assert.Equal(
            MultilevelPartitioner.Partition(nodes, 12).Blocks(),
            MultilevelPartitioner.Partition(nodes, 12, new() { MemoryLimit = 1L << 40, Threads = 1 }).Blocks()
        );
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(70_000, 7)]
    public void Divides_isolated_nodes_and_stars(int nodeCount, int k)
    {
        var graph = new TestGraph(nodeCount);
        Partition(graph, k).AssertFiguresHold(graph);
        for (int leaf = 1; leaf < nodeCount; leaf++)
        {
            graph.Join(0, leaf);
        }

        PartitionResult star = Partition(graph, k);
        star.AssertFiguresHold(graph);
        Assert.InRange(star.EdgeCut, 0, nodeCount - (nodeCount / k * 0.95));
    }

    [Fact]
    public void Cuts_nothing_where_the_components_fit_the_blocks()
    {
        var graph = new TestGraph(8000);
        for (int node = 8; node < graph.NodeCount; node++)
        {
            graph.Join(node, node - 8);
        }

        Assert.Equal(0, Partition(graph, 8).EdgeCut);
    }

    [Fact]
    public void A_node_heavier_than_a_block_is_left_alone_and_the_rest_is_balanced()
    {
        TestGraph graph = TestGraph.Random(new Random(1), 300, nodeWeights: true);
        graph.Weights[77] = graph.Weights.Sum();
        PartitionResult result = Partition(graph, 4);
        Assert.False(result.IsBalanced);
        Assert.Equal(graph.Weights[77], result.HeaviestBlockWeight);
        Assert.Single(result.BlockWeights, weight => weight > result.BlockLimit);
    }

    [Fact]
    public void Counts_weights_near_the_limit_exactly()
    {
        var graph = new TestGraph(6000) { HasEdgeWeights = true, HasNodeWeights = true };
        for (int node = 1; node < graph.NodeCount; node++)
        {
            graph.Join(node, node - 1, node % 100 == 0 ? node : (1L << 48) + node);
            graph.Weights[node] = (1L << 48) - node;
        }

        PartitionResult result = Partition(graph, 3, new() { RunCost = 0.1 });
        result.AssertFiguresHold(graph);
        Assert.InRange(result.EdgeCut, 1, 1 << 20);
    }

    [Fact]
    public void Refuses_a_stream_that_lists_an_edge_at_one_end_only()
    {
        var graph = new TestGraph(3);
        graph.Lists[2][0] = 1;
        Assert.Contains("not symmetric", Assert.Throws<GraphFormatException>(() => Partition(graph, 2)).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Reports_rising_progress_and_stops_when_cancelled(int effort)
    {
        using NodeStream nodes = GraphGenerator.Parse("rgg:n=50000,degree=8");
        List<double> fractions = [];
        MultilevelPartitioner.Partition(
            nodes,
            4,
            new() { Effort = effort },
            new Listener(progress => fractions.Add(progress.Fraction))
        );
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(1, fractions[^1]);
        Assert.InRange(fractions.Zip(fractions.Skip(1), (before, after) => after - before).Max(), 0, 0.5 / effort);

        using var cancellation = new CancellationTokenSource();
        var listener = new Listener(progress =>
        {
            if (progress.Fraction > 0.4)
            {
                cancellation.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(() =>
            MultilevelPartitioner.Partition(nodes, 4, null, listener, cancellation.Token)
        );
    }

    [Fact]
    public void Names_a_temporary_folder_that_takes_no_files()
    {
        using var folder = new TempFolder();
        using NodeStream nodes = GraphGenerator.Parse("ba:n=200000,degree=16");
        var options = new MultilevelOptions { Input = new() { TempFolder = folder["absent"] } };
        Assert.Contains(
            folder["absent"],
            Assert.Throws<IOException>(() => MultilevelPartitioner.Partition(nodes, 4, options)).Message
        );
        Assert.Empty(folder.Names);
    }

    private static PartitionResult Partition(TestGraph graph, int k, MultilevelOptions? options = null)
    {
        using NodeStream nodes = graph.ToNodes();
        return MultilevelPartitioner.Partition(nodes, k, options);
    }

    private static long MinimumFor(TestGraph graph, int k, MultilevelOptions options) =>
        long.Parse(
            Regex
                .Match(Assert.Throws<ArgumentException>(() => Partition(graph, k, options)).Message, @"minimum is (\d+)")
                .Groups[1]
                .Value,
            null
        );

    private static bool PacksHeaviestFirst(long[] weights, int k, long limit)
    {
        var loads = new PriorityQueue<long, long>(Enumerable.Repeat((0L, 0L), k));
        foreach (long weight in weights.OrderDescending())
        {
            long load = loads.Dequeue() + weight;
            loads.Enqueue(load, load);
        }

        return loads.UnorderedItems.All(block => block.Element <= limit);
    }

    private sealed class Listener(Action<PartitionProgress> hear) : IProgress<PartitionProgress>
    {
        public void Report(PartitionProgress value) => hear(value);
    }
}
