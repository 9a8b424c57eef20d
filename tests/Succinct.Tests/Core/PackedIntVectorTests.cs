namespace Succinct.Tests.Core;

public sealed class PackedIntVectorTests
{
    [SeededProperty(200)]
    public void Behaves_as_a_list_at_any_width(int seed)
    {
        var random = new Random(seed);
        int width = random.Pick(1, 64, random.Next(1, 65), random.Next(1, 65));
        var vector = new PackedIntVector(width);
        List<ulong> model = [];
        for (int count = random.Pick(1, 100, 17_000); count > 0; count--)
        {
            model.Add(Draw());
            vector.Add(model[^1]);
            int index = random.Next(model.Count);
            Assert.Equal(model[index], vector[index]);
            vector[index] = model[index] = Draw();
        }

        Assert.True(model.SequenceEqual(vector));
        Assert.InRange(vector.SizeInBytes, model.Count * width / 8, (model.Count * width / 8) + 2600);

        ulong Draw() => ((ulong)random.NextInt64() * 3) >> (64 - width);
    }

    [Fact]
    public void Refuses_what_does_not_fit()
    {
        var vector = new PackedIntVector(3) { 7 };
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Add(8));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[0] = 8);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[1] = 0);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[-1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => new PackedIntVector(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => new PackedIntVector(65));
        Assert.Equal([7UL], vector);
    }
}
