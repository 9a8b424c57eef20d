using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>What a sample says of a page. Only exactly rounded arithmetic is used, so every platform chooses alike.</summary>
internal static class Estimates
{
    /// <summary>A sample is made of stretches of this many consecutive values.</summary>
    public const int StretchLength = 32;

    /// <summary>The size of a sample. More would choose better, and slow the appends.</summary>
    public const int SampleSize = 8 * StretchLength;

    /// <summary>Copies whole stretches from all over the values, as many as fit, or all the values if they fit.</summary>
    public static Span<long> Sample(ReadOnlySpan<long> values, Span<long> sample)
    {
        if (values.Length <= sample.Length)
        {
            values.CopyTo(sample);
            return sample[..values.Length];
        }

        int count = sample.Length / StretchLength;
        for (int stretch = 0; stretch < count; stretch++)
        {
            values.Slice(StartOf(stretch, count, values.Length), StretchLength).CopyTo(sample[(stretch * StretchLength)..]);
        }

        return sample;
    }

    /// <summary>Where one of several stretches starts among so many values.</summary>
    public static int StartOf(int stretch, int count, int length) => ((2 * stretch) + 1) * (length - StretchLength) / (2 * count);

    /// <summary>The mean bits of the step from one value of a stretch to the next.</summary>
    public static double BitsPerStep(ReadOnlySpan<long> sample)
    {
        int bits = 0;
        for (int i = 1; i < sample.Length; i++)
        {
            bits += i % StretchLength == 0 ? 0 : Bits.Width(ZigZag(sample[i] - sample[i - 1]));
        }

        return (double)bits / sample.Length;
    }

    /// <summary>Small numbers of either sign as small unsigned ones.</summary>
    public static ulong ZigZag(long value) => (ulong)((value << 1) ^ (value >> 63));

    /// <summary>The binary logarithm of a number from 1 up, within 0.01.</summary>
    public static double Log2(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        double fraction = (bits & (long)Bits.Mask(52)) / (double)(1L << 52);
        return (bits >> 52) - 1023 + fraction + (0.346 * fraction * (1 - fraction));
    }

    /// <summary>
    /// The greatest common divisor of the steps between values. Zeros are passed over, since nulls are stored as such.
    /// </summary>
    public static ulong CommonStep(ReadOnlySpan<long> sample)
    {
        (ulong divisor, long previous) = (0, 0);
        foreach (long value in sample)
        {
            for (
                ulong step = previous == 0 || value == 0 ? 0 : (ulong)(Math.Max(value, previous) - Math.Min(value, previous));
                step != 0 && divisor != 1;

            )
            {
                (divisor, step) = (step, divisor % step);
            }

            previous = value == 0 ? previous : value;
        }

        return divisor;
    }
}
