using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Makes a bit vector of which runs pass a test.</summary>
/// <param name="origin">The position of the first bit.</param>
internal readonly struct MatchWriter(long origin)
{
    private const int MostWords = 1024;

    private readonly LearnedBitVector _bits = new();

    /// <summary>Sets the bits of a range that all passes.</summary>
    public void AddAll(long start, long end)
    {
        _bits.Append(false, start - origin - _bits.Length);
        _bits.Append(true, end - start);
    }

    /// <param name="start">Where the first run starts.</param>
    /// <param name="ends">Where each ends.</param>
    /// <param name="passes">All ones for each run that passes, and else 0. It is overwritten.</param>
    [SkipLocalsInit]
    public void Add(long start, ReadOnlySpan<long> ends, Span<long> passes)
    {
        // The places where the outcome changes take the place of the outcomes.
        (int count, long previous, long position) = (0, 0, start);
        for (int run = 0; run < passes.Length; position = ends[run++])
        {
            long own = passes[run];
            passes[count] = position;
            count -= (int)(own ^ previous);
            previous = own;
        }

        long length = ends[^1] - start;
        if (length < 64 * MostWords && length < 64L * count)
        {
            Span<ulong> words = stackalloc ulong[Bits.Words(length)];
            words.Clear();
            Bits.SetAscending(words, passes[..count], start);
            FillBetween(words);
            words[^1] &= ulong.MaxValue >> (int)-length;
            _bits.AppendPlain(start - origin, words);
            return;
        }

        var writer = new OneRunWriter(_bits, stackalloc OneRun[OneRunWriter.MaxBatch]);
        for (int change = 0; change < count; change += 2)
        {
            writer.AddApart(new OneRun(passes[change] - origin, (change + 1 < count ? passes[change + 1] : ends[^1]) - origin));
        }

        writer.Flush();
    }

    public LearnedBitVector Finish(long length)
    {
        _bits.Append(false, length - _bits.Length);
        return _bits;
    }

    /// <summary>Makes each bit the parity of all up to it.</summary>
    private static void FillBetween(Span<ulong> words)
    {
        ulong carry = 0;
        foreach (ref ulong word in words)
        {
            ulong parity = word;
            for (int shift = 1; shift < 64; shift *= 2)
            {
                parity ^= parity << shift;
            }

            word = parity ^ carry;
            carry = (ulong)((long)word >> 63);
        }
    }
}
