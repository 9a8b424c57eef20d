using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class PartitionTableTests
{
    private const string Ring = "source,target\nn0,n1\nn1,n2\nn2,n3\nn3,n4\nn4,n5\nn5,n0\n";
    private const string Path = "4 3\n2\n1 3\n2 4\n3\n";

    [Theory]
    [InlineData("id,block\nn0,1\nn4,0\n")]
    [InlineData("\"n0\";\"1\"\n\"n4\";\"0\"\n")]
    [InlineData("Pins for k = 2\n\nnode|part\nn0|1\nn4|0\n")]
    [InlineData("Our pins,,\n,,\nid,block,\nn0,1,\n,,\nn4,0,\n")]
    [InlineData("block\tid\n1\tn0\n0\tn4\n")]
    [InlineData(",id,block\n0,n0,1\n1,n4,0\n")]
    [InlineData("\"id\" \"block\"\n\"1\" \"n0\" 1\n\"2\" \"n4\" 0\n")]
    [InlineData("n0: 1\nn4: 0\n")]
    [InlineData("n0;1,0\nn1;-1,0\nn4;0,0\n")]
    [InlineData("id,block\nn0,1\nid,block\nn4,0\n")]
    public void Pins_are_read_as_tables_are(string pins)
    {
        PartitionResult result = Pin(pins);
        Assert.Equal((1, 0), (result.BlockOfId("n0"), result.BlockOfId("n4")));
    }

    [Theory]
    [InlineData("n0,one\nn4,0\n", "'one'")]
    [InlineData("n9,1\nn4,0\n", "'n9'")]
    [InlineData("a,b,c\nn0,1,1\nn4,0,0\n", "which columns")]
    public void A_faulty_row_is_never_taken_for_a_title(string pins, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Pin(pins)).Message);

    [Theory]
    [InlineData("block\n0\n0\n1\n1\n")]
    [InlineData("\"0\"\n\"0\"\n\"1\"\n\"1\"\n")]
    [InlineData("\"\",\"x\"\n\"1\",0\n\"2\",0\n\"3\",1\n\"4\",1\n")]
    [InlineData(",0\n0,0\n1,0\n2,1\n3,1\n")]
    [InlineData("block,node\n0,0\n0,1\n1,2\n1,3\n")]
    public void A_partition_may_have_a_header_and_quotes(string partition)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(Path));
        PartitionEvaluation evaluation = PartitionEvaluator.Evaluate(nodes, TestGraph.Text(partition));
        Assert.Equal((2, 1), (evaluation.BlockCount, evaluation.EdgeCut));
    }

    [Fact]
    public void Our_own_output_comes_back_whatever_the_names_hold()
    {
        const string Graph = "source,target\n\"\"\"a\"\"\",id\nid,\"b;1\"\n\"b;1\",#c\n";
        PartitionResult result = StreamCpiPartitioner.Partition(TestGraph.Text(Graph), 2);
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(Graph));
        using var text = new MemoryStream(Patterns.Bytes(stream => result.WriteText(stream)));
        Assert.Equal(result.EdgeCut, PartitionEvaluator.Evaluate(nodes, text).EdgeCut);
    }

    private static PartitionResult Pin(string pins) =>
        MultilevelPartitioner.Partition(TestGraph.Text(Ring), 2, new() { Fixed = GivenBlocks.FromFile(TestGraph.Text(pins)) });
}
