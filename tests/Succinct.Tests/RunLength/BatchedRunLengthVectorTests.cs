using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class BatchedRunLengthVectorTests
{
    [SeededProperty]
    public void Behaves_as_a_list_across_batches(int seed)
    {
        var random = new Random(seed);
        var vector = new BatchedRunLengthVector<int>(random.Pick(1, 2, 33, 1000, long.MaxValue));
        List<int> model = [];
        foreach (long length in Patterns.MixedGaps(random, random.Pick(0, 1, 700), 20))
        {
            int value = random.Next(3);
            int[] loose = [.. Enumerable.Range(0, random.Pick(0, 0, 1, 70)).Select(_ => random.Next(2))];
            vector.Add(value, length);
            vector.AddRange(loose);
            vector.Add(value);
            model.AddRange([.. Enumerable.Repeat(value, (int)length), .. loose, value]);
            int index = random.Next(model.Count);
            Assert.Equal((model.Count, model[index]), (vector.Count, vector[index]));
        }

        List<Run<int>> runs = RunLengthVectorTests.RunsOf(model, 0, model.Count);
        Assert.True(model.SequenceEqual(vector));
        Assert.True(runs.SequenceEqual(vector.Runs));
        Assert.Equal(runs.Count, vector.RunCount);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[vector.Length]);
    }

    [Fact]
    public void Reaches_positions_near_2_to_the_62()
    {
        var vector = new BatchedRunLengthVector<int>(1L << 58) { { 1, 1L << 62 }, 2 };
        Assert.Equal((1, 2, 2L), (vector[(1L << 62) - 1], vector[1L << 62], vector.RunCount));
    }

    [Fact]
    public void Refuses_a_negative_count_and_a_length_past_the_limit()
    {
        var vector = new BatchedRunLengthVector<int>(1L << 62) { { 1, long.MaxValue } };
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Add(1, -1));
        Assert.Throws<OverflowException>(() => vector.Add(2));
        Assert.Equal(vector.Runs, new Succinct.RunLength.Internals.RunsDebugView<int>(vector).Runs);
    }

    [Fact]
    public void The_size_counts_the_open_batch_and_closed_ones_trimmed()
    {
        int[] values = [.. Enumerable.Range(0, 200)];
        RunLengthVector<int> single = RunLengthVector.CreateRange(values.Select(value => value));
        var vector = new BatchedRunLengthVector<int>(200);
        Assert.InRange(vector.SizeInBytes, 48, 128);
        vector.AddRange(values);
        Assert.InRange(vector.SizeInBytes - single.SizeInBytes, 48, 256);
        vector.Add(0);
        Assert.InRange(vector.SizeInBytes, 1, single.SizeInBytes);
    }

    [Fact]
    public void Refuses_an_empty_batch() => Assert.Throws<ArgumentOutOfRangeException>(() => new BatchedRunLengthVector<int>(0));
}
