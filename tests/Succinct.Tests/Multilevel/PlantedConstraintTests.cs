using Succinct.Partitioning;

namespace Succinct.Tests.Multilevel;

/// <summary>Constraints that are known to have an answer, and refusals whose cause is known.</summary>
public sealed class PlantedConstraintTests
{
    [SeededProperty(2)]
    public void Each_constraint_and_each_pair_is_met(int seed) => Assert.All(PlantedCase.Combinations(), kinds =>
        {
            var planted = new PlantedCase(seed, kinds);
            MultilevelOptions options = planted.Options with { Threads = 1 };
            Assert.Empty(planted.FaultsOf(planted.Partition(options), options));
        });

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void Weights_that_lie_apart_are_shared_out_among_connected_blocks(double imbalance) =>
        Assert.InRange(Partition("regions", 4, new() { Connected = true, ImbalancePercent = imbalance }).EdgeCut, 1, 160);

    [Theory]
    [InlineData(39)]
    [InlineData(42)]
    [InlineData(45)]
    public void More_moves_never_turn_a_success_into_a_refusal(double percent)
    {
        using FileStream start = File.OpenRead(Repository.Shared("faults/grid.part.16"));
        PartitionResult result = Partition(
            "refined",
            16,
            new()
            {
                Connected = true,
                StartFrom = GivenBlocks.FromFile(start),
                MaxMovedPercent = percent,
                Threads = 1,
            }
        );
        Assert.InRange(result.MovedNodeCount!.Value, 1, percent * result.NodeCount / 100);
    }

    [Fact]
    public void A_useless_start_gives_way_to_a_fresh_partition_and_a_good_one_does_not()
    {
        var graph = TestGraph.Grid(53, 53);
        PartitionResult fresh = MultilevelPartitioner.Partition(graph.ToNodes(), 8, new() { Seed = 5 });
        var roundRobin = GivenBlocks.InOrder([.. Enumerable.Range(0, graph.NodeCount).Select(node => node % 8)]);
        Assert.InRange(
            MultilevelPartitioner.Partition(graph.ToNodes(), 8, new() { StartFrom = roundRobin }).EdgeCut,
            1,
            1.1 * fresh.EdgeCut
        );
        Assert.InRange(
            MultilevelPartitioner
                .Partition(graph.ToNodes(), 8, new() { StartFrom = GivenBlocks.Of(fresh) })
                .MovedNodeCount!.Value,
            0,
            300
        );
    }

    [Fact]
    public void A_refusal_names_the_constraint_that_binds_and_no_other()
    {
        var star = new TestGraph(41);
        for (int leaf = 1; leaf < star.NodeCount; leaf++)
        {
            star.Join(0, leaf);
        }

        var halves = GivenBlocks.InOrder([.. Enumerable.Range(0, 41).Select(node => node % 2)]);
        Assert.Equal(
            ["Connected"],
            NamesInRefusal(
                star,
                2,
                new()
                {
                    Connected = true,
                    StartFrom = halves,
                    MaxMovedPercent = 90,
                    UnderloadPercent = 90,
                }
            )
        );
        Assert.Equal(
            ["UnderloadPercent"],
            NamesInRefusal(
                star,
                2,
                new()
                {
                    Connected = true,
                    ImbalancePercent = 100,
                    UnderloadPercent = 50,
                }
            )
        );

        // On a path, the excess of the first block has to pass through the second.
        var thirds = GivenBlocks.InOrder([
            .. Enumerable
                .Range(0, 90)
                .Select(node =>
                    node < 50 ? 0
                    : node < 80 ? 1
                    : 2
                ),
        ]);
        Assert.Equal(
            ["MaxMovedPercent"],
            NamesInRefusal(
                TestGraph.Grid(1, 90),
                3,
                new()
                {
                    Connected = true,
                    StartFrom = thirds,
                    MaxMovedPercent = 25,
                }
            )
        );
        var crossed = GivenBlocks.InOrder([
            .. Enumerable
                .Range(0, 36)
                .Select(node =>
                    node is 0 or 35 ? 0
                    : node is 5 or 30 ? 1
                    : -1
                ),
        ]);
        Assert.Equal(["Fixed"], NamesInRefusal(TestGraph.Grid(6, 6), 2, new() { Connected = true, Fixed = crossed }));
    }

    private static IEnumerable<string> NamesInRefusal(TestGraph graph, int k, MultilevelOptions options) =>
        Assert
            .Throws<ConstraintException>(() => MultilevelPartitioner.Partition(graph.ToNodes(), k, options with { Threads = 1 }))
            .Message.Split("MultilevelOptions.")
            .Skip(1)
            .Select(rest => string.Concat(rest.TakeWhile(char.IsLetter)));

    private static PartitionResult Partition(string name, int k, MultilevelOptions options)
    {
        using FileStream stream = File.OpenRead(Repository.Shared($"faults/{name}.graph"));
        return MultilevelPartitioner.Partition(stream, k, options);
    }
}
