using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class DroppedConstraintTests
{
    private static readonly Func<NodeStream, PartitionOptions, PartitionResult>[] Methods =
    [
        (nodes, options) => FennelPartitioner.Partition(nodes, 2, options),
        (nodes, options) => LdgPartitioner.Partition(nodes, 2, options),
        (nodes, options) => HashingPartitioner.Partition(nodes, 2, options),
        (nodes, options) => RangePartitioner.Partition(nodes, 2, options),
    ];

    [Fact]
    public void A_method_that_ignores_an_option_says_so()
    {
        Assert.Contains(
            "BufferSize and RunCost",
            Assert.Single(FennelPartitioner.Partition(Graph(), 2, StreamCpiOptions.Quality).Warnings)
        );
        Assert.Contains(
            "Passes",
            Assert.Single(LdgPartitioner.Partition(Graph(), 2, new StreamCpiOptions { Passes = 2 }).Warnings)
        );
        Assert.Contains(
            "Kappa",
            Assert.Single(RangePartitioner.Partition(Graph(), 2, new StreamCpiOptions { Kappa = 20 }).Warnings)
        );
        Assert.Empty(FennelPartitioner.Partition(Graph(), 2, StreamCpiOptions.Fast).Warnings);

        static NodeStream Graph() => GraphGenerator.Parse("rdg:n=99");
    }

    [Fact]
    public void A_streaming_method_refuses_each_constraint_of_the_multilevel_method()
    {
        GivenBlocks blocks = GivenBlocks.InOrder([0, 0, 1, 1]);
        Assert.All(Methods, method =>
        {
            Refuses(new() { Connected = true }, "Connected");
            Refuses(new() { Fixed = blocks }, "Fixed");
            Refuses(new() { StartFrom = blocks }, "StartFrom");
            Refuses(new() { MaxMovedPercent = 5 }, "MaxMovedPercent");
            Assert.True(method(TestGraph.Grid(2, 2).ToNodes(), new MultilevelOptions { Seed = 2 }).IsBalanced);

            void Refuses(MultilevelOptions options, string name) =>
                Assert.Contains(
                    name,
                    Assert.Throws<ArgumentException>(() => method(TestGraph.Grid(2, 2).ToNodes(), options)).Message
                );
        });
    }

    [Fact]
    public void Fennel_and_LDG_keep_a_memory_budget() =>
        Assert.All(Methods[..2], method =>
            Assert.Throws<ArgumentException>(() =>
                method(TestGraph.Grid(2, 2).ToNodes(), new StreamCpiOptions { MemoryBudget = 1 })
            )
        );
}
