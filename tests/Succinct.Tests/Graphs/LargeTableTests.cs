using System.Text;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Names;

namespace Succinct.Tests.Graphs;

/// <summary>Tables that are large enough for two lanes, and for names to leave the memory.</summary>
public sealed class LargeTableTests
{
    private const long LeastLimit = 7 << 20;

    [Theory]
    [InlineData("", true)]
    [InlineData("", false)]
    [InlineData("user-", true)]
    [InlineData("user-", false)]
    public void Neither_threads_nor_a_memory_limit_change_the_graph(string prefix, bool ascends)
    {
        var random = new Random(1);
        (int From, int To)[] edges = [.. Enumerable.Range(0, 150_000).Select(_ => (random.Next(90_000), random.Next(90_000)))];
        edges = ascends ? [.. edges.Order()] : edges;

        // Now and then a row is not plain, in either lane's half.
        string table = string.Concat(
            edges
                .Select(
                    (edge, row) =>
                        $"{prefix}{edge.From},{(row % 40_009 == 40_000 ? $"\"{prefix}{edge.To}\"" : $"{prefix}{edge.To}")}\n"
                )
                .Prepend("source,target\n")
        );
        int[] ends = [.. edges.SelectMany(edge => new[] { edge.From, edge.To }).Distinct()];
        int[] ids = prefix == "" ? [.. ends.Order()] : ends;
        Dictionary<int, int> nodeOf = ids.Select((id, node) => (id, node)).ToDictionary();
        var expected = new TestGraph(ids.Length);
        Array.ForEach(edges, edge => expected.Join(nodeOf[edge.From], nodeOf[edge.To]));
        string metis = expected.ToMetis();

        foreach (
            GraphReadOptions options in new GraphReadOptions[]
            {
                new(),
                new() { Threads = 1 },
                new() { MemoryLimit = LeastLimit },
            }
        )
        {
            using NodeStream nodes = GraphReader.Open(TestGraph.Text(table), options);
            Assert.Equal(metis, TestGraph.Read(nodes).ToMetis());
            Assert.Equal(ids.Select(id => $"{prefix}{id}"), ids.Select((_, node) => nodes.Ids![node]));
            Assert.Equal(ids.Length - 1, nodes.Ids!.IndexOf($"{prefix}{ids[^1]}"));
            Assert.Equal(-1, nodes.Ids.IndexOf($"{prefix}90000"));
        }
    }

    [Theory]
    [InlineData("", 80_000)]
    [InlineData("", 81_500)]
    [InlineData("n", 80_000)]
    [InlineData("n", 81_500)]
    public void A_fault_far_down_has_its_line(string prefix, int line)
    {
        string table = string.Concat(
            Enumerable
                .Range(2, 100_000)
                .Select(row => row == line ? $"{prefix}7\n" : $"{prefix}{row},{prefix}{row / 2}\n")
                .Prepend("source,target\n")
        );
        Assert.Contains(
            $"ine {line}",
            Assert.Throws<GraphFormatException>(() => GraphReader.Open(TestGraph.Text(table))).Message
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(LeastLimit)]
    public void Names_that_differ_in_case_far_apart_stay_apart_with_a_warning(long? limit)
    {
        string table = string.Concat(
            Enumerable
                .Range(1, 120_000)
                .Select(row => $"{(row == 100_000 ? "NAME5" : $"name{row}")},name{row / 2}\n")
                .Prepend("source,target\n")
        );
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(table), new() { MemoryLimit = limit });
        Assert.Equal(120_001, nodes.Header.NodeCount);
        Assert.Contains("'name5' and 'NAME5'", Assert.Single(nodes.Warnings));
    }

    [Fact]
    public void Piles_of_names_that_do_not_fit_are_divided_again()
    {
        var random = new Random(2);
        string[] listed = [.. Enumerable.Range(0, 30_000).Select(_ => $"name{random.Next(20_000)}")];
        using var sorter = new NameSorter(memory: 40_000, new GraphReadOptions());
        Array.ForEach(listed, name => sorter.Add(Encoding.ASCII.GetBytes(name)));
        List<string> spelt = [];
        sorter.Finish(new NameTable(), name => spelt.Add(Encoding.ASCII.GetString(name)), CancellationToken.None);
        Assert.Equal(listed.Distinct(), spelt);
        Assert.Equal(listed, listed.Select(_ => spelt[(int)sorter.NextNumber()]).ToArray());
    }

    [Fact]
    public void A_limit_below_the_minimum_is_refused_with_it() =>
        Assert.Contains(
            $"the minimum is {LeastLimit} bytes",
            Assert
                .Throws<ArgumentException>(() =>
                    GraphReader.Open(
                        TestGraph.Text("1 2\n2 3\n3 4\n4 5\n"),
                        new() { Format = GraphFormat.EdgeList, MemoryLimit = LeastLimit - 1 }
                    )
                )
                .Message
        );
}
