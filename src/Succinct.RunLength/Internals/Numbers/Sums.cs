namespace Succinct.RunLength.Internals.Numbers;

internal static class Sums
{
    /// <summary>The exact sum of the elements of some runs. Up to 2^63 integers of 64 bits cannot overflow 128.</summary>
    public static Int128 OfWholes(ReadOnlySpan<long> heads, long start, ReadOnlySpan<long> ends, bool isUnsigned)
    {
        Int128 sum = 0;
        if (ends[^1] - start > int.MaxValue || isUnsigned)
        {
            for (int i = 0; i < heads.Length; start = ends[i++])
            {
                sum += (isUnsigned ? (ulong)heads[i] : (Int128)heads[i]) * (ends[i] - start);
            }

            return sum;
        }

        // The halves of fewer than 2^31 integers add up within 64 bits.
        (long high, long low) = (0, 0);
        for (int i = 0; i < heads.Length; start = ends[i++])
        {
            high += (heads[i] >> 32) * (ends[i] - start);
            low += (uint)heads[i] * (ends[i] - start);
        }

        return ((Int128)high << 32) + low;
    }
}
