using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>One mark a position, at 1.125 bits a position: the smallest encoding above a density of about a quarter.</summary>
/// <remarks>
/// Each pair of words has a sample: the ones before its <em>second</em> word. Counting forwards or backwards from that
/// middle takes a single population count.
/// </remarks>
internal static class BitmapEncoding
{
    /// <summary>Keeps every sample within 16 bits.</summary>
    public const int MaxExtent = ushort.MaxValue;

    public static long BitsFor(long positions) => positions + (positions >> 3);

    public static long? BitsToExtend(in Segment segment, ReadOnlySpan<long> ones) =>
        ones[^1] - segment.First <= MaxExtent ? BitsFor(ones[^1] - segment.Last) : null;

    public static void Extend(ref Segment segment, ReadOnlySpan<long> ones)
    {
        long first = segment.First;
        long pairs = ((ones[^1] - first) >> 7) + 1;
        segment.Reserve(0, pairs << 7, pairs);
        Bits.SetAscending(segment.Data, ones, first);

        TakeSamples(in segment, pairs);
    }

    /// <summary>Adds the bits of some words, whose first bit is at a position, and whose last word is not zero.</summary>
    /// <remarks>Their first one is the segment's first, or lies after its last.</remarks>
    public static void Extend(ref Segment segment, long start, ReadOnlySpan<ulong> words)
    {
        long offset = start - segment.First;
        long extent = offset + (64L * (words.Length - 1)) + BitOperations.Log2(words[^1]);
        long pairs = (extent >> 7) + 1;
        segment.Reserve(0, pairs << 7, pairs);
        Span<ulong> marks = segment.Data.AsSpan(0, (int)(extent >> 6) + 1);
        int whole = (int)(offset >> 6) + 1;
        if (offset >= 0)
        {
            marks[whole - 1] |= words[0] << (int)offset;
        }

        if (whole < marks.Length)
        {
            Bits.Or(words, (64L * whole) - offset, marks[whole..]);
        }

        TakeSamples(in segment, pairs);
        segment.Extent = extent;
        segment.Count = CountThrough(in segment, extent);
    }

    /// <summary>Sets the bits of its ones between two positions, in words whose first bit is at the first.</summary>
    public static void SetBits(in Segment segment, long start, long end, Span<ulong> words)
    {
        long from = Math.Max(start, segment.First) - start;
        int first = (int)(from >> 6);
        int shift = (int)from & 63;
        long offset = start + from - segment.First;
        Span<ulong> target = words[first..Bits.Words(Math.Min(end - 1, segment.Last) + 1 - start)];
        target[0] |=
            Bits.Read(ref segment.Marks, offset, ulong.MaxValue >> (int)Math.Max(0, 63 - (segment.Extent - offset))) << shift;
        if (target.Length > 1)
        {
            Bits.Or(segment.Data.AsSpan(0, segment.SamplesStart), offset + 64 - shift, target[1..]);
        }
    }

    /// <summary>Copies the bits of some positions, if the segment is a bitmap that has them all. More may follow them.</summary>
    public static bool TryCopy(in Segment segment, long position, int length, Span<ulong> words)
    {
        bool hasAll = segment.Kind == SegmentKind.Bitmap && position >= segment.First && position + length - 1 <= segment.Last;
        if (hasAll)
        {
            Bits.Copy(segment.Data.AsSpan(0, segment.SamplesStart), position - segment.First, words[..Bits.Words(length)]);
        }

        return hasAll;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CountThrough(in Segment segment, long offset)
    {
        long backwards = ((offset >> 6) & 1) - 1;
        ulong through = (2UL << (int)offset) - 1;
        long ones = (long)ulong.PopCount(segment.Word(offset >> 6) & (through ^ (ulong)backwards));
        return segment.Sample(offset >> 7) + ((ones ^ backwards) - backwards);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Select(in Segment segment, long index)
    {
        // Find the first middle with more than index ones before it. The one lies in the two words before that middle.
        long pair = Samples.FindLast(in segment, (segment.Extent >> 7) + 1, stride: 0, index);
        long sampled = Bits.AtMost(segment.Sample(pair), index);
        long word = ((2 * pair) + 1) & sampled;
        long rank = index - (segment.Sample(pair) & sampled);
        long ones = (long)ulong.PopCount(segment.Word(word));
        long inNext = Bits.AtMost(ones, rank);
        word -= inNext;
        return (word << 6) + Bits.Select(segment.Word(word), (int)(rank - (ones & inNext)));
    }

    public static void Decode(in Segment segment, long index, Span<long> positions)
    {
        var marks = new MarkReader(ref segment.Marks, Select(in segment, index));
        foreach (ref long position in positions)
        {
            position = segment.First + marks.Next();
        }
    }

    private static void TakeSamples(in Segment segment, long pairs)
    {
        ref ulong marks = ref segment.Marks;
        ref ushort samples = ref segment.Sample(0);
        nint first = (nint)(segment.Extent >> 7);
        int before =
            first == 0 ? 0 : Unsafe.Add(ref samples, first - 1) + BitOperations.PopCount(Unsafe.Add(ref marks, (2 * first) - 1));
        for (nint pair = first; pair < pairs; pair++)
        {
            before += BitOperations.PopCount(Unsafe.Add(ref marks, 2 * pair));
            Unsafe.Add(ref samples, pair) = (ushort)before;
            before += BitOperations.PopCount(Unsafe.Add(ref marks, (2 * pair) + 1));
        }
    }
}
