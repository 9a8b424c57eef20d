using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>Some hundred runs in one array that never changes. Their ends count from the start of the first.</summary>
/// <remarks>
/// <code>
/// | count, widths and words of high bits | least head | high bits | low bits of each end | heads less the least | spare word |
/// </code>
/// The ends are in Elias-Fano, so a run takes about log2(mean length) + 2 bits beside its head. A <em>tight</em> leaf stores each
/// end less its count of runs. That saves a bit where runs are short, and rules out <see cref="TrySplice"/>.
/// </remarks>
internal readonly struct RunLeaf(ulong[] words)
{
    private const int HeaderWords = 2;

    public int Count => (ushort)words[0];

    private int LowWidth => (byte)(words[0] >> 16);

    private int HeadWidth => (byte)(words[0] >> 24);

    private int LowStart => 64 * (HeaderWords + (ushort)(words[0] >> 32));

    /// <summary>What each further run takes off the ends: 1 in a tight leaf, and else 0.</summary>
    private int Step => (int)(words[0] >> 48);

    private int HeadStart => LowStart + (Count * LowWidth);

    /// <param name="ends">Those of one or more runs. They are overwritten.</param>
    /// <param name="heads">Their heads, which differ by less than 2^56.</param>
    /// <param name="start">Where the first starts.</param>
    /// <param name="isTight">Whether to make a tight leaf.</param>
    public static ulong[] Encode(Span<long> ends, ReadOnlySpan<long> heads, long start, bool isTight)
    {
        int step = isTight ? 1 : 0;
        Sequences.AddLine(ends, -start - 1, -step);
        var extent = Extent.Of(heads);
        int lowWidth = Math.Min(Bits.WindowWidth, BitOperations.Log2((ulong)(ends[^1] / ends.Length)));
        ulong[] words = Allocate(ends.Length, lowWidth, extent.Width, (ends[^1] >> lowWidth) + ends.Length, step, extent.Least);
        var leaf = new RunLeaf(words);
        SetHighBits(words.AsSpan(HeaderWords), ends, lowWidth);
        Bits.Pack(ref words[0], leaf.LowStart, ends, origin: 0, lowWidth);
        BitFields.Pack(ref words[0], leaf.HeadStart, heads, extent.Least, extent.Width);
        return words;
    }

    /// <summary>
    /// A leaf with other runs in the place of some, made by copying the bits of the rest. It is null unless the new runs end where
    /// the old ones did, and their heads fit.
    /// </summary>
    /// <param name="from">The first run to go.</param>
    /// <param name="to">The run after the last.</param>
    /// <param name="start">Where this leaf starts.</param>
    /// <param name="ends">Where the new runs end.</param>
    /// <param name="heads">Their heads.</param>
    public ulong[]? TrySplice(int from, int to, long start, ReadOnlySpan<long> ends, ReadOnlySpan<long> heads)
    {
        int lowWidth = LowWidth;
        int headWidth = HeadWidth;
        long least = (long)words[1];
        int lastMark = MarkOf(to - 1);
        if (Step != 0 || ends.IsEmpty || start + EndOf(to - 1, lastMark) != ends[^1])
        {
            return null;
        }

        foreach (long head in heads)
        {
            if ((ulong)(head - least) >> headWidth != 0)
            {
                return null;
            }
        }

        int growth = ends.Length - (to - from);
        int marks = (LowStart - (64 * HeaderWords)) - BitOperations.LeadingZeroCount(words[(LowStart / 64) - 1]);
        ulong[] copy = Allocate(Count + growth, lowWidth, headWidth, marks + growth, step: 0, least);
        var leaf = new RunLeaf(copy);
        const int HighStart = 64 * HeaderWords;
        CopyBits(HighStart, copy, HighStart, MarkOf(from));
        CopyBits(HighStart + lastMark, copy, HighStart + lastMark + growth, marks - lastMark);
        CopyBits(LowStart, copy, leaf.LowStart, from * lowWidth);
        CopyBits(LowStart + (to * lowWidth), copy, leaf.LowStart + ((to + growth) * lowWidth), (Count - to) * lowWidth);
        CopyBits(HeadStart, copy, leaf.HeadStart, from * headWidth);
        CopyBits(HeadStart + (to * headWidth), copy, leaf.HeadStart + ((to + growth) * headWidth), (Count - to) * headWidth);
        for (int i = 0, run = from; i < ends.Length; i++, run++)
        {
            long end = ends[i] - start - 1;
            Bits.Write(ref copy[0], HighStart + (end >> lowWidth) + run, 1);
            Bits.Write(ref copy[0], leaf.LowStart + (run * lowWidth), Bits.Lowest((ulong)end, lowWidth));
            Bits.Write(ref copy[0], leaf.HeadStart + (run * headWidth), (ulong)(heads[i] - least));
        }

        return copy;
    }

    /// <summary>The number of the run that holds a position, and its end.</summary>
    public int Find(long position, out long end)
    {
        int width = LowWidth;
        int step = Step;
        int word = 0;
        int run = 0;
        for (; ; word++)
        {
            // Even with all its low bits set, the last end of this word would not lie after the position.
            int through = run + BitOperations.PopCount(words[HeaderWords + word]);
            if ((64 * (word + 1)) - through >= (position - (step * (through - 1))) >> width)
            {
                break;
            }

            run = through;
        }

        for (int lowStart = LowStart; ; word++)
        {
            for (ulong ones = words[HeaderWords + word]; ones != 0; ones &= ones - 1, run++)
            {
                long high = (64 * word) + BitOperations.TrailingZeroCount(ones) - run;
                end =
                    (high << width)
                    + (long)Bits.Lowest(Bits.Window(ref words[0], lowStart + (run * width)), width)
                    + (step * run)
                    + 1;
                if (end > position)
                {
                    return run;
                }
            }
        }
    }

    public long HeadAt(int run) =>
        (long)(words[1] + Bits.Lowest(Bits.Window(ref words[0], HeadStart + (run * HeadWidth)), HeadWidth));

    /// <summary>Fills the heads with those from a run on.</summary>
    public void CopyHeads(int run, Span<long> heads) =>
        BitFields.Unpack(ref words[0], HeadStart + (run * HeadWidth), HeadWidth, (long)words[1], heads);

    /// <summary>Fills the ends with those from a run on, counted from where the leaf starts.</summary>
    public void CopyEnds(int run, long start, Span<long> ends)
    {
        int width = LowWidth;
        int step = Step;
        BitFields.Unpack(ref words[0], LowStart + (run * width), width, start + (step * run) + 1, ends);
        int mark = MarkOf(run);
        int word = HeaderWords + (mark >> 6);
        ulong ones = words[word] & (ulong.MaxValue << mark);
        long zeros = (mark & -64) - run;
        for (int i = 0; i < ends.Length; i++, ones &= ones - 1)
        {
            for (; ones == 0; zeros += 64)
            {
                ones = words[++word];
            }

            ends[i] += ((zeros + BitOperations.TrailingZeroCount(ones) - i) << width) + (step * i);
        }
    }

    /// <summary>A leaf of zeros after its header. A field of no bits may be written at its very end, so it has a word more.</summary>
    private static ulong[] Allocate(int count, int lowWidth, int headWidth, long highBits, int step, long least)
    {
        int highWords = Bits.Words(highBits);
        ulong[] words = new ulong[HeaderWords + highWords + (count * (lowWidth + headWidth) / 64) + 2];
        words[0] = (ulong)((long)count + (lowWidth << 16) + (headWidth << 24) + ((long)highWords << 32) + ((long)step << 48));
        words[1] = (ulong)least;
        return words;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SetHighBits(Span<ulong> words, ReadOnlySpan<long> ends, int lowWidth)
    {
        // The word is built in a register, so that no store waits for the one before.
        ulong word = 0;
        for (int run = 0, last = 0; run < ends.Length; run++)
        {
            int bit = (int)(ends[run] >> lowWidth) + run;
            word = (word & (ulong)(long)(((bit >> 6) - last - 1) >> 31)) | (1UL << bit);
            words[last = bit >> 6] = word;
        }
    }

    /// <summary>The place of a run's one among the high bits.</summary>
    private int MarkOf(int run)
    {
        int word = HeaderWords;
        for (; BitOperations.PopCount(words[word]) <= run; word++)
        {
            run -= BitOperations.PopCount(words[word]);
        }

        return (64 * (word - HeaderWords)) + Bits.Select(words[word], run);
    }

    private long EndOf(int run, int mark) =>
        ((long)(mark - run) << LowWidth)
        + (long)Bits.Lowest(Bits.Window(ref words[0], LowStart + (run * LowWidth)), LowWidth)
        + (Step * run)
        + 1;

    /// <summary>Copies bits into some of another leaf that are still zero.</summary>
    private void CopyBits(int bit, ulong[] target, int targetBit, int count)
    {
        for (; count > 0; count -= 64, bit += 64, targetBit += 64)
        {
            Bits.Write(ref target[0], targetBit, Bits.Read(ref words[0], bit, ulong.MaxValue >> Math.Max(0, 64 - count)));
        }
    }
}
