using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class RunLengthIndexTests
{
    [SeededProperty(60)]
    public void Rank_and_select_agree_with_counting(int seed)
    {
        var random = new Random(seed);
        int kinds = random.Pick(1, 4, 5000);
        RunLengthVector<double?> vector = [9];
        for (int runs = random.Pick(0, 1, 2000); runs > 0; runs--)
        {
            vector.Add(
                random.Next(9) == 0 ? random.Pick<double?>(null, double.NaN, -0.0) : random.Next(kinds),
                random.Next(1, 9)
            );
        }

        double?[] values = [.. vector[1..]];
        RunLengthIndex<double?> index = vector[1..].BuildIndex();
        Dictionary<ValueTuple<double?>, long> seen = [];
        for (int position = 0; position < values.Length; position++)
        {
            double? other = random.Pick(values);
            Assert.Equal(seen.GetValueOrDefault(new(other)), index.Rank(other, position));
            long rank = seen.GetValueOrDefault(new(values[position]));
            Assert.Equal(position, index.Select(values[position], rank));
            seen[new(values[position])] = rank + 1;
        }

        Assert.All(seen, pair =>
            Assert.Equal((pair.Value, pair.Value), (index.CountOf(pair.Key.Item1), index.Rank(pair.Key.Item1, values.Length)))
        );
        Assert.Equal((0, 0), (index.CountOf(-1), index.Rank(-1, values.Length)));
        Assert.Throws<ArgumentOutOfRangeException>(() => index.Select(0, index.CountOf(0)));
        Assert.Throws<ArgumentOutOfRangeException>(() => index.Rank(0, values.Length + 1));
    }

    [Fact]
    public void Rows_may_pass_the_positions_of_one_bit_vector()
    {
        var vector = new RunLengthVector<string>(StringComparer.OrdinalIgnoreCase)
        {
            { "a", 1L << 61 },
            "b",
            "c",
            "d",
            "e",
            { "A", 1L << 61 },
            "E",
        };
        RunLengthIndex<string> index = vector.BuildIndex();
        Assert.Equal(
            (1L << 62, vector.Length - 1, 1L),
            (index.Rank("a", vector.Length), index.Select("e", 1), index.Rank("e", 1L << 62))
        );
    }

    [Fact]
    public void An_index_takes_at_most_half_as_much_again_as_its_vector()
    {
        var random = new Random(1);
        RunLengthVector<int> vector = [];
        while (vector.RunCount < 1 << 19)
        {
            vector.Add(random.Next(256), random.Geometric(16));
        }

        Assert.InRange((double)vector.BuildIndex().SizeInBytes / vector.SizeInBytes, 1, 1.5);
        Assert.InRange(RunLengthVector.CreateRange(Enumerable.Range(0, 100_000)).BuildIndex().SizeInBytes, 0, 40 * 100_000);
    }

    [Fact]
    public void Local_ids_are_the_order_of_the_shards()
    {
        using NodeStream graph = GraphGenerator.Parse("rgg:n=3000,degree=8");
        PartitionResult result = StreamCpiPartitioner.Partition(graph, 5);
        using var folder = new TempFolder();
        using (var shards = new OutputFolder(folder["shards"]))
        {
            PartitionSplitter.Split(graph, new MemoryStream(Patterns.Bytes(stream => result.WriteText(stream))), shards);
            shards.Commit();
        }

        for (int block = 0; block < 5; block++)
        {
            long[] nodes =
            [
                .. File.ReadLines(folder[$"shards/{block}.nodes"])
                    .Select(line => line.Split('\t'))
                    .Where(row => row[1] == $"{block}")
                    .Select(row => long.Parse(row[0], null)),
            ];
            Assert.Equal(nodes, nodes.Select((_, place) => result.NodeAt(block, place)));
            Assert.Equal(nodes.Select((_, place) => (long)place), nodes.Select(result.LocalIndexOf));
            Assert.Throws<ArgumentOutOfRangeException>(() => result.NodeAt(block, nodes.Length));
        }
    }
}
