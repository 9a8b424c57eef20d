using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

public sealed class SavedPartitionerTests
{
    private static readonly TestGraph Grid = TestGraph.Grid(30, 40);

    [SeededProperty]
    public void Saving_and_loading_at_any_moment_changes_no_block(int seed)
    {
        var random = new Random(seed);
        var graph = TestGraph.Random(
            random,
            random.Next(25) == 0 ? 50_000 : random.Next(1, 2000),
            random.Next(2) == 0,
            random.Next(2) == 0
        );
        (int k, bool isGrowing) = (random.Pick(1, 3, 40, 300), random.Next(2) == 0);
        var options = new StreamCpiOptions
        {
            Kappa = random.Pick(1, 20),
            RunCost = random.Pick(0, 0.5),
            Score = random.Pick(BlockScore.Fennel, BlockScore.Ldg),
            Store = random.Pick(BlockStore.RunLength, BlockStore.RunLength, BlockStore.Array),
        };
        options =
            isGrowing || options.Store == BlockStore.Array || random.Next(2) == 0
                ? options
                : options with
                {
                    MemoryBudget = 3000,
                };
        IncrementalPartitioner steady = Create(),
            saved = Create();
        for (int node = 0; node < graph.NodeCount; node++)
        {
            saved =
                node == 0 || random.Next(graph.NodeCount) < 4
                    ? IncrementalPartitioner.Load(new MemoryStream(BytesOf(saved)))
                    : saved;
            Assert.Equal(graph.Push(steady, node), graph.Push(saved, node));
        }

        Assert.Equal(BytesOf(steady), BytesOf(saved));
        (PartitionResult expected, PartitionResult result) = (steady.Complete(), saved.Complete());
        Assert.Equal(
            (expected.EdgeCut, expected.RunCount, expected.StoreBytes),
            (result.EdgeCut, result.RunCount, result.StoreBytes)
        );
        Assert.Equal(expected.Blocks(), result.Blocks());

        IncrementalPartitioner Create() =>
            isGrowing ? IncrementalPartitioner.Growing(k, 50, options) : new(graph.Header, k, options);
    }

    [Theory]
    [InlineData("partitioner-v4.bin", false)]
    [InlineData("growing-v4.bin", true)]
    public void A_golden_state_goes_on_as_it_would_have(string name, bool isGrowing)
    {
        IncrementalPartitioner steady = Half(isGrowing);
        using FileStream file = File.OpenRead(GoldenFiles.PathOf(name));
        var loaded = IncrementalPartitioner.Load(file);
        Assert.All(Enumerable.Range(600, 600), node => Assert.Equal(Grid.Push(steady, node), Grid.Push(loaded, node)));
        Assert.Equal(steady.Complete().Blocks(), loaded.Complete().Blocks());
    }

    [Fact]
    public void Every_flipped_bit_and_every_cut_is_refused()
    {
        byte[] bytes = BytesOf(Half(isGrowing: true));
        for (int i = 0; i < bytes.Length; i++)
        {
            Assert.Throws<InvalidDataException>(() => IncrementalPartitioner.Load(new MemoryStream(bytes[..i])));
            bytes[i] ^= (byte)(1 << (i % 8));
            Assert.Throws<InvalidDataException>(() => IncrementalPartitioner.Load(new MemoryStream(bytes)));
            bytes[i] ^= (byte)(1 << (i % 8));
        }
    }

    private static IncrementalPartitioner Half(bool isGrowing)
    {
        IncrementalPartitioner partitioner = isGrowing
            ? IncrementalPartitioner.Growing(5, 100)
            : new(
                Grid.Header,
                3,
                new StreamCpiOptions
                {
                    Kappa = 20,
                    BlockShares = [1, 2, 3],
                    MemoryBudget = 400,
                }
            );
        Enumerable.Range(0, 600).ToList().ForEach(node => Grid.Push(partitioner, node));
        return partitioner;
    }

    private static byte[] BytesOf(IncrementalPartitioner partitioner)
    {
        using var bytes = new MemoryStream();
        partitioner.Save(bytes);
        return bytes.ToArray();
    }
}
