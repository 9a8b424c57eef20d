using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>
/// A range of 2^<paramref name="Width"/> values from <paramref name="Least"/> on, and how many of a column lie in it.
/// </summary>
internal record struct Bin(long Least, int Width, int Count);

/// <summary>Sorts the values of a column into bins, after Loncaric, Jeppesen and Zinberg's Pcodec.</summary>
/// <remarks>
/// The bins double in size with their distance from the median, four to each doubling. A value that is much more frequent than
/// the others of its bin gets one of its own.
/// </remarks>
internal readonly ref struct Bins
{
    /// <summary>The bins on one side of the median.</summary>
    private const int SideCount = 256;

    /// <summary>About what a bin takes in the table, beside the bits that say where it starts.</summary>
    private const int TableBits = 14;

    private readonly Histogram _histogram;
    private readonly Scratch _bins;
    private readonly int _count;

    [SkipLocalsInit]
    public Bins(ReadOnlySpan<long> values, Extent extent)
    {
        _histogram = new Histogram(values, extent);
        _bins = new Scratch(2 * _histogram.Count);
        Span<long> sample = Estimates.Sample(values, stackalloc long[2 * Estimates.StretchLength]);
        MergeSort.Sort(sample);
        long median = sample[sample.Length / 2];
        Span<int> totals = stackalloc int[2 * SideCount];
        Span<int> numbers = stackalloc int[2 * SideCount];
        totals.Clear();
        numbers.Fill(-1);
        Span<long> distinct = _histogram.Values;
        Span<int> counts = _histogram.Counts;
        for (int code = 0; code < distinct.Length; code++)
        {
            totals[RangeOf(distinct[code] - median).Number] += counts[code];
        }

        // The counts become the number of each value's bin.
        Span<Bin> bins = MemoryMarshal.Cast<long, Bin>(_bins.Span);
        for (int code = 0; code < distinct.Length; code++)
        {
            (int range, long least, int width) = RangeOf(distinct[code] - median);
            int count = counts[code];
            bool standsOut =
                count > 1
                && width > 0
                && count * (width - Estimates.Log2((double)totals[range] / count)) > TableBits + 16 + width;
            if (standsOut || numbers[range] < 0)
            {
                bins[_count] = standsOut ? new Bin(distinct[code], 0, 0) : new Bin(median + least, width, 0);
                numbers[range] = standsOut ? numbers[range] : _count;
                _count++;
            }

            bins[counts[code] = standsOut ? _count - 1 : numbers[range]].Count += count;
        }

        Bits = 64;
        foreach (Bin bin in All)
        {
            Bits += TableBits + (bin.Width == 0 ? Math.Min(extent.Width, Estimates.Log2(1 + (extent.Size / (double)_count))) : 0);
            CodeBits += bin.Count * (bin.Width + Estimates.Log2((double)values.Length / bin.Count));
        }

        Bits += CodeBits;
    }

    /// <summary>The bins, in no order.</summary>
    public ReadOnlySpan<Bin> All => MemoryMarshal.Cast<long, Bin>(_bins.Span)[.._count];

    /// <summary>About how many bits the column takes with these bins.</summary>
    public double Bits { get; }

    /// <summary>The same without the table of bins.</summary>
    public double CodeBits { get; }

    /// <summary>A bin as a rule starts where the one before ends, and has its width.</summary>
    public static void WriteBin(FrameWriter writer, Bin bin, Bin previous)
    {
        long gap = bin.Least - previous.Least - (1L << previous.Width);
        writer.WriteNumber((4 * (bin.Count - 1)) + (gap != 0 ? 2 : 0) + (bin.Width != previous.Width ? 1 : 0));
        if (gap != 0)
        {
            writer.WriteSigned(gap);
        }

        if (bin.Width != previous.Width)
        {
            writer.WriteNumber(bin.Width);
        }
    }

    public static Bin ReadBin(FrameReader frame, Bin previous, int most)
    {
        int code = (int)frame.ReadNumber(0, (4L * most) - 1, "a bin's count");
        long gap = (code & 2) != 0 ? frame.ReadSigned("a bin's start") : 0;
        int width = (code & 1) != 0 ? (int)frame.ReadNumber(0, 63, "a bin's width") : previous.Width;
        return new Bin(previous.Least + (1L << previous.Width) + gap, width, (code / 4) + 1);
    }

    /// <summary>The number of each value's bin. It can be asked for once.</summary>
    public ReadOnlySpan<ushort> Number()
    {
        Span<ushort> codes = _histogram.Codes;
        ReadOnlySpan<int> bins = _histogram.Counts;
        foreach (ref ushort code in codes)
        {
            code = (ushort)bins[code];
        }

        return codes;
    }

    public void Dispose()
    {
        _histogram.Dispose();
        _bins.Dispose();
    }

    /// <summary>The range that a distance from the median lies in. A negative distance mirrors its complement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Number, long Least, int Width) RangeOf(long distance)
    {
        long size = distance ^ (distance >> 63);
        int width = Math.Max(0, BitOperations.Log2((ulong)size) - 2);
        return ((4 * width) + (int)(size >> width) + (distance < 0 ? SideCount : 0), distance >> width << width, width);
    }
}
