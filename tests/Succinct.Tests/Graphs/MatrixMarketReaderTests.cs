using System.Text;
using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

public sealed class MatrixMarketReaderTests
{
    private const string Banner = "%%MatrixMarket matrix coordinate real general\n";

    [SeededProperty]
    public void Reads_any_graph_under_any_heading_however_the_bytes_arrive(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(3, 40, 3000), edgeWeights: random.Next(2) == 0);
        string kind = $"matrix coordinate {(graph.HasEdgeWeights ? "integer" : "pattern")} symmetric";
        string size = $"{graph.NodeCount} {graph.NodeCount} {graph.Edges.Count()}";
        string text =
            random.Pick(
                $"%%MatrixMarket {kind}\n% 2024 1 5\n{size}",
                $"%MATRIXMARKET {kind}\n\n {size} ",
                $"%%MatrixMarket {kind}\n%{size}",
                size
            )
            + string.Concat(
                graph.Edges.Select(edge =>
                    $"\n{edge.From + 1}{random.Pick(" ", "\t ")}{edge.To + 1}{(graph.HasEdgeWeights ? $" {edge.Weight}" : "")}"
                )
            );
        var stream = new TrickleStream(Encoding.UTF8.GetBytes(text), random.Pick(1, 5000));
        Assert.Equal(
            graph.ToMetis(),
            TestGraph.Read(stream, new() { FileName = "a.mtx.gz", Weighted = graph.HasEdgeWeights }).ToMetis()
        );
    }

    [Theory]
    [InlineData(Banner + "3 3 3\n1 1 0\n1 2 -1e-3\n2 1 2\n", "3 1\n2\n1\n\n", "values are ignored")]
    [InlineData(Banner + "% 3 3 2\n1 1 4\n1 2 5\n", "3 1\n2\n1\n\n", "values are ignored")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n1 3\n", "3 1\n3\n\n1\n", "no size line")]
    public void Says_what_it_assumed(string text, string metis, string warning)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(text));
        Assert.Equal(metis, TestGraph.Read(nodes).ToMetis());
        Assert.Contains(warning, Assert.Single(nodes.Warnings));
    }

    [Theory]
    [InlineData("%%MatrixMarket matrix array real general\n2 2\n1\n", 1, "dense array")]
    [InlineData(Banner + "4 5 1\n1 2 1\n", 2, "4 x 5")]
    [InlineData(Banner + "4 4 2\n1 2 1\n", 3, "after 1 of 2")]
    [InlineData(Banner + "4 4 1\n1 2 1\n1 3 1\n", 2, "has more")]
    [InlineData(Banner + "4 4 1\n0 2 1\n", 3, "from 1 to 4")]
    [InlineData(Banner + "4 4 1\n1 5 1\n", 3, "from 1 to 4")]
    [InlineData(Banner + "4 4 1\n1\n", 3, "row and a column")]
    [InlineData(Banner + "9000000000 9000000000 1\n1 2 1\n", 2, "limit")]
    [InlineData(Banner + "9000000000 9000000000 9000000000\n1 2 1\n", 3, "after 1 of")]
    public void Names_the_line_and_the_cause_of_a_fault(string text, long line, string cause) =>
        Faults.AssertRefused(text, null, line, cause);
}
