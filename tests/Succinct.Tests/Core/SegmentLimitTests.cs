using Succinct.Internals.Segments;

namespace Succinct.Tests.Core;

/// <summary>Ones of one nature that go on for longer than a segment can.</summary>
public sealed class SegmentLimitTests
{
    [Theory]
    [InlineData(2, 0, 100_000, SegmentEncoding.Bitmap)]
    [InlineData(1000, 0, 30_000, SegmentEncoding.EliasFano)]
    [InlineData(1L << 20, 1 << 10, 30_000, SegmentEncoding.Line)]
    [InlineData(1L << 39, 2, 3000, SegmentEncoding.Line)]
    public void A_full_segment_is_followed_by_another(long step, int jitter, int count, SegmentEncoding encoding)
    {
        var random = new Random(1);
        long position = 0;
        long[] ones =
        [
            .. Enumerable
                .Range(0, count)
                .Select(j => jitter > 0 ? (j * step) + random.Next(jitter) : position += random.Geometric(step)),
        ];
        var vector = new LearnedBitVector();
        vector.AppendOnes(ones);
        LearnedBitVectorTests.AssertHolds(ones, vector);
        Assert.InRange(vector.GetUsage(encoding).SegmentCount, 3, 30);
        Assert.All(vector.Segments.ToArray(), segment => Assert.InRange(segment.Extent, 0, SegmentPlan.MaxExtent));
        Assert.All(vector.Segments.ToArray(), segment => Assert.InRange(segment.Data.Length, 1, 2048));
    }

    [Fact]
    public void A_long_line_is_cut_at_8_kB_of_corrections()
    {
        var vector = new LearnedBitVector();
        vector.AppendOnes([.. Enumerable.Range(0, 1 << 18).Select(j => (1000L * j) + (j % 2))]);
        Assert.Equal(4, vector.GetUsage(SegmentEncoding.Line).SegmentCount);
    }

    [Theory]
    [InlineData(2, 300)]
    [InlineData(2, 600)]
    [InlineData(3, 512)]
    public void Dense_ones_that_keep_changing_take_at_most_1_16_bits_a_position(int meanGap, int stretch)
    {
        var random = new Random(1);
        long position = 0;
        long[] ones =
        [
            .. Enumerable.Range(0, 200_000).Select(j => position += j / stretch % 2 == 0 ? 1 : random.Geometric(meanGap)),
        ];
        var vector = new LearnedBitVector();
        vector.AppendOnes(ones);
        vector.TrimExcess();
        Assert.InRange(vector.SizeInBytes, 1, (1.16 * vector.Length / 8) + 4096);
        Assert.True(ones.SequenceEqual(vector.Ones));
    }

    [Theory]
    [InlineData(10, SegmentEncoding.Bitmap)]
    [InlineData(20, SegmentEncoding.EliasFano)]
    public void For_speed_a_bitmap_may_take_two_bytes_a_one(int meanGap, SegmentEncoding expected)
    {
        var random = new Random(1);
        long position = 1L << 40;
        long[] ones = [.. Enumerable.Range(0, 80 * 256).Select(_ => position += random.Geometric(meanGap))];
        var vector = new LearnedBitVector(new() { FavorsSpeed = true });
        vector.AppendOnes(ones);
        LearnedBitVectorTests.AssertHolds(ones, vector);
        Assert.Equal(ones.Length, vector.GetUsage(expected).OneCount);
        Assert.InRange(vector.GetUsage(expected).SegmentCount, 3, 5);
    }
}
