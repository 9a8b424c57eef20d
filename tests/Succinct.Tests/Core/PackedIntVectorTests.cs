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

    [Theory]
    [InlineData(1, 0)]
    [InlineData(5, 8192)]
    [InlineData(61, 20_001)]
    [InlineData(64, 3)]
    public void Is_made_with_a_length_copied_in_bulk_and_saved(int width, int length)
    {
        var vector = new PackedIntVector(width, length);
        ulong[] values = [.. Enumerable.Range(0, length).Select(i => ((ulong)i * 0x9E37_79B9_7F4A_7C15) >> (64 - width))];
        Assert.Equal(new ulong[length], vector);
        vector.CopyFrom(length / 3, values.AsSpan(length / 3));
        vector.CopyFrom(0, values.AsSpan(0, length / 3));
        vector = PackedIntVector.Load(new MemoryStream(Patterns.Bytes(vector.Save)));
        vector.AddRange(values);
        ulong[] copy = new ulong[2 * length];
        vector.CopyTo(copy);
        Assert.Equal([.. values, .. values], copy);
        Assert.Equal(Heap.BytesOf(vector), vector.SizeInBytes);
    }

    [Fact]
    public void A_saved_vector_stays_as_it_is_and_is_refused_if_it_is_damaged()
    {
        byte[] saved = File.ReadAllBytes(GoldenFiles.PathOf("packed-v5.bin"));
        Assert.Equal<ulong>([1, 2, 31], PackedIntVector.Load(new MemoryStream(saved)));
        for (int offset = 0; offset < saved.Length; offset++)
        {
            byte[] damaged = [.. saved];
            damaged[offset] ^= 4;
            Assert.Throws<InvalidDataException>(() => PackedIntVector.Load(new MemoryStream(damaged)));
            Assert.Throws<InvalidDataException>(() => PackedIntVector.Load(new MemoryStream(saved[..offset])));
        }
    }

    [Fact]
    public void A_bulk_change_with_a_value_that_is_too_wide_changes_nothing()
    {
        var vector = new PackedIntVector(3, 2);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.CopyFrom(0, [1, 8]));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.AddRange([1, 8]));
        Assert.Equal<ulong>([0, 0], vector);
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
