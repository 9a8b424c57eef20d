using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Multilevel;

public sealed class ConstraintTests
{
    [SeededProperty(16)]
    public void Any_combination_that_can_be_met_holds_by_a_recount(int seed)
    {
        var random = new Random(seed);
        int k = random.Pick(1, 2, 5, 12);
        TestGraph graph = TestGraph.Grid(random.Pick(24, 90), random.Pick(30, 70), holes: random);

        // Stripes of equal width are connected and nearly balanced, so fixing nodes to them or starting from them can be met.
        int[] stripes = [.. Enumerable.Range(0, graph.NodeCount).Select(node => (int)((long)node * k / graph.NodeCount))];
        bool isPinned = random.Next(3) == 0;
        bool starts = random.Next(2) == 0;
        int[] pins = [.. stripes.Select(block => isPinned && random.Next(200) == 0 ? block : -1)];
        int[] start = [.. stripes.Select(block => random.Next(50) == 0 ? -1 : block)];
        double[] shares = [.. Enumerable.Range(0, k).Select(_ => isPinned ? 1.0 : random.Pick(1, 1, 1.5))];
        var options = new MultilevelOptions
        {
            Seed = seed,
            ImbalancePercent = 5,
            BlockShares = shares,
            Balance = random.Pick(Enum.GetValues<Balance>()),
            Connected = random.Next(2) == 0,
            Fixed = isPinned ? GivenBlocks.InOrder(pins) : null,
            StartFrom = starts ? GivenBlocks.InOrder(start) : null,
            MaxMovedPercent = starts ? 45 : null,
            RunCost = random.Pick(0, 0, 0.1),
        };
        PartitionResult result = MultilevelPartitioner.Partition(graph.ToNodes(), k, options);
        int[] blocks = BlocksOf(result);

        Assert.Equal(blocks, BlocksOf(MultilevelPartitioner.Partition(graph.ToNodes(), k, options with { Threads = 1 })));
        Assert.Equal((graph.CutOf(blocks), k), (result.EdgeCut, blocks.Distinct().Count()));
        AssertShared(blocks, shares, 5, node => options.Balance == Balance.Edges ? graph.Lists[node].Count : 1);
        AssertShared(blocks, shares, 5, node => options.Balance == Balance.Nodes ? 1 : graph.Lists[node].Count);
        Assert.True(pins.Zip(blocks).All(pair => pair.First < 0 || pair.First == pair.Second));
        Assert.True(!options.Connected || graph.PieceCount(blocks) == k);
        Assert.Equal(
            starts ? start.Zip(blocks).Count(pair => pair.First >= 0 && pair.First != pair.Second) : null,
            (int?)result.MovedNodeCount
        );
        Assert.InRange(result.MovedNodeCount ?? 0, 0, 0.45 * graph.NodeCount);
    }

    [Fact]
    public void On_any_graph_a_constraint_holds_or_is_refused_and_many_hold() =>
        Assert.InRange(Enumerable.Range(0, 60).Count(Holds), 12, 60);

    /// <summary>Whether a random case got a partition, which then has to keep its constraints.</summary>
    private static bool Holds(int seed)
    {
        var random = new Random(seed);
        int k = random.Pick(1, 2, 7, 40);
        var graph = TestGraph.Random(random, random.Pick(1, 6, 50, 1500), random.Next(2) == 0, random.Next(2) == 0);
        int[] pins = [.. graph.Weights.Select(_ => random.Next(30) == 0 ? random.Next(k) : -1)];
        int[] start = [.. graph.Weights.Select(_ => random.Next(k + 1))];
        var options = new MultilevelOptions
        {
            ImbalancePercent = random.Pick(0, 3, 50),
            Balance = random.Pick(Enum.GetValues<Balance>()),
            Connected = random.Next(3) == 0,
            Fixed = GivenBlocks.InOrder(pins),
            StartFrom = GivenBlocks.InOrder(start),
            MaxMovedPercent = random.Pick(40, 100),
        };
        PartitionResult? result = null;
        Exception? refusal = Record.Exception(() => result = MultilevelPartitioner.Partition(graph.ToNodes(), k, options));
        Assert.True(refusal is null or ConstraintException, $"{refusal}");
        if (result is null)
        {
            return false;
        }

        int[] blocks = BlocksOf(result);
        Assert.True(pins.Zip(blocks).All(pair => pair.First < 0 || pair.First == pair.Second));
        Assert.InRange(
            start.Zip(blocks).Count(pair => pair.First != pair.Second),
            0,
            options.MaxMovedPercent!.Value * graph.NodeCount / 100
        );
        Assert.True(!options.Connected || graph.PieceCount(blocks) == blocks.Distinct().Count());
        AssertShared(blocks, [.. Enumerable.Repeat(1.0, k)], options.ImbalancePercent, node =>
            options.Balance == Balance.Edges ? graph.Lists[node].Count : graph.Weights[node]
        );
        return true;
    }

    [SeededProperty(30)]
    public void Every_streaming_method_keeps_shares(int seed)
    {
        var random = new Random(seed);
        var graph = TestGraph.Random(random, 2000);
        double[] shares = [.. Enumerable.Range(0, random.Pick(1, 3, 9)).Select(_ => random.Pick(0.1, 1, 7))];
        StreamCpiOptions options = random.Pick(
            StreamCpiOptions.Fast,
            StreamCpiOptions.Quality,
            new() { Score = BlockScore.Ldg },
            new() { Kappa = 20, Passes = 2 },
            new() { MemoryBudget = 700 }
        ) with
        {
            BlockShares = shares,
        };
        foreach (
            PartitionResult result in new[]
            {
                StreamCpiPartitioner.Partition(graph.ToNodes(), shares.Length, options),
                RangePartitioner.Partition(graph.ToNodes(), shares.Length, options),
            }
        )
        {
            AssertShared(BlocksOf(result), shares, 3, _ => 1);
            Assert.Equal(
                Enumerable.Range(0, shares.Length).Select(block => BlocksOf(result).LongCount(own => own == block)),
                result.BlockWeights
            );
        }
    }

    [Fact]
    public void A_streaming_method_balances_edges_and_refuses_what_it_cannot_keep()
    {
        var graph = TestGraph.Grid(40, 40, holes: new Random(1));
        AssertShared(
            BlocksOf(StreamCpiPartitioner.Partition(graph.ToNodes(), 2, new() { Balance = Balance.Edges })),
            [1, 1],
            3,
            node => graph.Lists[node].Count
        );
        Assert.Contains(
            "multilevel",
            Assert
                .Throws<ArgumentException>(() =>
                    StreamCpiPartitioner.Partition(graph.ToNodes(), 2, new() { Balance = Balance.Both })
                )
                .Message
        );
        Assert.Contains(
            "multilevel",
            Assert
                .Throws<ArgumentException>(() => HashingPartitioner.Partition(graph.ToNodes(), 2, new() { BlockShares = [2, 1] }))
                .Message
        );
        Assert.Contains(
            "2 block shares for 3",
            Assert
                .Throws<ArgumentException>(() => RangePartitioner.Partition(graph.ToNodes(), 3, new() { BlockShares = [2, 1] }))
                .Message
        );
    }

    [Fact]
    public void All_weights_of_a_METIS_file_are_balanced_even_if_they_lie_apart()
    {
        var graph = TestGraph.Grid(90, 90);
        int[] phases = [.. Enumerable.Range(0, graph.NodeCount).Select(node => node / 2700)];
        string text =
            $"8100 {graph.Edges.Count()} 10 3\n"
            + string.Concat(
                graph.Lists.Select(
                    (list, node) =>
                        $"{"1 0 0,0 5 0,0 0 1".Split(',')[phases[node]]} {string.Join(' ', list.Keys.Select(other => other + 1))}\n"
                )
            );
        PartitionResult result = MultilevelPartitioner.Partition(TestGraph.Text(text), 6);
        Assert.All([0, 1, 2], phase =>
            AssertShared(BlocksOf(result), [1, 1, 1, 1, 1, 1], 3, node => phases[node] == phase ? 1 : 0)
        );
        Assert.Equal((true, 3, 0), (result.IsBalanced, result.Loads.Count, result.Warnings.Count));
        Assert.InRange(result.EdgeCut, 1, 900);
        Assert.Contains("only the first", Assert.Single(StreamCpiPartitioner.Partition(TestGraph.Text(text), 6).Warnings));
    }

    [Theory]
    [InlineData(8, 10, 22)]
    [InlineData(8, 6, 40)]
    [InlineData(8, 8, 0)]
    public void A_graph_that_gains_and_loses_ids_keeps_most_blocks(int before, int after, double percent)
    {
        (string, string)[] edges = [.. TestGraph.Grid(80, 80).Edges.Select(edge => ($"n{edge.From}", $"n{edge.To}"))];
        using var old = NodeStream.FromEdges(edges[..^60]);
        using var grown = NodeStream.FromEdges(edges.Skip(20).Reverse());
        PartitionResult first = MultilevelPartitioner.Partition(old, before, new() { ImbalancePercent = 1 });
        PartitionResult second = MultilevelPartitioner.Partition(
            grown,
            after,
            new()
            {
                ImbalancePercent = 6,
                StartFrom = GivenBlocks.Of(first),
                MaxMovedPercent = percent,
                Fixed = GivenBlocks.ById(new Dictionary<string, int> { ["n6399"] = 1 }),
            }
        );
        string[] kept =
        [
            .. Enumerable
                .Range(0, 6400)
                .Select(node => $"n{node}")
                .Where(id => old.Ids!.IndexOf(id) >= 0 && grown.Ids!.IndexOf(id) >= 0),
        ];
        Assert.Equal(kept.Count(id => first.BlockOfId(id) != second.BlockOfId(id)), second.MovedNodeCount);
        Assert.InRange(second.MovedNodeCount!.Value, 0, percent * kept.Length / 100);
        Assert.Equal((true, 1), (second.IsBalanced, second.BlockOfId("n6399")));
    }

    [Fact]
    public void Components_get_blocks_of_their_own()
    {
        var graph = new TestGraph(3003);
        foreach ((int from, int to, _) in TestGraph.Grid(50, 60).Edges)
        {
            graph.Join(from, to);
        }

        graph.Join(3000, 3001);
        Assert.Equal(
            12,
            graph.PieceCount(
                BlocksOf(MultilevelPartitioner.Partition(graph.ToNodes(), 12, new() { Connected = true, ImbalancePercent = 25 }))
            )
        );
        Assert.Contains("3 components", Refusal(graph, 2, new() { Connected = true }));
        Assert.Contains("cannot hold them", Refusal(graph, 12, new() { Connected = true }));
    }

    [Fact]
    public void What_cannot_be_met_is_refused_with_its_cause()
    {
        var graph = TestGraph.Grid(10, 10);
        var zeros = GivenBlocks.InOrder(new int[100]);
        Assert.Contains("overfill block 0", Refusal(graph, 2, new() { Fixed = zeros }));
        Assert.Contains("at least 48 of 100", Refusal(graph, 2, new() { StartFrom = zeros, MaxMovedPercent = 10 }));
        Assert.Contains(
            "one piece",
            Refusal(TestGraph.Grid(1, 4), 2, new() { Connected = true, Fixed = GivenBlocks.InOrder([0, 1, 0, 1]) })
        );
        Assert.Contains(
            "'100' is no node",
            Assert
                .Throws<InvalidDataException>(() =>
                    MultilevelPartitioner.Partition(
                        graph.ToNodes(),
                        2,
                        new() { Fixed = GivenBlocks.FromFile(TestGraph.Text("100 1\n")) }
                    )
                )
                .Message
        );
    }

    private static string Refusal(TestGraph graph, int k, MultilevelOptions options) =>
        Assert.Throws<ConstraintException>(() => MultilevelPartitioner.Partition(graph.ToNodes(), k, options)).Message;

    private static int[] BlocksOf(PartitionResult result)
    {
        int[] blocks = new int[result.NodeCount];
        result.CopyTo(0, blocks);
        return blocks;
    }

    private static void AssertShared(int[] blocks, double[] shares, double percent, Func<int, long> weightOf)
    {
        long total = Enumerable.Range(0, blocks.Length).Sum(weightOf);
        Assert.All(Enumerable.Range(0, blocks.Length).GroupBy(node => blocks[node]), block =>
            Assert.InRange(block.Sum(weightOf), 0, Math.Ceiling((100 + percent) * total * shares[block.Key] / shares.Sum() / 100))
        );
    }
}
