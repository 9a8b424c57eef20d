using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>Elias-Fano, at about log2(mean gap) + 2.5 bits a one: the smallest encoding for sparse noise.</summary>
/// <remarks>
/// The low <c>Width</c> bits of an offset are its field, and the rest name its bucket. In the marks, each bucket is a
/// zero followed by a one per member. A sample is the place of every 32nd zero. A segment may also have
/// <em>select samples</em> from its end on: the place of every 64th one.
/// </remarks>
internal static class EliasFanoEncoding
{
    /// <summary>Buckets per sample, as a shift. One less would save a load per read and cost half a bit a one.</summary>
    private const int SampleShift = 5;

    /// <summary>Ones per select sample, as a shift. More samples take more memory, and are no faster.</summary>
    private const int SelectShift = 6;

    /// <summary>Bounds the words moved by an extension and the words scanned in a crowded bucket.</summary>
    private const int MaxCount = 8192;
    private const int MaxBuckets = 32768;

    /// <summary>For each width, a word with a one at the bottom of every field.</summary>
    private static readonly ulong[] FieldBottoms = ComputeFieldBottoms();

    /// <summary>The width that leaves between 2/3 and 4/3 buckets a one, where a bucket's 1.5 bits balance a field bit.</summary>
    public static int BestWidth(long count, long extent) =>
        Math.Clamp(
            Bits.Width((ulong)(extent < 1L << 61 ? 3 * extent / (4 * count) : extent / (4 * count) * 3)),
            1,
            Bits.WindowWidth - 1
        );

    public static long BitsFor(long count, long extent, int width) => (count * (width + 1)) + (3 * (extent >> width) / 2);

    public static long? BitsToExtend(in Segment segment, ReadOnlySpan<long> ones) =>
        segment.Count + ones.Length <= MaxCount && (ones[^1] - segment.First) >> segment.Width < MaxBuckets
            ? BitsFor(ones.Length, ones[^1] - segment.Last, segment.Width)
            : null;

    public static int SelectWordsFor(long count) => Bits.Words(16 * (((count - 1) >> SelectShift) + 1));

    public static void Extend(ref Segment segment, ReadOnlySpan<long> ones, bool samplesOnes)
    {
        int width = segment.Width;
        long first = segment.First;
        long index = segment.Count;
        long count = index + ones.Length;
        long lastBucket = (ones[^1] - first) >> width;
        int selectWords = samplesOnes ? SelectWordsFor(count) : 0;
        segment.Reserve(count * width, count + lastBucket + 2, (lastBucket >> SampleShift) + 1, selectWords);

        Bits.Pack(ref segment.Fields, index * width, ones, first, width);
        AddMarks(in segment, ones);
        AddSamples(in segment, lastBucket);
        if (samplesOnes)
        {
            AddSelectSamples(in segment, ones);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Select(in Segment segment, long index) => OffsetOf(in segment, index, MarkOf(in segment, index));

    public static void Decode(in Segment segment, long index, Span<long> positions)
    {
        var marks = new MarkReader(ref segment.Marks, MarkOf(in segment, index));
        ref ulong fields = ref segment.Fields;
        long first = segment.First;
        int width = segment.Width;
        ulong mask = Bits.Mask(width);
        long bit = index * width;
        foreach (ref long position in positions)
        {
            position = first + ((marks.Next() - ++index) << width) + (long)(Bits.Window(ref fields, bit) & mask);
            bit += width;
        }
    }

    /// <summary>The first one from an index on that a slice can start with, or else the end. Its field has to be zero.</summary>
    public static long NextSliceStart(in Segment segment, long index, long end)
    {
        while (index < end && FieldOf(in segment, index) != 0)
        {
            index++;
        }

        return index;
    }

    /// <summary>A new segment of the ones from one index up to another. It copies their bits, and decodes none between.</summary>
    public static Segment Slice(in Segment segment, long index, long end)
    {
        (int width, long count, long first) = (segment.Width, end - index, Select(in segment, index));
        Segment slice = new SegmentPlan(SegmentKind.EliasFano, 0, width).Start(segment.First + first, 0);
        long extent = Select(in segment, end - 1) - first;
        long lastBucket = extent >> width;
        slice.Reserve(count * width, count + lastBucket + 2, (lastBucket >> SampleShift) + 1);
        CopyBits(segment.Data, index * width, count * width, slice.Data);
        CopyBits(
            segment.Data.AsSpan(segment.MarksStart),
            index + (first >> width),
            count + lastBucket + 1,
            slice.Data.AsSpan(slice.MarksStart)
        );
        AddSamples(in slice, lastBucket);
        return slice with { Count = count, Extent = extent };
    }

    private static void CopyBits(ReadOnlySpan<ulong> source, long bit, long count, Span<ulong> target)
    {
        target = target[..Bits.Words(count)];
        Bits.Copy(source, bit, target);
        target[^1] &= ulong.MaxValue >> (int)-count;
    }

    private static void AddMarks(in Segment segment, ReadOnlySpan<long> ones)
    {
        ref ulong marks = ref segment.Marks;
        long first = segment.First;
        int width = segment.Width;
        long index = segment.Count;

        // The word being filled stays in a register: or-ing into memory would chain every one to the store before it.
        long current = (((ones[0] - first) >> width) + index + 1) >> 6;
        ulong word = Unsafe.Add(ref marks, (nint)current);
        foreach (long one in ones)
        {
            long mark = ((one - first) >> width) + ++index;
            word = (word & (ulong)Bits.AtMost(mark >> 6, current)) | (1UL << (int)mark);
            current = mark >> 6;
            Unsafe.Add(ref marks, (nint)current) = word;
        }
    }

    private static void AddSamples(in Segment segment, long lastBucket)
    {
        for (long sample = segment.Extent >> segment.Width >> SampleShift; sample < lastBucket >> SampleShift; sample++)
        {
            segment.Sample(sample + 1) = (ushort)Find(
                ref segment.Marks,
                segment.Sample(sample),
                1 << SampleShift,
                ulong.MaxValue
            );
        }
    }

    private static void AddSelectSamples(in Segment segment, ReadOnlySpan<long> ones)
    {
        const int Step = 1 << SelectShift;
        for (int i = (int)-segment.Count & (Step - 1); i < ones.Length; i += Step)
        {
            long index = segment.Count + i;
            SelectSample(in segment, index) = (ushort)(((ones[i] - segment.First) >> segment.Width) + index + 1);
        }
    }

    /// <summary>The last select sample at or before a one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ushort SelectSample(in Segment segment, long index) =>
        ref Unsafe.Add(ref Unsafe.As<ulong, ushort>(ref segment.Word(segment.End)), (nint)(index >> SelectShift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long OffsetOf(in Segment segment, long index, long mark) =>
        ((mark - index - 1) << segment.Width) | FieldOf(in segment, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FieldOf(in Segment segment, long index) =>
        (long)(Bits.Window(ref segment.Fields, index * segment.Width) & Bits.Mask(segment.Width));

    /// <summary>The place of a one among the marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MarkOf(in Segment segment, long index)
    {
        long start;
        if (segment.HasSelectSamples)
        {
            start = SelectSample(in segment, index);
            index &= (1 << SelectShift) - 1;
        }
        else
        {
            long sample = Samples.FindLast(
                in segment,
                (segment.Extent >> (segment.Width + SampleShift)) + 1,
                1 << SampleShift,
                index
            );
            start = segment.Sample(sample);
            index -= start - (sample << SampleShift);
        }

        return Find(ref segment.Marks, start, index, 0);
    }

    /// <summary>
    /// Finds the one numbered <paramref name="rank"/> from <paramref name="bit"/> on, or the zero if all are flipped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Find(ref ulong marks, long bit, long rank, ulong flip)
    {
        long found = (long)ulong.PopCount(WordAt(ref marks, bit, flip));

        // It is in the first word or the second about equally often, so that choice must not be a branch.
        long skip = Bits.AtMost(found, rank);
        bit = (bit + (64 & skip)) & ~(7 & skip);
        rank -= found & skip;
        while (true)
        {
            ulong window = WordAt(ref marks, bit, flip);
            found = (long)ulong.PopCount(window);
            if (rank < found)
            {
                return bit + Bits.Select(window, (int)rank);
            }

            bit = (bit + 64) & ~7;
            rank -= found;
        }
    }

    /// <summary>The marks from a bit to the end of the eighth byte, flipped or not, and zeros above them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(ref ulong marks, long bit, ulong flip) =>
        (Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref marks), (nint)(bit >> 3))) ^ flip)
        >> (int)(bit & 7);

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
