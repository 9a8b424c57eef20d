using Succinct.Graphs;

namespace Succinct.Tests.Graphs;

/// <summary>Tables whose first two columns would make a graph, but the wrong one.</summary>
public sealed class DoubtfulTableTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 2)]
    public void A_numbered_path_is_refused(int from, int to) =>
        Assert.Contains(
            "GraphReadOptions.Columns = [\"2\", \"3\"]",
            Faults
                .Of(TestGraph.Text(string.Concat(Enumerable.Range(1, 24).Select(row => $"{row} {row + from} {row + to}\n"))))
                .Message
        );

    [Theory]
    [InlineData("a,a\nb,b\nc,c\n")]
    [InlineData("7 7 1\n9 9 2\n")]
    public void Nothing_but_loops_is_no_success(string table) =>
        Assert.Contains("nothing but loops", Faults.Of(TestGraph.Text(table), new() { Format = GraphFormat.EdgeList }).Message);

    [Theory]
    [InlineData(":START_ID(Person),role,:END_ID(Movie),:TYPE", 4, 3)]
    [InlineData(":START_ID(Person),role,:END_ID(Person),:TYPE", 2, 1)]
    [InlineData("a:START_ID,role,b:END_ID,:TYPE", 2, 1)]
    public void Each_group_of_a_Neo4j_file_has_its_own_ids(string header, int nodeCount, int edgeCount)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text($"{header}\n1,Lead,1,IN\n1,Extra,2,IN\n2,Lead,1,IN\n"));
        Assert.Equal((nodeCount, edgeCount), (nodes.Header.NodeCount, nodes.Header.EdgeCount));
    }
}
