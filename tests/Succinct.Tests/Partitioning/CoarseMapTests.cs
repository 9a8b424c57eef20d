using Succinct.Partitioning.Internals.Stores;

namespace Succinct.Tests.Partitioning;

public sealed class CoarseMapTests
{
    [SeededProperty(30)]
    public void Answers_truly_or_leaves_the_node_to_the_store(int seed)
    {
        var random = new Random(seed);
        int k = random.Pick(2, 300, 1 << 17);
        int[] model = new int[random.Pick(1, 65_535, 65_536, 65_537, 200_000)];
        for (int start = 0, count; start < model.Length; start += count)
        {
            count = Math.Min(model.Length - start, random.Pick(1, 16, 700));
            model.AsSpan(start, count).Fill(random.Pick(random.Next(k), Math.Min(k - 1, ushort.MaxValue - random.Next(2))));
        }

        var map = new CoarseMap(random.Pick(model.Length, 1L << 22, long.MaxValue), random.Pick(0, 0.5));
        int length = 0;
        foreach (int[] chunk in model.Chunk(random.Pick(1000, 1024, 70_000)))
        {
            map.Append(chunk);
            length += chunk.Length;
            long[] asked = [.. Enumerable.Range(0, 200).Select(i => i % 2 == 0 ? random.Next(length) : Math.Max(0, length - i))];
            long[] nodes = [.. asked];
            foreach (long place in map.Resolve(nodes, Numbers(nodes.Length)))
            {
                nodes[place] = ~model[nodes[place]];
            }

            Assert.Equal(asked.Select(node => (long)~model[node]), nodes);
        }
    }

    [Fact]
    public void Knows_the_first_nodes_and_the_long_runs_after_them()
    {
        int[] model = [.. Enumerable.Range(0, 1 << 17).Select(node => node < 1 << 16 ? node % 7 : node >> 10)];
        var map = new CoarseMap(model.Length, 0.5);
        map.Append(model);
        long[] nodes = Numbers(model.Length);
        Assert.Equal(0, map.Resolve(nodes, Numbers(model.Length)).Length);
        Assert.True(nodes.SequenceEqual(model.Select(block => (long)~block)));
    }

    [Fact]
    public void Rests_after_it_did_not_pay_and_then_tries_again()
    {
        var map = new CoarseMap(1 << 17, 0.5);
        map.Append([.. Enumerable.Range(0, 1 << 17).Select(node => node % 7)]);
        Assert.Equal(1, map.Resolve([100_000], [0]).Length);
        int[] left = [.. Enumerable.Range(0, 100).Select(_ => map.Resolve([5], [0]).Length)];
        Assert.Equal((1, 0), (left[0], left[^1]));
    }

    private static long[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(number => (long)number)];
}
