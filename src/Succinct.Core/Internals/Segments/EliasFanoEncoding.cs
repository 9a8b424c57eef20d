using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>Elias-Fano, at about log2(mean gap) + 2.5 bits a one: the smallest encoding for sparse noise.</summary>
/// <remarks>
/// The low <c>Width</c> bits of an offset are its field, and the rest name its bucket. In the marks, each bucket is a
/// zero followed by a one per member. A sample is the place of every 32nd zero.
/// </remarks>
internal static class EliasFanoEncoding
{
    /// <summary>Buckets per sample, as a shift. One less would save a load per read and cost half a bit a one.</summary>
    private const int SampleShift = 5;

    /// <summary>Bounds the words moved by an extension and the words scanned in a crowded bucket.</summary>
    private const int MaxCount = 8192;
    private const int MaxBuckets = 32768;
    private const ulong WindowMask = (1UL << Bits.WindowWidth) - 1;

    /// <summary>For each width, a word with a one at the bottom of every field.</summary>
    private static readonly ulong[] FieldBottoms = ComputeFieldBottoms();

    /// <summary>The width that leaves between 2/3 and 4/3 buckets a one, where a bucket's 1.5 bits balance a field bit.</summary>
    public static int BestWidth(long count, long extent) => Math.Max(1, Bits.Width((ulong)(3 * extent / (4 * count))));

    public static long BitsFor(long count, long extent, int width) => (count * (width + 1)) + (3 * (extent >> width) / 2);

    public static long? BitsToExtend(in Segment segment, ReadOnlySpan<long> ones) =>
        segment.Count + ones.Length <= MaxCount && (ones[^1] - segment.First) >> segment.Width < MaxBuckets
            ? BitsFor(ones.Length, ones[^1] - segment.Last, segment.Width)
            : null;

    public static void Extend(ref Segment segment, ReadOnlySpan<long> ones)
    {
        int width = segment.Width;
        long first = segment.First;
        long index = segment.Count;
        long count = index + ones.Length;
        long lastBucket = (ones[^1] - first) >> width;
        segment.Reserve(count * width, count + lastBucket + 2, (lastBucket >> SampleShift) + 1);

        ref ulong fields = ref segment.Fields;
        ref ulong marks = ref segment.Marks;
        long nextSampled = ((segment.Extent >> width >> SampleShift) + 1) << SampleShift;
        foreach (long one in ones)
        {
            long bucket = (one - first) >> width;
            for (; nextSampled <= bucket; nextSampled += 1 << SampleShift)
            {
                segment.Sample(nextSampled >> SampleShift) = (ushort)(nextSampled + index);
            }

            Bits.Write(ref fields, index * width, (ulong)(one - first) & Bits.Mask(width));
            long mark = bucket + ++index;
            Unsafe.Add(ref marks, (nint)(mark >> 6)) |= 1UL << (int)mark;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CountThrough(in Segment segment, long offset)
    {
        int width = segment.Width;
        long bucket = offset >> width;
        ref ulong marks = ref segment.Marks;
        long zero = Find(ref marks, segment.Sample(bucket >> SampleShift), bucket & ((1 << SampleShift) - 1), ulong.MaxValue);
        long before = zero - bucket;
        int memberBits = width * BitOperations.TrailingZeroCount(~Bits.Window(ref marks, zero + 1));
        if (memberBits >= Bits.WindowWidth)
        {
            return CountInCrowdedBucket(in segment, offset, zero);
        }

        // Compare all the bucket's fields with the offset's at once. Top bits are set aside so that no borrow crosses fields.
        ulong bottoms = Bits.At(FieldBottoms, width);
        ulong tops = bottoms << (width - 1);
        ulong wanted = ((ulong)offset & Bits.Mask(width)) * bottoms;
        ulong members = Bits.Window(ref segment.Fields, before * width);
        ulong restAtMost = (wanted | tops) - (members & ~tops);
        ulong atMost = (wanted & ~members) | (~(wanted ^ members) & restAtMost);
        return before + (long)ulong.PopCount(atMost & tops & Bits.Mask(memberBits));
    }

    public static long Select(in Segment segment, long index) => OffsetOf(in segment, index, MarkOf(in segment, index));

    public static void Decode(in Segment segment, long index, Span<long> positions)
    {
        var marks = new MarkReader(ref segment.Marks, MarkOf(in segment, index));
        foreach (ref long position in positions)
        {
            position = segment.First + OffsetOf(in segment, index++, marks.Next());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long OffsetOf(in Segment segment, long index, long mark) =>
        ((mark - index - 1) << segment.Width) | FieldOf(in segment, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FieldOf(in Segment segment, long index) =>
        (long)(Bits.Window(ref segment.Fields, index * segment.Width) & Bits.Mask(segment.Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long MarkOf(in Segment segment, long index)
    {
        long sample = 0;
        for (long size = (segment.Extent >> segment.Width >> SampleShift) + 1; size > 1; size -= size >> 1)
        {
            long middle = sample + (size >> 1);
            sample += (size >> 1) & Bits.AtMost(segment.Sample(middle) - (middle << SampleShift), index);
        }

        long start = segment.Sample(sample);
        return Find(ref segment.Marks, start, index - (start - (sample << SampleShift)), 0);
    }

    /// <summary>
    /// Finds the one numbered <paramref name="rank"/> from <paramref name="bit"/> on, or the zero if all are flipped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Find(ref ulong marks, long bit, long rank, ulong flip)
    {
        // It is in the first window or the second about equally often, so that choice must not be a branch.
        long found = (long)ulong.PopCount((Bits.Window(ref marks, bit) ^ flip) & WindowMask);
        long skip = Bits.AtMost(found, rank);
        bit += Bits.WindowWidth & skip;
        rank -= found & skip;
        while (true)
        {
            ulong window = (Bits.Window(ref marks, bit) ^ flip) & WindowMask;
            found = (long)ulong.PopCount(window);
            if (rank < found)
            {
                return bit + Bits.Select(window, (int)rank);
            }

            bit += Bits.WindowWidth;
            rank -= found;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long CountInCrowdedBucket(in Segment segment, long offset, long zero)
    {
        long low = zero - (offset >> segment.Width);
        long size = Find(ref segment.Marks, zero + 1, 0, ulong.MaxValue) - zero - 1;
        long wanted = offset & (long)Bits.Mask(segment.Width);
        for (; size > 1; size -= size >> 1)
        {
            low += (size >> 1) & Bits.AtMost(FieldOf(in segment, low + (size >> 1)), wanted);
        }

        return low - Bits.AtMost(FieldOf(in segment, low), wanted);
    }

    private static ulong[] ComputeFieldBottoms()
    {
        ulong[] table = new ulong[Bits.WindowWidth];
        for (int width = 1; width < table.Length; width++)
        {
            for (int bit = 0; bit < 64; bit += width)
            {
                table[width] |= 1UL << bit;
            }
        }

        return table;
    }
}
