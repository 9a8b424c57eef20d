using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

public sealed class MetisReaderTests
{
    private static readonly GraphReadOptions Metis = new() { Format = GraphFormat.Metis };

    [SeededProperty]
    public void Reads_any_graph_in_any_layout_however_the_bytes_arrive(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(1, 2, 30, 30, 5000), random.Next(3) == 0, random.Next(3) == 0);
        string newline = random.Pick("\n", "\r\n", "\r");
        int digits = random.Pick(0, 0, 8, 9, 15, 16, 19);
        string text = Regex.Replace(graph.ToMetis(), "[0-9]+| |\n", match => match.Value switch
            {
                " " => random.Pick(" ", " ", " ", "\t", "   "),
                "\n" => random.Pick("", "", " ") + newline + (random.Next(200) == 0 ? "% a comment, 1 2 3" + newline : ""),
                string number => random.Next(50) == 0 ? number.PadLeft(digits, '0') : number,
            });
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        bytes = random.Next(4) == 0 ? Gzip(bytes) : bytes;
        Assert.Equal(graph.ToMetis(), TestGraph.Read(new TrickleStream(bytes, random.Pick(1, 7, 1 << 20)), Metis).ToMetis());
    }

    [Fact]
    public void Reads_lines_and_comments_longer_than_its_buffer()
    {
        var star = new TestGraph(80_000);
        Enumerable.Range(0, star.NodeCount).ToList().ForEach(node => star.Join(5, node));
        string text =
            "%"
            + new string('7', 400_000)
            + "\n"
            + star.ToMetis().Replace(" 9 ", " 9" + new string(' ', 300_000), StringComparison.Ordinal);
        Assert.Equal(star.ToMetis(), TestGraph.Read(TestGraph.Text(text), Metis).ToMetis());
    }

    [Theory]
    [InlineData("0 0\n", "0 0\n", null)]
    [InlineData("\n% c\n2 1\n2\n1", "2 1\n2\n1\n", null)]
    [InlineData("2 1\n2\n1\n\n\n", "2 1\n2\n1\n", null)]
    [InlineData("2 1 111\n9 4 2 5\n9 0 1 5\n", "2 1 11\n4 2 5\n0 1 5\n", null)]
    [InlineData("3 1\n2\n1\n", "3 1\n2\n1\n\n", "isolated")]
    [InlineData("2 1\n1 2\n1\n", "2 1\n2\n1\n", "loop at node 1 on line 2")]
    [InlineData("2 1 10 2\n3 4 2\n5 6 1\n", "2 1 10\n3 2\n5 1\n", null)]
    public void Accepts_what_real_files_do(string text, string clean, string? warning)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(text), Metis);
        Assert.Equal(clean, TestGraph.Read(nodes).ToMetis());
        Assert.Equal(warning is null ? 0 : 1, nodes.Warnings.Count);
        Assert.All(nodes.Warnings, actual => Assert.Contains(warning!, actual));
    }

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("5\n", 1, "header")]
    [InlineData("2 1 2\n", 1, "fmt")]
    [InlineData("2 1\n% c\n2\n0\n", 4, "counts from 1")]
    [InlineData("2 1\n3\n1\n", 2, "lists node 3")]
    [InlineData("2 1\n4294967298\n1\n", 2, "lists node 4294967298")]
    [InlineData("2 1\n2\n-1\n", 3, "negative")]
    [InlineData("2 1\n2.0\n1\n", 2, "not a whole number")]
    [InlineData("2 1\n36893488147419103234\n1\n", 2, "too large")]
    [InlineData("4 3\n2\n1 3\n", 3, "ends after 2 of 4")]
    [InlineData("2 1\n2\n1\n1\n", 4, "more lines")]
    [InlineData("3 4\n2\n1 3\n2\n", 1, "each edge counts once")]
    [InlineData("3 1\n2\n1 3\n2\n", 3, "header says 1 edges")]
    [InlineData("4 1\n2\n\n4\n\n", 0, "not symmetric")]
    [InlineData("2 1 1\n2 5\n1 6\n", 0, "same weight")]
    [InlineData("2 1 1\n2 1\n1 0\n", 3, "positive")]
    [InlineData("2 1 1\n2\n1 1\n", 2, "no edge weight")]
    [InlineData("2 0 10\n1\n\n", 3, "weight numbers")]
    [InlineData("2 0 10\n2305843009213693952\n1\n", 0, "limit of 2^61")]
    [InlineData("7000000000000 1\n2\n1\n", 3, "ends after 2")]
    public void Names_the_line_and_the_cause_of_a_fault(string text, long line, string cause) =>
        Faults.AssertRefused(text, Metis, line, cause);

    [SeededProperty]
    public void Notices_any_one_neighbour_that_was_changed(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(50, 3000));
        (int from, int to, _) = random.Pick(graph.Edges.ToArray());
        int other = Enumerable.Range(0, graph.NodeCount).First(node => node != from && !graph.Lists[from].ContainsKey(node));
        graph.Lists[from].Remove(to);
        graph.Lists[from].Add(other, 1);
        Faults.Of(TestGraph.Text(graph.ToMetis()), Metis);
    }

    [Fact]
    public void Refuses_gzip_that_is_cut_short_anywhere()
    {
        byte[] whole = Gzip("3 1\n2\n1\n\n"u8.ToArray());
        for (int length = 2; length < whole.Length; length++)
        {
            Assert.Contains("gzip", Faults.Of(new MemoryStream(whole[..length]), Metis).Cause);
        }
    }

    [Fact]
    public void Allocates_nothing_per_node()
    {
        const int Nodes = 1_000_000;
        using MemoryStream text = TestGraph.Text(
            $"{Nodes} {Nodes / 2}\n" + string.Concat(Enumerable.Range(0, Nodes).Select(node => $"{(node ^ 1) + 1}\n"))
        );
        long before = GC.GetAllocatedBytesForCurrentThread();
        Faults.Drain(text, Metis);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    internal static byte[] Gzip(byte[] bytes) =>
        Patterns.Bytes(stream =>
        {
            using var gzip = new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
            gzip.Write(bytes);
        });
}
