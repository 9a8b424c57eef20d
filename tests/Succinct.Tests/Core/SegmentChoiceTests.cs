namespace Succinct.Tests.Core;

/// <summary>
/// A worse choice of segments still reads back correctly, so only the size shows it. These are the sizes of today's rules:
/// change them along with a rule.
/// </summary>
public sealed class SegmentChoiceTests
{
    [Theory]
    [InlineData(2, 256, false, 52, 95_832, 74_704)]
    [InlineData(6, 7, false, 128, 115_872, 112_304)]
    [InlineData(12, 256, false, 85, 145_184, 124_576)]
    [InlineData(12, 1000, true, 168, 299_608, 231_400)]
    [InlineData(30, 64, false, 111, 199_048, 191_120)]
    [InlineData(30, 64, true, 205, 341_120, 330_784)]
    public void Mixed_ones_take_the_known_segments_and_bytes(
        int scaleBits,
        int bufferSize,
        bool linesOnly,
        long segments,
        long bytes,
        long trimmedBytes
    )
    {
        (long Segments, long Bytes, long TrimmedBytes) total = default;
        for (int seed = 0; seed < 8; seed++)
        {
            var vector = new LearnedBitVector(new() { BufferSize = bufferSize, LinesOnly = linesOnly });
            Array.ForEach(Patterns.MixedOnes(new Random(seed), 30_000, 1L << scaleBits, seed * 1000), vector.AppendOne);
            total.Bytes += vector.SizeInBytes;
            vector.TrimExcess();
            total.TrimmedBytes += vector.SizeInBytes;
            total.Segments += Enum.GetValues<SegmentEncoding>().Sum(encoding => vector.GetUsage(encoding).SegmentCount);
        }

        Assert.Equal((segments, bytes, trimmedBytes), total);
    }

    [SeededProperty(20)]
    public void The_choice_is_the_same_far_into_the_vector(int seed)
    {
        Assert.Equal(SizeFrom(1L << 30), SizeFrom(1L << 60));

        long SizeFrom(long start)
        {
            var vector = new LearnedBitVector();
            vector.AppendOnes(Patterns.MixedOnes(new Random(seed), 20_000, 1 << 12, start));
            return vector.SizeInBytes;
        }
    }
}
