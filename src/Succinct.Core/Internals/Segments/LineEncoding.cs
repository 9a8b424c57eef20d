using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>A fitted line: its slope in 32.32 fixed point, how far it is lowered, and the width of its corrections.</summary>
internal readonly record struct Line(long Whole, long Fraction, long Drop, int Width)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Predict(long index) => (index * Whole) + ((index * Fraction) >> 32) - Drop;
}

/// <summary>The la_vector segment: the offset of each one is a line's prediction plus a stored correction.</summary>
/// <remarks>
/// <code>
/// Fields:  | whole | fraction | drop | 1 / slope, a double | corrections ... |
/// </code>
/// Only integers decide what is stored. The double narrows a search, with a margin that covers its rounding.
/// </remarks>
internal static class LineEncoding
{
    private const int HeaderBits = 4 * 64;

    /// <summary>Keeps a segment's corrections within 8 kB.</summary>
    private const int MaxCorrectionBits = 1 << 16;

    public static long BitsFor(long count, int width) => HeaderBits + (count * width);

    /// <summary>A width that no line can beat, from three probes against the chord. It spares noise a full fit.</summary>
    public static int LeastWidth(ReadOnlySpan<long> ones)
    {
        int last = ones.Length - 1;
        long farthest = 0;
        for (int quarter = 1; quarter < 4; quarter++)
        {
            int index = last * quarter / 4;
            farthest = Math.Max(farthest, Math.Abs(ones[index] - ones[0] - ((ones[last] - ones[0]) * index / last)));
        }

        return Bits.Width((ulong)Math.Max(0, farthest - 2));
    }

    /// <summary>Fits two or more ones with the line through the centres of their two halves.</summary>
    public static Line Fit(ReadOnlySpan<long> ones)
    {
        int half = ones.Length / 2;
        long run = ones.Length - half;
        long rise = 0;
        for (int i = 0; i < half; i++)
        {
            rise += ones[(int)run + i] - ones[i];
        }

        (long whole, long rest) = Math.DivRem(rise, run * half);
        long fraction = (rest << 32) / (run * half);
        Line fitted = Enclose(ones, whole, fraction);

        // Periodic data has a whole slope, and only that exact slope goes on fitting as the segment grows.
        Line rounded = Enclose(ones, whole + (fraction >> 31), 0);
        return rounded.Width <= fitted.Width ? rounded : fitted;
    }

    public static ulong[] Start(Line line)
    {
        double inverse = 1 / (line.Whole + (line.Fraction / 4294967296.0));
        return [(ulong)line.Whole, (ulong)line.Fraction, (ulong)line.Drop, BitConverter.DoubleToUInt64Bits(inverse)];
    }

    public static long? BitsToExtend(in Segment segment, ReadOnlySpan<long> ones)
    {
        if ((segment.Count + ones.Length) * segment.Width > MaxCorrectionBits || ones[^1] - segment.First > SegmentPlan.MaxExtent)
        {
            return null;
        }

        Line line = LineOf(in segment);
        long corrections = 0;
        for (int i = 0; i < ones.Length; i++)
        {
            corrections |= ones[i] - segment.First - line.Predict(segment.Count + i);
        }

        return (ulong)corrections <= Bits.Mask(line.Width) ? ones.Length * line.Width : null;
    }

    public static void Extend(ref Segment segment, ReadOnlySpan<long> ones)
    {
        Line line = LineOf(in segment);
        long index = segment.Count;
        segment.Reserve(BitsFor(index + ones.Length, line.Width), 0, 0);
        foreach (long one in ones)
        {
            Bits.Write(ref segment.Fields, BitsFor(index, line.Width), (ulong)(one - segment.First - line.Predict(index)));
            index++;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long CountThrough(in Segment segment, long offset)
    {
        // The last one at or before the offset has a prediction within one correction range below it.
        Line line = LineOf(in segment);
        double inverse = BitConverter.UInt64BitsToDouble(segment.Word(3));
        long size = Bits.Min((long)((1L << line.Width) * inverse) + 4, segment.Count);
        long high = Bits.Min((long)((offset + line.Drop + 1) * inverse) + 2, segment.Count);
        long low = high - Bits.Min(size, high);
        for (; size > 1; size -= size >> 1)
        {
            low += (size >> 1) & Bits.AtMost(OffsetOf(in segment, line, low + (size >> 1)), offset);
        }

        return low + 1;
    }

    public static long Select(in Segment segment, long index) => OffsetOf(in segment, LineOf(in segment), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long OffsetOf(in Segment segment, Line line, long index) =>
        line.Predict(index) + (long)(Bits.Window(ref segment.Fields, HeaderBits + (index * line.Width)) & Bits.Mask(line.Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Line LineOf(in Segment segment) =>
        new((long)segment.Word(0), (long)segment.Word(1), (long)segment.Word(2), segment.Width);

    /// <summary>
    /// Lowers a line until every correction is positive, with the unused range split above and below for later ones.
    /// </summary>
    private static Line Enclose(ReadOnlySpan<long> ones, long whole, long fraction)
    {
        var line = new Line(whole, fraction, 0, 0);
        long lowest = 0;
        long highest = 0;
        for (int i = 0; i < ones.Length; i++)
        {
            long error = ones[i] - ones[0] - line.Predict(i);
            lowest = Bits.Min(lowest, error);
            highest = -Bits.Min(-highest, -error);
        }

        int width = Math.Max(1, Bits.Width((ulong)(highest - lowest)));
        return line with { Drop = (((long)Bits.Mask(width) - (highest - lowest)) / 2) - lowest, Width = width };
    }
}
