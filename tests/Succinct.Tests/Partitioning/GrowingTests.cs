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
    public void What_needs_the_size_of_the_graph_is_refused() =>
        Assert.Throws<ArgumentException>(() =>
            IncrementalPartitioner.Growing(2, 10, new StreamCpiOptions { MemoryBudget = 1 << 20 })
        );
}
