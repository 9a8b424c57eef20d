using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

public sealed class GraphReaderTests
{
    [Theory]
    [InlineData("3 2\n2\n1 3\n2\n", null, 3, 2)]
    [InlineData("3 0\n\n\n\n", null, 3, 0)]
    [InlineData("4 3\n2 3\n1 3\n1 2\n\n", null, 4, 3)]
    [InlineData("3 3\n2 3\n1 3\n1 2\n", "triangle.graph", 3, 3)]
    [InlineData("4 4\n2 4\n1 3\n2 4\n1 3\n", "ring.EDGES", 4, 2)]
    [InlineData("0 1\n1 2\n2 0\n", null, 3, 3)]
    [InlineData("1 2\n2 3\n3 1\n", "a.txt", 3, 3)]
    [InlineData("1 2 7\n2 3 1\n", null, 3, 2)]
    [InlineData("1 2\n2 3 4\n", null, 3, 2)]
    [InlineData("a,b\nb,c\n", null, 3, 2)]
    [InlineData("5 5 2\n2 1\n3 1\n", null, 5, 2)]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n5 5 1\n1 2\n", "misnamed.graph", 5, 1)]
    public void Detects_the_format(string text, string? name, int nodes, int edges)
    {
        TestGraph graph = TestGraph.Read(TestGraph.Text(text), new() { FileName = name });
        Assert.Equal((nodes, edges), (graph.NodeCount, graph.Edges.Count()));
    }

    [Theory]
    [InlineData(40, 0)]
    [InlineData(40, 1)]
    [InlineData(30_000, 0)]
    [InlineData(30_000, 1)]
    public void Long_rings_and_paths_are_METIS_although_their_lines_are_pairs(int nodes, int missing)
    {
        var graph = new TestGraph(nodes);
        Enumerable.Range(0, nodes - missing).ToList().ForEach(node => graph.Join(node, (node + 1) % nodes));
        Assert.Equal(graph.ToMetis(), TestGraph.Read(TestGraph.Text(graph.ToMetis())).ToMetis());
    }

    [Theory]
    [InlineData("3 3\n2 3\n1 3\n1 2\n", "GraphReadOptions.Format = Metis")]
    [InlineData("9 20\n2 3\n1 3\n1 2\n", "GraphReadOptions.Format = Metis")]
    [InlineData("5 5 2\n2 1 4\n3 1 4\n", "GraphReadOptions.Format = MatrixMarket")]
    public void A_file_that_could_be_read_two_ways_is_refused(string text, string advice) =>
        Faults.AssertRefused(text, null, 1, advice);

    [Fact]
    public void A_METIS_file_that_starts_with_many_pairs_is_never_taken_for_an_edge_list()
    {
        TestGraph ring = new(1000),
            fans = new(1000);
        for (int node = 0; node < 1000; node++)
        {
            ring.Join(node, (node + 1) % 1000);
            fans.Join(node, 998);
            fans.Join(node, 999);
        }

        ring.Join(500, 700);
        Assert.Equal(ring.ToMetis(), TestGraph.Read(TestGraph.Text(ring.ToMetis())).ToMetis());
        Faults.AssertRefused(fans.ToMetis(), null, 1, "GraphReadOptions.Format = Metis");
    }

    [Fact]
    public void Compression_that_the_library_lacks_is_named() =>
        Assert.Contains("zstd", Faults.Of(new MemoryStream([0x28, 0xB5, 0x2F, 0xFD, 0, 0])).Cause);

    [Fact]
    public void Check_names_the_offending_edges_and_repair_mends_them()
    {
        const string Faulty = "4 3 1\n2 5 3 1\n1 6 4 1 4 1\n\n2 1\n";
        Assert.Collection(
            GraphChecker.Check(TestGraph.Text(Faulty)).Faults,
            fault => Assert.Contains("1-2 has different weights", fault),
            fault => Assert.Contains("1-3 has no reverse", fault),
            fault => Assert.Contains("2-4 is repeated", fault)
        );
        string mended = TestGraph.Read(TestGraph.Text(Faulty), new() { Repair = true }).ToMetis();
        Assert.Equal("4 3 01\n2 6 3 1\n1 6 4 1\n1 1\n2 1\n", mended);
        Assert.True(GraphChecker.Check(TestGraph.Text(mended)).IsValid);
        Assert.Contains("header says 2", Assert.Single(GraphChecker.Check(TestGraph.Text("2 2\n2\n1\n")).Faults));
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void Every_shared_input_has_its_expected_outcome() => Assert.All(Repository.SharedTable("inputs/expected.tsv"), row =>
        {
            using FileStream file = File.OpenRead(Repository.Shared("inputs/" + row["file"]));

            // Without its name, too: each of these files shows its format, or is refused either way.
            foreach (Stream stream in new Stream[] { file, new MemoryStream(File.ReadAllBytes(file.Name)) })
            {
                if (row["result"] == "error")
                {
                    Faults.Of(stream);
                    continue;
                }

                TestGraph graph = TestGraph.Read(stream);
                Assert.Equal((row.Number("nodes"), row.Number("edges")), (graph.NodeCount, graph.Edges.LongCount()));
            }
        });
}
