using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Transforms;

/// <summary>Finds how many decimal places the floating-point numbers of a page were written with.</summary>
/// <remarks>After Afroozeh, Kuffó and Boncz, "ALP: Adaptive Lossless floating-Point Compression".</remarks>
internal static class DecimalPlaces
{
    /// <summary>Greater powers of ten are not exact as doubles.</summary>
    public const int Most = 22;

    /// <summary>Digits stay below this, where doubles and integers convert exactly by one addition.</summary>
    public const double MostDigits = 1L << 51;

    private const int SampleSize = 2 * Estimates.StretchLength;

    public static double PowerOfTen(int places)
    {
        double power = 1;
        while (places-- > 0)
        {
            power *= 10;
        }

        return power;
    }

    /// <summary>The transform with the places that cost least, if it saves bits on the sample.</summary>
    [SkipLocalsInit]
    public static TTransform? Best<TTransform>(
        ReadOnlySpan<long> sample,
        Func<long, double> valueOf,
        Func<int, TTransform> create
    )
        where TTransform : struct, ITransform<TTransform>
    {
        // An integer is a tiny or a huge number, taken as floating-point.
        Span<long> few = stackalloc long[Math.Min(sample.Length, SampleSize)];
        int plausible = 0;
        for (int i = 0; i < few.Length; i++)
        {
            few[i] = sample[i * sample.Length / few.Length];
            plausible +=
                few[i] == 0 ? 0
                : Math.Abs(valueOf(few[i])) is > 1e-15 and < MostDigits ? 1
                : -1;
        }

        Span<long> digits = stackalloc long[few.Length];
        Span<long> corrections = stackalloc long[few.Length];
        (TTransform? best, double leastBits) = (null, Estimates.BitsPerStep(few) - 1);
        for (int places = 0, inexact = 1; places <= Most && inexact > 0 && plausible > 0; places++)
        {
            TTransform transform = create(places);
            few.CopyTo(digits);
            transform.Split(digits, corrections);
            int correctionBits = inexact = 0;
            foreach (long correction in corrections)
            {
                inexact += correction == 0 ? 0 : 1;
                correctionBits += correction == 0 ? 0 : 4 + Bits.Width(Estimates.ZigZag(correction));
            }

            double bits = Estimates.BitsPerStep(digits) + ((double)correctionBits / few.Length);
            (best, leastBits) = bits < leastBits ? (transform, bits) : (best, leastBits);
        }

        return best;
    }
}
