using System.Numerics;

namespace Succinct.RunLength.Internals;

/// <summary>What the vectors of non-negative integers of a fixed width have in common.</summary>
internal static class SmallIntegers
{
    public static void RequireWidth(int width)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 31);
    }

    public static void RequireFit(ReadOnlySpan<int> values, int width)
    {
        if (values.IndexOfAnyExceptInRange(0, int.MaxValue >> (31 - width)) is >= 0 and int stray)
        {
            throw new ArgumentOutOfRangeException(
                nameof(values),
                values[stray],
                $"Element {stray} is not from 0 to 2^{width} - 1."
            );
        }
    }

    /// <summary>The runs among one or more values.</summary>
    public static int CountRuns(ReadOnlySpan<int> values)
    {
        Vector<int> minusRepeats = default;
        int next = 1;
        for (; next <= values.Length - Vector<int>.Count; next += Vector<int>.Count)
        {
            minusRepeats += Vector.Equals(new Vector<int>(values[next..]), new Vector<int>(values[(next - 1)..]));
        }

        int runs = next + Vector.Sum(minusRepeats);
        for (; next < values.Length; next++)
        {
            runs += values[next] == values[next - 1] ? 0 : 1;
        }

        return runs;
    }
}
