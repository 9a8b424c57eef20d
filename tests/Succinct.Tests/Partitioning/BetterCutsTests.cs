using System.Globalization;
using System.Text.RegularExpressions;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

/// <summary>The run cost, the buffer, restreaming and the memory budget, alone and together.</summary>
public sealed class BetterCutsTests
{
    [SeededProperty(250)]
    public void The_store_keeps_its_budget_and_the_partition_its_balance(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(1, 7, 300, 300, 3000), random.Next(4) == 0, random.Next(4) == 0);
        int k = random.Pick(1, 2, 5, 64, 299);
        StreamCpiOptions options = RandomOptions(random);
        long minimum = MinimumBudget(graph, k, options);
        long budget = minimum + random.Pick(0, 10, 100, 1000, 30_000);
        PartitionResult result = StreamCpiPartitioner.Partition(graph.ToNodes(), k, options with { MemoryBudget = budget });
        Assert.InRange(result.StoreBytes, 1, budget);
        result.AssertFiguresHold(graph);
        Assert.True(result.IsBalanced || result.BlockLimit - (graph.Weights.Sum() / k) < graph.Weights.Max());
        Assert.Throws<ArgumentException>(() =>
            StreamCpiPartitioner.Partition(graph.ToNodes(), k, options with { MemoryBudget = minimum - 1 })
        );
    }

    [SeededProperty(12)]
    public void Large_graphs_give_one_partition_whatever_the_batches_threads_and_store(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, 50_000, random.Next(4) == 0, random.Next(4) == 0);
        StreamCpiOptions options = RandomOptions(random) with { MemoryBudget = random.Pick<long?>(null, 3000, 30_000) };
        PartitionResult result = StreamCpiPartitioner.Partition(graph.ToNodes(), 9, options with { Threads = 1 });
        result.AssertFiguresHold(graph);

        options = options.MemoryBudget is null
            ? options with
            {
                Store = random.Pick(Enum.GetValues<BlockStore>()),
                BatchSize = 9000,
            }
            : options;
        Assert.True(
            result.Blocks().SequenceEqual(StreamCpiPartitioner.Partition(TestGraph.Text(graph.ToMetis()), 9, options).Blocks())
        );
    }

    [SeededProperty(30)]
    public void A_budget_above_the_worst_case_changes_nothing(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, 2000);
        StreamCpiOptions options = RandomOptions(random);
        long worstCase = Math.Min(2, options.Passes) * (long)((2000 * (4 + 1.25) / 8) + 16_001);
        PartitionResult free = StreamCpiPartitioner.Partition(graph.ToNodes(), 16, options);
        PartitionResult capped = StreamCpiPartitioner.Partition(graph.ToNodes(), 16, options with { MemoryBudget = worstCase });
        Assert.Equal(free.Blocks(), capped.Blocks());
        Assert.Equal(free.StoreBytes, capped.StoreBytes);
    }

    [SeededProperty(30)]
    public void More_passes_never_cut_more(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, 1500);
        StreamCpiOptions options = RandomOptions(random);
        long[] cuts =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(passes => StreamCpiPartitioner.Partition(graph.ToNodes(), 8, options with { Passes = passes }).EdgeCut),
        ];
        Assert.Equal(cuts.OrderDescending(), cuts);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_graph_without_edges_or_nodes_works_in_every_mode(int nodes) =>
        Assert.All(
            [StreamCpiOptions.Quality with { Passes = 2 }, new() { MemoryBudget = 500 }, new() { Store = BlockStore.External }],
            (StreamCpiOptions options) =>
                StreamCpiPartitioner.Partition(new TestGraph(nodes).ToNodes(), 2, options).AssertFiguresHold(new TestGraph(nodes))
        );

    [Fact]
    public void A_hub_larger_than_the_buffer_is_taken_alone()
    {
        var graph = new TestGraph(20_000);
        Enumerable.Range(0, 20_000).ToList().ForEach(node => graph.Join(node, 15_000));
        StreamCpiPartitioner.Partition(graph.ToNodes(), 3, new() { BufferSize = 16, Passes = 2 }).AssertFiguresHold(graph);
    }

    [Fact]
    public void Passes_over_a_pipe_are_refused_before_its_body_is_read()
    {
        var pipe = new TrickleStream(TestGraph.Text(TestGraph.Random(new Random(1), 50_000).ToMetis()).ToArray(), 1000);
        Assert.Contains(
            "read again",
            Assert.Throws<NotSupportedException>(() => StreamCpiPartitioner.Partition(pipe, 2, new() { Passes = 2 })).Message
        );
        Assert.InRange(pipe.Delivered, 1, 100_000);
    }

    [Fact]
    public void Pushing_takes_a_budget_but_no_buffer()
    {
        TestGraph graph = TestGraph.Random(new Random(2), 5000);
        var options = new StreamCpiOptions { MemoryBudget = 900 };
        var partitioner = new IncrementalPartitioner(graph.Header, 4, options);
        Assert.Equal(
            StreamCpiPartitioner.Partition(graph.ToNodes(), 4, options).Blocks(),
            graph.Lists.Select(list => partitioner.Assign([.. list.Keys]))
        );
        Assert.Throws<ArgumentException>(() => new IncrementalPartitioner(new GraphHeader(2, 1), 2, StreamCpiOptions.Quality));
    }

    private static StreamCpiOptions RandomOptions(Random random) =>
        new()
        {
            Kappa = random.Pick(1, 1, 1, 20),
            RunCost = random.Pick(0, 0, 0.05, 1, 1e300),
            BufferSize = random.Pick(0, 0, 0, 2, 50, 1000, int.MaxValue),
            Passes = random.Pick(1, 1, 3),
            ImbalancePercent = random.Pick(0, 3, 3, 100),
        };

    private static long MinimumBudget(TestGraph graph, int k, StreamCpiOptions options)
    {
        string message = Assert
            .Throws<ArgumentException>(() =>
                StreamCpiPartitioner.Partition(graph.ToNodes(), k, options with { MemoryBudget = 0 })
            )
            .Message;
        return long.Parse(Regex.Match(message, "minimum is ([0-9]+) bytes").Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
