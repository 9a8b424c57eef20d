using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class MemoryLimitTests
{
    private const int K = 64;

    /// <summary>At κ = 1 its runs are short, so its store takes some 150 kB.</summary>
    private static readonly byte[] Graph = Write("ba:n=200000,degree=4");

    public static TheoryData<string> Methods => ["plain", "array", "external", "buffered", "passes"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_limit_that_the_store_fits_changes_nothing(string method)
    {
        StreamCpiOptions options = OptionsOf(method);
        PartitionResult result = Partition(options with { MemoryLimit = MinimumOf(options) + (2 << 20) });
        Assert.Equal(Partition(options).Blocks(), result.Blocks());
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_named_minimum_is_enough_and_less_is_refused(string method)
    {
        StreamCpiOptions options = OptionsOf(method);
        long minimum = MinimumOf(options);
        Assert.True(Partition(options with { MemoryLimit = minimum }).IsBalanced);
        Assert.Throws<ArgumentException>(() => Partition(options with { MemoryLimit = minimum - 1 }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_store_that_outgrows_the_limit_becomes_a_budget_and_says_so(bool isPipe)
    {
        using var output = new MemoryStream();
        using Stream input = isPipe ? new TrickleStream(Graph, 4096) : new MemoryStream(Graph);
        PartitionResult result = StreamCpiPartitioner.Partition(
            input,
            K,
            new() { MemoryLimit = MinimumOf(new()) + 30_000, Output = output }
        );
        long room = long.Parse(Assert.Single(result.Warnings).Split("outgrew the ")[1].Split(' ')[0], null);
        Assert.InRange(result.StoreBytes, 1, room);
        Assert.Equal(Partition(new() { MemoryBudget = room }).Blocks(), result.Blocks());
        Assert.Equal(
            string.Concat(result.Blocks().Select(block => $"{block}\n")),
            System.Text.Encoding.ASCII.GetString(output.ToArray())
        );
    }

    private static StreamCpiOptions OptionsOf(string method) =>
        method switch
        {
            "array" => new() { Store = BlockStore.Array },
            "external" => new() { Store = BlockStore.External },
            "buffered" => new() { BufferSize = 4096 },
            "passes" => new() { Passes = 2 },
            _ => new(),
        };

    private static PartitionResult Partition(StreamCpiOptions options) =>
        StreamCpiPartitioner.Partition(new MemoryStream(Graph), K, options);

    private static long MinimumOf(StreamCpiOptions options) =>
        long.Parse(
            Assert
                .Throws<ArgumentException>(() => Partition(options with { MemoryLimit = 0 }))
                .Message.Split("the minimum is ")[1]
                .Split(' ')[0],
            null
        );

    private static byte[] Write(string description)
    {
        using var text = new MemoryStream();
        using NodeStream nodes = GraphGenerator.Parse(description);
        GraphWriter.Write(nodes, text, GraphFormat.Metis);
        return text.ToArray();
    }
}
