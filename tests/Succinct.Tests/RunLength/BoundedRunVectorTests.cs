using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class BoundedRunVectorTests
{
    [SeededProperty(40)]
    public void Reads_as_an_array_does_within_the_promised_size(int seed)
    {
        var random = new Random(seed);
        int width = random.Pick(1, 9, 31);
        int[] model =
        [
            .. Patterns
                .MixedGaps(random, random.Pick(1, 3000), 100)
                .SelectMany(length => Enumerable.Repeat(random.Next() >> (31 - width), (int)length)),
        ];
        long runs = RunLengthVector.Create<int>(model).RunCount;
        long bytes = BoundedRunVector.SizeFor(width, model.Length, runs);
        var vector = new BoundedRunVector(width, model.Length, runs);
        foreach (int[] chunk in model.Chunk(700))
        {
            vector.AddRange(chunk);
        }

        Assert.True(model.SequenceEqual(Enumerable.Range(0, model.Length).Select(index => vector[index])));
        Assert.Equal((runs, Heap.BytesOf(vector)), (vector.RunCount, vector.SizeInBytes));
        Assert.InRange(vector.SizeInBytes, 1, bytes);
        Assert.InRange(BoundedRunVector.RunCapacityFor(width, model.Length, bytes), runs, model.Length);
    }

    [Fact]
    public void Refuses_what_does_not_fit_and_stays_as_it_was()
    {
        var vector = new BoundedRunVector(width: 2, capacity: 4, runCapacity: 2);
        vector.AddRange([1, 3]);
        Assert.Throws<InvalidOperationException>(() => vector.AddRange([3, 1]));
        Assert.Throws<InvalidOperationException>(() => vector.AddRange([3, 3, 3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.AddRange([4]));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[2]);
        Assert.Equal(2, vector.Length);
    }
}
