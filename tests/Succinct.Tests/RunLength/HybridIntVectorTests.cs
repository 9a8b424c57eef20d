using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class HybridIntVectorTests
{
    [SeededProperty(80)]
    public void Reads_as_an_array_does_while_it_grows(int seed)
    {
        var random = new Random(seed);
        int k = random.Pick(1, 2, 4, 300, 1 << 20);
        int[] model = Blocks(random, random.Pick(1, 1024, 60_000), k, () => random.Pick(1, 1, 1.3, 3, 500));
        var vector = new HybridIntVector(1 + int.Log2(k - 1), random.Pick(model.Length, 1L << 20, 1L << 22, long.MaxValue));
        for (int length = 0; length < model.Length;)
        {
            int count = Math.Min(model.Length - length, random.Pick(1024, 1024, 1024, 7, 5000));
            vector.AddRange(model.AsSpan(length, count));
            length += count;

            long[] indices = [.. Enumerable.Range(0, 600).Select(_ => random.NextInt64(length))];
            long[] expected = [.. indices.Select((index, place) => place % 9 == 0 ? index : ~model[index])];
            vector.Resolve(indices, [.. Enumerable.Range(0, indices.Length).Where(place => place % 9 != 0)]);
            Assert.Equal(expected, indices);
        }

        Assert.Equal(Heap.BytesOf(vector), vector.SizeInBytes);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.AddRange([-1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Resolve([model.Length], [0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Resolve([0], [1]));
        Assert.True(model.SequenceEqual(Enumerable.Range(0, model.Length).Select(node => vector[node])));
        int first = random.Pick(0, random.Next(model.Length));
        int[] copy = new int[random.Pick(model.Length - first, random.Next(model.Length - first))];
        vector.CopyTo(first, copy);
        Assert.True(copy.AsSpan().SequenceEqual(model.AsSpan(first, copy.Length)));
    }

    [SeededProperty(40)]
    public void Keeps_within_the_worst_case_of_the_vector_and_close_to_its_size(int seed)
    {
        var random = new Random(seed);
        int width = random.Pick(1, 2, 5, 12);
        double usual = random.Pick(1, 1.1, 1.5, 3, 100);
        int[] model = Blocks(random, 1 << 18, 1 << width, () => random.Pick(usual, usual, usual, 1, 50));
        var vector = new HybridIntVector(width, model.Length);
        foreach (int[] chunk in model.Chunk(1024))
        {
            vector.AddRange(chunk);
        }

        Assert.InRange(vector.SizeInBytes, 1, (model.Length * (width + 1.25) / 8) + 16_000);
        Assert.InRange(vector.SizeInBytes, 1, RunLengthVector.Create<int>(model).SizeInBytes + 6000);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void Noise_takes_no_more_than_its_bits(int width)
    {
        int[] model = Blocks(new Random(1), 1 << 20, 1 << width, () => 1);
        var vector = new HybridIntVector(width, model.Length);
        vector.AddRange(model);
        Assert.InRange(8.0 * vector.SizeInBytes / model.Length, width, width + 0.12);
    }

    /// <summary>Random blocks, in stretches that each draw their own mean run length.</summary>
    private static int[] Blocks(Random random, int count, int k, Func<double> meanRunLength)
    {
        List<int> blocks = [];
        while (blocks.Count < count)
        {
            double mean = meanRunLength();
            for (int end = blocks.Count + random.Pick(100, 1024, 9000); blocks.Count < end;)
            {
                blocks.AddRange(Enumerable.Repeat(random.Next(k), (int)random.Geometric(mean)));
            }
        }

        return [.. blocks.Take(count)];
    }
}
