using System.Xml.Linq;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class PartitionSplitterTests
{
    [SeededProperty(25)]
    public void The_shards_put_together_give_back_the_graph(int seed)
    {
        var random = new Random(seed);
        int k = random.Pick(1, 3, 12);
        var graph = TestGraph.Random(random, random.Pick(1, 20, 2000), random.Next(2) == 0, random.Next(2) == 0);
        int[] blocks = [.. graph.Weights.Select(_ => random.Next(k))];
        var joined = new TestGraph(graph.NodeCount)
        {
            HasNodeWeights = graph.HasNodeWeights,
            HasEdgeWeights = graph.HasEdgeWeights,
        };
        using var folder = new TempFolder();
        using (var shards = new OutputFolder(folder["shards"]))
        {
            PartitionSplitter.Split(
                graph.ToNodes(),
                TestGraph.Text(string.Join('\n', blocks)),
                shards,
                k,
                new() { Input = new() { SortMemory = 1 << 16 } }
            );
            shards.Commit();
        }

        for (int block = 0; block < k; block++)
        {
            int[][] rows =
            [
                .. File.ReadLines(folder[$"shards/{block}.nodes"]).Select(line => line.Split('\t').Select(int.Parse).ToArray()),
            ];
            using FileStream file = File.OpenRead(folder[$"shards/{block}.graph"]);
            var shard = TestGraph.Read(file, new() { Format = GraphFormat.Metis });
            int[] own = [.. Enumerable.Range(0, graph.NodeCount).Where(node => blocks[node] == block)];
            Assert.Equal(
                [.. own, .. own.SelectMany(node => graph.Lists[node].Keys, (_, other) => (int)other).Except(own).Order()],
                rows.Select(row => row[0])
            );
            Assert.Equal(
                rows.Select(row => (blocks[row[0]], graph.Weights[row[0]])),
                rows.Select((row, place) => (row[1], shard.Weights[place]))
            );
            Assert.Equal(graph.Edges.Count(edge => blocks[edge.From] == block || blocks[edge.To] == block), shard.Edges.Count());
            shard.Edges.ToList().ForEach(edge => joined.Join(rows[edge.From][0], rows[edge.To][0], edge.Weight));
        }

        Assert.Equal(graph.Edges, joined.Edges);
    }

    [Fact]
    public void A_folder_appears_whole_or_not_at_all_and_replaces_nothing()
    {
        using var folder = new TempFolder();
        using (var abandoned = new OutputFolder(folder["out"]))
        {
            abandoned.Create("a").Dispose();
        }

        Assert.Empty(folder.Names);
        Directory.CreateDirectory(folder["out"]);
        using (var first = new OutputFolder(folder["out"] + "/"))
        {
            first.Create("a").Dispose();
            first.Commit();
        }

        Assert.Contains("not an empty folder", Assert.Throws<IOException>(() => new OutputFolder(folder["out"])).Message);
        Assert.Throws<IOException>(() => new OutputFolder(folder["no/out"]));
        Assert.Equal(["out"], folder.Names);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1000)]
    public void The_chart_is_well_formed_and_its_title_stays_text(int k)
    {
        PartitionEvaluation result = PartitionEvaluator.Evaluate(
            TestGraph.Grid(1, 4).ToNodes(),
            TestGraph.Text("0\n0\n0\n1\n"),
            k,
            new() { Balance = Balance.Both }
        );
        var chart = XDocument.Load(new MemoryStream(Patterns.Bytes(stream => result.WriteChart(stream, "<script>&\u0001"))));
        Assert.DoesNotContain(chart.Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains("<script>&\uFFFD", chart.Root!.Value);
        Assert.Contains("block 0: 5 of at most", chart.Root.Value);
        Assert.Contains(k == 2 ? "0 and 1: 1" : "0 and 0: 1", chart.Root.Value);
    }
}
