using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class GrowingTests(ITestOutputHelper output)
{
    [Fact]
    public void Expecting_a_hundredth_of_the_nodes_keeps_the_limit_and_cuts_little_more()
    {
        List<double> ratios = [];
        foreach (Dictionary<string, string> row in Repository.SharedTable("graphs/reference.tsv"))
        {
            using FileStream file = File.OpenRead(Repository.Shared($"graphs/{row["graph"]}.graph.gz"));
            using NodeStream nodes = GraphReader.Open(file);
            (int k, long expected) = ((int)row.Number("k"), nodes.Header.NodeCount / 100);
            var growing = IncrementalPartitioner.Growing(k, expected);
            long[] sizes = new long[k];
            for (var batch = new NodeBatch(); nodes.Read(batch);)
            {
                for (int i = 0; i < batch.Count; i++)
                {
                    long size = ++sizes[growing.Assign(batch.GetNeighbors(i))];
                    Assert.True(size <= ((103 * Math.Max(growing.AssignedCount, expected)) + (100 * k) - 1) / (100 * k));
                }
            }

            ratios.Add((double)growing.Complete().EdgeCut / StreamCpiPartitioner.Partition(nodes, k).EdgeCut);
        }

        double mean = Math.Exp(ratios.Average(Math.Log));
        output.WriteLine($"{mean:F3}: {string.Join(' ', ratios.Select(ratio => $"{ratio:F2}"))}");
        Assert.InRange(mean, 0, 1.25);
    }

    [SeededProperty]
    public void It_can_be_completed_after_any_node_with_figures_that_hold(int seed)
    {
        var random = new Random(seed);
        var graph = TestGraph.Random(random, random.Next(1, 3000), random.Next(2) == 0, random.Next(2) == 0);
        (int k, long expected) = (random.Pick(1, 2, 7, 300), random.Pick(0, 10, 10_000));
        var growing = IncrementalPartitioner.Growing(
            k,
            expected,
            new StreamCpiOptions { ImbalancePercent = 0, Kappa = random.Pick(1, 20) }
        );
        long[] weights = new long[k];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            long limit = (Math.Max(weights.Sum() + graph.Weights[node], expected) + k - 1) / k;
            bool hasRoom = weights.Min() + graph.Weights[node] <= limit;
            Assert.True((weights[graph.Push(growing, node)] += graph.Weights[node]) <= limit || !hasRoom);
        }

        PartitionResult result = growing.Complete();
        Assert.Equal(weights, result.BlockWeights);
        Assert.Equal((graph.NodeCount, graph.CutOf(result.Blocks())), (result.NodeCount, result.EdgeCut));
        Assert.Equal((Math.Max(weights.Sum(), expected) + k - 1) / k, result.BlockLimit);
        Assert.Throws<InvalidOperationException>(() => growing.Assign([]));
    }

    [Fact]
    public void Going_on_from_an_offline_partition_cuts_far_less_than_staying_live()
    {
        List<double> ratios = [];
        foreach (string name in Repository.SharedTable("graphs/reference.tsv").Select(row => row["graph"]).Distinct())
        {
            long[][] graph = ListsOf(name);
            int known = graph.Length * 4 / 5;
            long[][] first = [.. graph.Take(known).Select(list => Array.FindAll(list, neighbor => neighbor < known))];
            long[] offsets = new long[known + 1];
            for (int node = 0; node < known; node++)
            {
                offsets[node + 1] = offsets[node] + first[node].Length;
            }

            PartitionResult offline = MultilevelPartitioner.Partition(
                NodeStream.FromCsr(offsets, [.. first.SelectMany(list => list)], (long[]?)null),
                16
            );
            PartitionResult both = Finish(IncrementalPartitioner.GrowingFrom(offline, graph.Length), graph);
            Assert.True(both.IsBalanced, name);
            ratios.Add((double)both.EdgeCut / Finish(IncrementalPartitioner.Growing(16, graph.Length), graph).EdgeCut);
        }

        double mean = Math.Exp(ratios.Average(Math.Log));
        output.WriteLine($"{mean:F3}: {string.Join(' ', ratios.Select(ratio => $"{ratio:F2}"))}");
        Assert.InRange(mean, 0, 0.45);
    }

    [SeededProperty]
    public void It_goes_on_from_any_result_with_figures_that_hold_at_every_moment(int seed)
    {
        var random = new Random(seed);
        using var folder = new TempFolder();
        var graph = TestGraph.Random(random, random.Next(1, 2000), random.Next(2) == 0, random.Next(2) == 0);
        int k = random.Pick(1, 2, 7, 300);
        PartitionResult offline = random.Next(3) switch
        {
            0 => HashingPartitioner.Partition(graph.ToNodes(), k),
            1 => FennelPartitioner.Partition(graph.ToNodes(), k),
            _ => MultilevelPartitioner.Partition(graph.ToNodes(), k),
        };
        var live = IncrementalPartitioner.GrowingFrom(offline, random.Pick(0, 10_000));
        List<int> blocks = [.. offline.Blocks()];
        long[] weights = [.. offline.BlockWeights];
        long cut = offline.EdgeCut;
        int savedAt = random.Next(20);
        for (int step = 0; step < 20; step++)
        {
            if (step == savedAt)
            {
                live.Save(folder["state"]);
                live = IncrementalPartitioner.Load(folder["state"]);
            }

            Assert.Equal(weights, live.BlockWeights);
            Assert.Equal((blocks.Count, cut), (live.AssignedCount, live.EdgeCut));
            int neighbor = random.Next(blocks.Count);
            blocks.Add(live.Assign([neighbor], weight: 2, edgeWeights: [3]));
            weights[blocks[^1]] += 2;
            cut += blocks[^1] == blocks[neighbor] ? 0 : 3;
        }

        PartitionResult result = live.Complete();
        Assert.Equal(blocks, result.Blocks());
        Assert.Equal((offline.EdgeCount + 20, cut), (result.EdgeCount, result.EdgeCut));
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(1_000_000, 1, 1)]
    [InlineData(1_000_000_000, 1, 20)]
    [InlineData(1_000_000_000, 1000, 1)]
    public void Nodes_without_edges_are_spread_in_stretches(long expected, long weight, double kappa)
    {
        var growing = IncrementalPartitioner.Growing(16, expected, new StreamCpiOptions { Kappa = kappa });
        for (int count = 1; count <= 200_000; count++)
        {
            growing.Assign([], weight);
            Assert.True(count < 20_000 || growing.BlockWeights.Max() <= 1.2 * weight * count / 16);
        }

        Assert.InRange(growing.Complete().RunCount, 16, expected == 0 ? 4000 : 600);
    }

    [Fact]
    public void Neighbours_that_never_come_are_named_also_after_a_restart()
    {
        var growing = IncrementalPartitioner.Growing(2, 10);
        growing.Assign([1]);
        growing.Assign([0, 4711]);
        using var saved = new MemoryStream();
        growing.Save(saved);
        saved.Position = 0;
        Assert.Contains("up to 4711", Assert.Single(IncrementalPartitioner.Load(saved).Complete().Warnings));
    }

    [Fact]
    public void What_needs_the_size_of_the_graph_is_refused() =>
        Assert.Throws<ArgumentException>(() =>
            IncrementalPartitioner.Growing(2, 10, new StreamCpiOptions { MemoryBudget = 1 << 20 })
        );

    private static long[][] ListsOf(string name)
    {
        using FileStream file = File.OpenRead(Repository.Shared($"graphs/{name}.graph.gz"));
        using NodeStream nodes = GraphReader.Open(file);
        List<long[]> lists = [];
        var batch = new NodeBatch();
        while (nodes.Read(batch))
        {
            lists.AddRange(Enumerable.Range(0, batch.Count).Select(index => batch.GetNeighbors(index).ToArray()));
        }

        return [.. lists];
    }

    private static PartitionResult Finish(IncrementalPartitioner partitioner, long[][] graph)
    {
        while (partitioner.AssignedCount < graph.Length)
        {
            partitioner.Assign(graph[partitioner.AssignedCount]);
        }

        return partitioner.Complete();
    }
}
