using System.Text;
using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

public sealed class EdgeListReaderTests
{
    private const string Path3 = "3 2\n2\n1 3\n2\n";

    [SeededProperty(200)]
    public void Reads_any_graph_in_any_dialect_however_the_bytes_arrive(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(6, 30, 30, 4000), edgeWeights: random.Next(4) == 0);

        // A list of nothing but loops is refused.
        graph.Join(0, 1);
        (Int128 origin, Int128 step) = random.Pick<(Int128, Int128)>(
            (0, 1),
            (1, 1),
            (-50, 7),
            (5, 1L << 33),
            (long.MinValue, 1L << 52),
            (3, 1L << 52)
        );
        string delimiter = random.Pick(" ", "\t", ",", ";", " , ", "  ", "|"),
            quote = random.Pick("", "", "\"");
        List<(int From, int To, long Weight)> rows =
        [
            .. graph.Edges.Select(edge => random.Next(2) == 0 ? edge : (edge.To, edge.From, edge.Weight)),
        ];
        (int From, int To, long Weight)[] reversed =
        [
            .. rows.Where(_ => random.Next(3) == 0).Select(edge => (edge.To, edge.From, edge.Weight)),
        ];
        (int, int, long)[] repeats = [.. rows.Where(_ => random.Next(9) == 0)];
        (int From, int To, long Weight)[] all =
        [
            .. rows,
            .. reversed,
            .. repeats,
            .. Enumerable.Range(0, graph.NodeCount).Select(node => (node, node, 1L)),
        ];
        random.Shuffle(all);
        string text =
            random.Pick("", "# a comment\n", $"My graph\n\nFrom{delimiter}To\n")
            + string.Concat(
                all.Select(edge =>
                    $"{quote}{origin + (edge.From * step)}{quote}{delimiter}{origin + (edge.To * step)}{(graph.HasEdgeWeights ? delimiter + edge.Weight : "")}"
                    + random.Pick("\n", "\n", "\n", " \n", "\r\n", "\n\n")
                )
            );
        Encoding encoding = random.Pick(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
        var options = new GraphReadOptions
        {
            Format = GraphFormat.EdgeList,
            Weighted = graph.HasEdgeWeights,
            SortMemory = random.Pick(1 << 16, 1 << 24),
        };

        using NodeStream nodes = GraphReader.Open(
            new TrickleStream([.. encoding.Preamble, .. encoding.GetBytes(text)], random.Pick(1, 5000)),
            options
        );
        Assert.Equal(graph.ToMetis(), TestGraph.Read(nodes).ToMetis());
        Assert.Equal($"{origin + ((graph.NodeCount - 1) * step)}", nodes.Ids![graph.NodeCount - 1]);
        Assert.Equal(
            (graph.NodeCount, reversed.Length, repeats.Length),
            ((int)nodes.Dropped.Loops, (int)nodes.Dropped.Reversed, (int)nodes.Dropped.Repeats)
        );
    }

    [Theory]
    [InlineData("5 7\n7 9", "5 7 9", null)]
    [InlineData("// made by a script\n5 7\n% note\n7 9\n", "5 7 9", null)]
    [InlineData("% sym unweighted\n% 2 2 2\n5 7 \n7 9 \n", "5 7 9", null)]
    [InlineData("% bip unweighted\n1 1\n2 1\n", "L1 L2 R1", "bipartite", "3 2\n3\n3\n1 2\n")]
    [InlineData("5 7 0,5\n7 9 1,5\n", "5 7 9", "further columns")]
    [InlineData("sep=;\nFlows, 2024\n\nSource;Target;Weight\n5;7;0,5\n;;\n7;9;2\n", "5 7 9", "further columns")]
    [InlineData(",source,target\n0,5,7\n1,7,9\n", "5 7 9", "further columns")]
    [InlineData("Source node\tTarget node\tSeen\n5\t7\t1\n7\t9\t1\n", "5 7 9", "further columns")]
    [InlineData("x 5\n5 7\n", "x 5 7", "all ids are names")]
    [InlineData("\uFEFF\uFEFF5 7\n\uFEFF7 9\n", "5 7 9", null)]
    [InlineData("left,right\n5,7\n7,9\n", "5 7 9", "as a header")]
    [InlineData("5,7,\"a note,\nover two lines\"\n7,9,\n", "5 7 9", "further columns")]
    [InlineData("z y\ny x\n", "z y x", null)]
    [InlineData("Friends\nFrom\tTo\nAnn Lee\tBo\nBo\tCy, Jr.\n", "Ann Lee Bo Cy, Jr.", null)]
    [InlineData("\"a,\"\"1\"\"\",b\n b , c \n", "a,\"1\" b c", null)]
    [InlineData("person_a,person_b\nx,y\ny,z\n", "x y z", "as a header")]
    [InlineData("who,whom,times\nx,y,1\ny,z,2\n", "x y z", "as a header")]
    [InlineData("node1,node2\nnode2,node3\n", "node1 node2 node3", null)]
    [InlineData("who,whom\nx,y\n", "who whom x y", "GraphReadOptions.HasHeaderRow = true", "4 2\n2\n1\n4\n3\n")]
    [InlineData("9 7\n7 x\n", "9 7 x", "line 2: 'x' is not")]
    [InlineData("7 07\n07 007\n", "7 07 007", "'07' is not")]
    [InlineData("-1 5\n5 18446744073709551615\n", "-1 5 18446744073709551615", "all ids are names")]
    [InlineData("1 5\n5 18446744073709551616\n", "1 5 18446744073709551616", "all ids are names")]
    [InlineData("1,2\n2,3\n,4\n", "1 2 3", "lack an end")]
    public void Understands_what_people_write(string text, string ids, string? warning, string metis = Path3)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(text), new() { FileName = "list.csv" });
        Assert.Equal(metis, TestGraph.Read(nodes).ToMetis());
        Assert.Equal(ids + " ", Encoding.UTF8.GetString(Patterns.Bytes(nodes.Ids!.WriteText)).Replace('\n', ' '));
        Assert.Contains(warning ?? "", string.Concat(nodes.Warnings));
        Assert.Equal(warning is null, nodes.Warnings.Count == 0);
    }

    [Theory]
    [InlineData(true, "9 9\n1 2\n2 3\n", 3)]
    [InlineData(false, "from to\nto be\n", 3)]
    public void An_option_settles_the_header(bool hasHeader, string text, int nodes) =>
        Assert.Equal(
            nodes,
            TestGraph.Read(TestGraph.Text(text), new() { Format = GraphFormat.EdgeList, HasHeaderRow = hasHeader }).NodeCount
        );

    [Fact]
    public void Names_in_a_legacy_code_page_come_out_as_UTF8()
    {
        using NodeStream nodes = GraphReader.Open(new MemoryStream([(byte)'J', 0xF6, (byte)',', 0x8A, (byte)'o', (byte)'\n']));
        Assert.Equal(("Jö", "Šo"), (nodes.Ids![0], nodes.Ids[1]));
    }

    [Fact]
    public void Many_names_keep_their_order_of_first_appearance()
    {
        string[] names =
        [
            .. Enumerable.Range(0, 50_000).Select(number => number < 9000 ? $"{90_000 - number}" : $"name-{number}"),
        ];
        using NodeStream nodes = GraphReader.Open(
            TestGraph.Text("# path\n" + string.Concat(names.Zip(names[1..], (a, b) => $"{a} {b}\n")))
        );
        Assert.Equal(names, Enumerable.Range(0, names.Length).Select(node => nodes.Ids![node]));
        Assert.Equal(names.Length - 1, nodes.Header.EdgeCount);
    }

    [Fact]
    public void An_edge_with_two_weights_gets_the_larger()
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text("#\n1 2 3.0\n2 1 5\n"), new() { Weighted = true });
        Assert.Equal("2 1 01\n2 5\n1 5\n", TestGraph.Read(nodes).ToMetis());
        Assert.Contains("largest", Assert.Single(nodes.Warnings));
    }

    [Theory]
    [InlineData("# nothing\n", false, 1, "empty")]
    [InlineData("1 2\n2 3\n4\n", false, 3, "two ids")]
    [InlineData("a,b\n\"c,d\ne,f\n", false, 2, "quote")]
    [InlineData("a,b\n\"c\nd\",e\n", false, 2, "line break")]
    [InlineData("1 2\n2 \0\n", false, 2, "control character")]
    [InlineData("% bip\n1 x\n", false, 2, "bipartite")]
    [InlineData("1 2 1\n2 3 0.5\n", true, 2, "not a whole number")]
    [InlineData("1;2;1,000\n", true, 1, "not a whole number")]
    [InlineData("1 2 1\n2 3\n", true, 2, "no weight")]
    public void Names_the_line_and_the_cause_of_a_fault(string text, bool weighted, long line, string cause) =>
        Faults.AssertRefused(text, new() { Format = GraphFormat.EdgeList, Weighted = weighted }, line, cause);

    [Fact]
    public void Long_rows_are_read_up_to_the_limits()
    {
        var options = new GraphReadOptions { Format = GraphFormat.EdgeList };
        Assert.Equal(Path3, TestGraph.Read(TestGraph.Text($"1,2,x\n2,3,{new string('x', 300_000)}\n"), options).ToMetis());
        Faults.AssertRefused($"a b\nb {new string('x', 40_000)}\n", options, 2, "limit");
        Faults.AssertRefused("a b\n" + new string('x', 20_000_000), options, 2, "limit");
    }

    [Fact]
    public void A_missing_temp_folder_is_named()
    {
        string text = "#\n" + string.Concat(Enumerable.Range(0, 20_000).Select(node => $"{node} {node + 1}\n"));
        using var folder = new TempFolder();
        var options = new GraphReadOptions { SortMemory = 1 << 16, TempFolder = folder.Root };
        Assert.Equal(20_001, TestGraph.Read(TestGraph.Text(text), options).NodeCount);
        Assert.Empty(folder.Names);
        Assert.Contains(
            "absent",
            Assert
                .Throws<IOException>(() => GraphReader.Open(TestGraph.Text(text), options with { TempFolder = folder["absent"] }))
                .Message
        );
    }
}
