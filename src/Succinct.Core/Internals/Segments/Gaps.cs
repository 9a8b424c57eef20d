using System.Numerics;

namespace Succinct.Internals.Segments;

/// <summary>The shortest and longest distance between neighbouring ones.</summary>
internal readonly record struct Gaps(long Shortest, long Longest)
{
    /// <summary>Measures the gaps. A single one counts as having a gap of 1.</summary>
    public static Gaps Of(ReadOnlySpan<long> ones)
    {
        long shortest = ones.Length > 1 ? ones[1] - ones[0] : 1;
        long longest = shortest;
        int i = 1;
        if (Vector.IsHardwareAccelerated)
        {
            var low = new Vector<long>(shortest);
            Vector<long> high = low;
            for (; i <= ones.Length - Vector<long>.Count; i += Vector<long>.Count)
            {
                Vector<long> gaps = new Vector<long>(ones[i..]) - new Vector<long>(ones[(i - 1)..]);
                low = Vector.Min(low, gaps);
                high = Vector.Max(high, gaps);
            }

            for (int lane = 0; lane < Vector<long>.Count; lane++)
            {
                shortest = Math.Min(shortest, low[lane]);
                longest = Math.Max(longest, high[lane]);
            }
        }

        for (; i < ones.Length; i++)
        {
            shortest = Math.Min(shortest, ones[i] - ones[i - 1]);
            longest = Math.Max(longest, ones[i] - ones[i - 1]);
        }

        return new Gaps(shortest, longest);
    }

    public static int CountRuns(ReadOnlySpan<long> ones)
    {
        long runs = 1;
        for (int i = 1; i < ones.Length; i++)
        {
            runs -= (ones[i - 1] + 1 - ones[i]) >> 63;
        }

        return (int)runs;
    }

    /// <summary>The number of ones before the first gap longer than <paramref name="limit"/>.</summary>
    public static int CountUntil(ReadOnlySpan<long> ones, long limit)
    {
        int count = 1;
        while (count < ones.Length && ones[count] - ones[count - 1] <= limit)
        {
            count++;
        }

        return count;
    }

    /// <summary>
    /// The length above which a gap stands out from the others. Geometric noise reaches it once in thousands of gaps.
    /// </summary>
    public long OutlierLimit(ReadOnlySpan<long> ones) =>
        long.CreateSaturating(Shortest + (10 * (Int128)(ones[^1] - ones[0] - (Shortest * (ones.Length - 1))) / ones.Length));
}
