using System.Runtime.CompilerServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Sets;

/// <summary>Counts the ones that two bit vectors share, and allocates nothing.</summary>
internal static class SharedOnes
{
    /// <summary>Their number, or any count from <paramref name="enough"/> on if there are as many.</summary>
    [SkipLocalsInit]
    public static long Count(LearnedBitVector vector, LearnedBitVector other, long enough)
    {
        ArgumentNullException.ThrowIfNull(other);
        var left = new Operand(vector, stackalloc OneRun[128]);
        var right = new Operand(other, stackalloc OneRun[128]);
        Span<ulong> words = stackalloc ulong[2 * WordWindow<Intersection>.MostWords];
        long count = 0;
        for (long mergeEnd = 0, first; (first = Math.Max(left.Start, right.Start)) != long.MaxValue && count < enough;)
        {
            if (first >= mergeEnd && WordWindow<Intersection>.Pays(in left, in right, out long start, out mergeEnd))
            {
                Span<ulong> window = words[..Bits.Words(mergeEnd - start)];
                WordWindow<Intersection>.Combine(ref left, ref right, start, window, words[window.Length..]);
                count += Bits.CountOnes(window);
                continue;
            }

            long end = Math.Max(first, Math.Min(left.End, right.End));
            count += end - first;
            left.SkipTo(end);
            right.SkipTo(end);
        }

        return count;
    }
}
