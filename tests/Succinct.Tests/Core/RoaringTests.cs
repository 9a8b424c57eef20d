using Roaring.Net.CRoaring;

namespace Succinct.Tests.Core;

public sealed class RoaringTests
{
    [Theory]
    [InlineData("bitmapwithruns.bin")]
    [InlineData("bitmapwithoutruns.bin")]
    [Trait("Needs", "shared")]
    public void The_specification_s_files_load_and_are_written_with_runs(string name)
    {
        var bits = LearnedBitVector.LoadRoaring(new MemoryStream(Shared(name)));
        Assert.Equal(200_100, bits.OneCount);
        Assert.Equal(Shared("bitmapwithruns.bin"), Patterns.Bytes(bits.SaveRoaring));
    }

    [Theory]
    [InlineData("bitmap64.bin")]
    [InlineData("portable_bitmap64.bin")]
    [Trait("Needs", "shared")]
    public void The_specification_s_64_bit_files_load(string name)
    {
        using var theirs = Roaring64Bitmap.Deserialize(Shared(name), SerializationFormat.Portable);
        Assert.True(
            theirs
                .Values.Select(one => (long)one)
                .SequenceEqual(LearnedBitVector.LoadRoaring64(new MemoryStream(Shared(name))).Ones)
        );
    }

    [SeededProperty(60)]
    public void Roaring_reads_what_we_write_and_we_what_it_does(int seed)
    {
        var random = new Random(seed);
        long[] ones = Patterns.MixedOnes(random, random.Pick(1, 500, 30_000), random.Pick(2, 50, 1L << 20, 1L << 40));
        var bits = new LearnedBitVector(Patterns.Options(random));
        bits.AppendOnes(ones);
        using var wide = Roaring64Bitmap.Deserialize(Patterns.Bytes(bits.SaveRoaring64), SerializationFormat.Portable);
        Assert.True(ones.SequenceEqual(wide.Values.Select(one => (long)one)));
        Assert.True(
            ones.SequenceEqual(
                LearnedBitVector.LoadRoaring64(new TrickleStream(wide.Serialize(SerializationFormat.Portable), 99)).Ones
            )
        );
        if (ones[^1] > uint.MaxValue)
        {
            Assert.Throws<InvalidOperationException>(() => bits.SaveRoaring(Stream.Null));
            return;
        }

        using var narrow = Roaring32Bitmap.Deserialize(Patterns.Bytes(bits.SaveRoaring), SerializationFormat.Portable);
        Assert.True(ones.SequenceEqual(narrow.Values.Select(one => (long)one)));
    }

    [Fact]
    public void The_empty_bitmap_and_the_greatest_positions_come_back()
    {
        var bits = new LearnedBitVector();
        Assert.Equal(0, LearnedBitVector.LoadRoaring(new MemoryStream(Patterns.Bytes(bits.SaveRoaring))).Length);
        bits.AppendOnes([uint.MaxValue, long.MaxValue - 1]);
        Assert.Equal(bits.Ones, LearnedBitVector.LoadRoaring64(new MemoryStream(Patterns.Bytes(bits.SaveRoaring64))).Ones);
    }

    [SeededProperty(400)]
    public void Damage_is_refused_or_gives_a_sound_vector(int seed)
    {
        var random = new Random(seed);
        var bits = new LearnedBitVector();
        bits.AppendOnes(Patterns.MixedOnes(random, 60, 1 << 14));
        bits.Append(true, 70_000);
        byte[] bytes = Patterns.Bytes(bits.SaveRoaring64);
        Assert.Throws<InvalidDataException>(() =>
            LearnedBitVector.LoadRoaring64(new MemoryStream(bytes[..random.Next(bytes.Length)]))
        );
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        Exception? refusal = Record.Exception(() =>
        {
            var loaded = LearnedBitVector.LoadRoaring64(new MemoryStream(bytes));
            Assert.Equal(loaded.OneCount - 1, loaded.Rank(loaded.Length - 1));
        });
        Assert.True(refusal is null or InvalidDataException, $"{refusal}");
    }

    private static byte[] Shared(string name) => File.ReadAllBytes(Repository.Shared($"columns/roaring/{name}"));
}
