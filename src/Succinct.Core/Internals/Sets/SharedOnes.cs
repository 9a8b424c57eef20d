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
                count += CountIn(start, window, words[window.Length..][..window.Length], vector, other);
                left.SkipTo(mergeEnd);
                right.SkipTo(mergeEnd);
                continue;
            }

            long end = Math.Max(first, Math.Min(left.End, right.End));
            count += end - first;
            left.SkipTo(end);
            right.SkipTo(end);
        }

        return count;
    }

    /// <summary>
    /// Looking a one up in a window is faster than setting its bit, so the side with fewer ones fills the window.
    /// </summary>
    private static long CountIn(
        long start,
        Span<ulong> window,
        Span<ulong> spare,
        LearnedBitVector first,
        LearnedBitVector second
    )
    {
        (LearnedBitVector fewer, LearnedBitVector more) = first.OneCount <= second.OneCount ? (first, second) : (second, first);
        fewer.CopyWords(start, window);
        if (more.TryCountIn(start, window, out long count))
        {
            return count;
        }

        more.CopyWords(start, spare);
        WordWindow<Intersection>.Apply(window, spare);
        return Bits.CountOnes(window);
    }
}
