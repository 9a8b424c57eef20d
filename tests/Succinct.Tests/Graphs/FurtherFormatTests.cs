using System.Text;
using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

public sealed class FurtherFormatTests
{
    private const string Kite = "5 4\n2 3\n1 3\n1 2 4\n3\n\n";
    private const string Properties = "nodes=5\narcs=7\nwindowsize=2\nminintervallength=2\nzetak=3\ncompressionflags=\n";

    [Theory]
    [InlineData("c a kite\np edge 5 4\nn 1 7\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n")]
    [InlineData("p col 5 8\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n")]
    [InlineData("p sp 5 5\na 1 2 9\na 2 1 9\nc\na 1 3 9\na 2 3 9\na 3 4 9\n")]
    [InlineData("p tw 5 4\n1 2\n1 3\nc more\n2 3\n3 4\n")]
    [InlineData("a 1 2 9\na 1 3 9\na 2 3 9\na 3 4 9\na 5 5 0\n")]
    [InlineData("#networkx\n1 2 3\n2 3\n3 4\n4\n5\n")]
    [InlineData("a b c\nb a c\nc a b d\nd c\ne\n")]
    [InlineData("1: 2, 3\n2: [3]\n3: 4\n5:\n")]
    [InlineData("% sym dynamic\n1 2 +1 5\n2 1 -1 4\n1 3 1 1\n2 3 1 1\n3 4 1 1\n5 4 1 7\n4 5 -1 7\n")]
    [InlineData("5 4 % counts\n+2 3\r\r\n1 3 % a note\r\r\n1 2 +4\n3\n\n\u001A")]
    public void Reads_a_kite_and_an_isolated_node_however_the_bytes_arrive(string text) =>
        Assert.All([1, 1000], step =>
            Assert.Equal(Kite, TestGraph.Read(new TrickleStream(Encoding.UTF8.GetBytes(text), step)).ToMetis())
        );

    [Theory]
    [InlineData("% asym positive\n1 2\n2 1 3\n1 2 4\n", 8)]
    [InlineData("% sym multiweighted\n1 2 3\n1 2 4\n", 7)]
    [InlineData("% sym posweighted\n1 2 3\n1 2 4\n", 4)]
    [InlineData("p sp 2 2\na 1 2 6\na 2 1 6\n", 6)]
    public void Weights_add_up_where_KONECT_says_so(string text, long weight) =>
        Assert.Equal(weight, TestGraph.Read(TestGraph.Text(text), new() { Weighted = true }).Edges.Single().Weight);

    [Theory]
    [InlineData("p edge 3 5\ne 1 2\n", "says 5 edges")]
    [InlineData("p edge 3 1\ne 1 4\n", "from 1 to 3")]
    [InlineData("p edge 99999999999 1\ne 1 2\n", "limit")]
    [InlineData("p cnf 3 1\n1 2 0\n", "no graph")]
    [InlineData("% sym dynamic\n1 2 3 4\n", "+1 or -1")]
    [InlineData("Creator \"x\"\ngraph\n[\n node [ id 1 ]\n]\n", "GML")]
    [InlineData("<graphml xmlns=\"x\">\n<node id=\"a\"/>\n", "GraphML")]
    [InlineData("/* x */\nstrict digraph G {\n a -> b;\n}\n", "DOT")]
    [InlineData("% x\n*vertices 2\n*arcs\n1 2\n", "Pajek")]
    [InlineData("{\n \"nodes\": [],\n \"links\": []\n}\n", "JSON")]
    [InlineData("[[1, 2], [2, 3]]\n", "JSON")]
    [InlineData("3 7\n1 2\n1 7 5 6\n2 3 4\n", "hypergraph")]
    [InlineData("AdjacencyGraph\n2\n2\n0\n1\n1\n0\n", "Ligra")]
    public void Refuses_with_the_cause_whatever_the_name(string text, string cause) =>
        Assert.All([null, "a.csv"], name =>
            Assert.Contains(cause, Faults.Of(TestGraph.Text(text), new() { FileName = name }).Cause)
        );

    [Fact]
    public void Refuses_NumPy_by_name() =>
        Assert.Contains("NumPy", Faults.Of(new MemoryStream([0x93, .. "NUMPY"u8, 1, 0])).Cause);

    [Fact]
    public void A_size_line_beats_a_comment_with_numbers() =>
        Assert.Equal(
            3,
            TestGraph.Read(TestGraph.Text("%%MatrixMarket matrix coordinate real general\n% 9 9 2\n3 3 1\n2 1 1\n")).NodeCount
        );

    [Fact]
    public void Sizes_and_further_weights_survive_writing()
    {
        const string Text = "2 1 111 2\n7 1 2 2 5\n8 3 4 1 5\n";
        Assert.All([false, true], repair =>
        {
            using NodeStream nodes = GraphReader.Open(TestGraph.Text(Text), new() { Repair = repair });
            Assert.Equal(
                Text,
                Encoding.ASCII.GetString(Patterns.Bytes(stream => GraphWriter.Write(nodes, stream, GraphFormat.Metis)))
            );
            Assert.Equal(
                15,
                Succinct.Partitioning.PartitionEvaluator.Evaluate(nodes, TestGraph.Text("0\n1\n")).CommunicationVolume
            );
            GraphWriter.Write(nodes, Stream.Null, GraphFormat.Parhip);
            Assert.Contains(nodes.Warnings, warning => warning.Contains("KaHIP", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void Reads_a_WebGraph_with_an_interval_a_copy_and_residuals()
    {
        // Node 0 has the interval 1..2. Node 1 copies 2 from it and adds 0. Node 2 has the residuals 0, 1 and 3.
        byte[] bits = Bits("011 1 010 011 1", "011 01 011 1 1 1 1010", "00100 1 1 1100 100 1010", "1", "1");
        Assert.Equal(Kite, TestGraph.Read(new TrickleStream(bits), new() { WebGraphProperties = Properties }).ToMetis());

        using var folder = new TempFolder();
        File.WriteAllBytes(folder["g.graph"], bits);
        File.WriteAllText(folder["g.properties"], Properties);
        using FileStream file = File.OpenRead(folder["g.graph"]);
        Assert.Equal(Kite, TestGraph.Read(file).ToMetis());

        Assert.Contains("truncated", Faults.Of(new MemoryStream(bits[..3]), new() { WebGraphProperties = Properties }).Cause);
        Assert.Contains(
            "truncated",
            Faults
                .Of(new MemoryStream(bits), new() { WebGraphProperties = Properties + "nodes=999999999999\narcs=999999999999" })
                .Cause
        );
        Assert.Contains(
            "unsupported",
            Faults
                .Of(new MemoryStream(bits), new() { WebGraphProperties = Properties + "compressionflags=RESIDUALS_GOLOMB" })
                .Cause
        );
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void The_shared_WebGraph_is_the_shared_METIS_graph()
    {
        using FileStream bits = File.OpenRead(Repository.Shared("inputs/more/dblp-2010.graph")),
            text = File.OpenRead(Repository.Shared("large/dblp-2010.graph.gz"));
        using NodeStream first = GraphReader.Open(bits),
            second = GraphReader.Open(text);
        Assert.True(Written(first).AsSpan().SequenceEqual(Written(second)));

        static byte[] Written(NodeStream nodes) => Patterns.Bytes(stream => GraphWriter.Write(nodes, stream, GraphFormat.Metis));
    }

    [SeededProperty]
    public void No_gzip_member_and_no_text_after_one_vanishes(int seed)
    {
        var random = new Random(seed);
        byte[][] rows =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(part =>
                    MetisReaderTests.Gzip(
                        Encoding.ASCII.GetBytes($"#{random.NextInt64()}{new string('x', random.Next(9))}\n{part} {part + 1}\n")
                    )
                ),
        ];
        byte[] packed = [.. rows.SelectMany(member => member.Concat(new byte[random.Pick(0, 1, 2, 8150, 70_000)]))];
        Assert.Equal(3, TestGraph.Read(new TrickleStream(packed, random.Pick(1, 33, 1 << 20))).Edges.Count());
        Assert.Contains("gzip", Faults.Of(new TrickleStream([.. packed, .. "7 8\n"u8], random.Pick(1, 33, 1 << 20))).Cause);
    }

    private static byte[] Bits(params string[] nodes) =>
        [
            .. string.Concat(nodes)
                .Replace(" ", "", StringComparison.Ordinal)
                .Chunk(8)
                .Select(digits => Convert.ToByte(new string(digits).PadRight(8, '0'), 2)),
        ];
}
