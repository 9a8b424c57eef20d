using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.RunLength;

namespace Succinct.Tests.Partitioning;

public sealed class PartitionEvaluatorTests
{
    private const string Path = "4 3\n2\n1 3\n2 4\n3\n";

    [SeededProperty(30)]
    public void Agrees_with_the_partitioner_on_text_and_compressed_files(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(9, 9000), random.Next(2) == 0, random.Next(2) == 0);
        PartitionResult result = StreamCpiPartitioner.Partition(graph.ToNodes(), 5);
        int[] blocks = result.Blocks();
        byte[] compressed = Patterns.Bytes(stream => result.Save(stream));
        Assert.Equal(blocks, RunLengthVector<int>.Load(new MemoryStream(compressed)));

        PartitionEvaluation evaluation = PartitionEvaluator.Evaluate(
            graph.ToNodes(),
            new TrickleStream(random.Pick(compressed, Patterns.Bytes(stream => result.WriteText(stream))), 100)
        );
        Assert.Equal(
            (result.EdgeCut, result.RunCount, result.BlockLimit),
            (evaluation.EdgeCut, evaluation.RunCount, evaluation.BlockLimit)
        );
        Assert.Equal(result.BlockWeights, evaluation.BlockWeights);
        Assert.Equal(
            graph
                .Lists.Select(
                    (list, node) => list.Keys.Select(neighbor => blocks[neighbor]).Append(blocks[node]).Distinct().Count() - 1
                )
                .Sum(),
            evaluation.CommunicationVolume
        );
    }

    [Theory]
    [InlineData(Path, "\uFEFF% from elsewhere\r\n0\r\n0\r\n1.0\r\n 1 \r\n\r\n")]
    [InlineData(Path, "4 1\n1 0\n2 0\n3 1\n")]
    [InlineData(Path, "0,0\n1,0\n2,1\n3,1\n")]
    [InlineData("a b,\"#c\"\n\"#c\",d\nd,e\n", "a b\t0\n#c\t0\ne\t1\nd\t1\n")]
    public void Reads_other_tools_files(string graph, string partition) => Assert.Equal(1, Evaluate(graph, partition).EdgeCut);

    [Theory]
    [InlineData("0\n1\n1\n", "3 entries")]
    [InlineData("0\n1\n1\n0\n0\n", "line 5")]
    [InlineData("0\n-1\n1\n0\n", "line 2")]
    [InlineData("0\n99999999\n1\n0\n", "line 2")]
    [InlineData("1 0\n1 0\n3 0\n4 0\n", "twice")]
    [InlineData("1 0\n2 0\n3 0\n9 0\n", "node '4'")]
    [InlineData("1 0\n0\n", "some rows")]
    public void Refuses_a_partition_that_does_not_fit(string partition, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Evaluate(Path, partition)).Message);

    private static PartitionEvaluation Evaluate(string graph, string partition)
    {
        using NodeStream nodes = GraphReader.Open(TestGraph.Text(graph));
        return PartitionEvaluator.Evaluate(nodes, TestGraph.Text(partition));
    }
}
