using System.Numerics;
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
        (long lowest, long highest) = ErrorsOf(ones, segment.First, line, segment.Count);
        return lowest >= 0 && highest <= (long)Bits.Mask(line.Width) ? ones.Length * line.Width : null;
    }

    [SkipLocalsInit]
    public static void Extend(ref Segment segment, ReadOnlySpan<long> ones)
    {
        Line line = LineOf(in segment);
        long index = segment.Count;
        Span<long> corrections = stackalloc long[ones.Length];
        for (int i = 0; i < ones.Length; i++)
        {
            corrections[i] = ones[i] - line.Predict(index + i);
        }

        segment.Reserve(BitsFor(index + ones.Length, line.Width), 0, 0);
        Bits.Pack(ref segment.Fields, BitsFor(index, line.Width), corrections, segment.First, line.Width);
    }

    public static void Decode(in Segment segment, long index, Span<long> positions)
    {
        Line line = LineOf(in segment);
        ref ulong fields = ref segment.Fields;
        ulong mask = Bits.Mask(line.Width);
        long bit = BitsFor(index, line.Width);
        long wholes = segment.First + (index * line.Whole) - line.Drop;
        long fractions = index * line.Fraction;
        foreach (ref long position in positions)
        {
            position = wholes + (fractions >> 32) + (long)(Bits.Window(ref fields, bit) & mask);
            bit += line.Width;
            wholes += line.Whole;
            fractions += line.Fraction;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        (long lowest, long highest) = ErrorsOf(ones, ones[0], line, 0);
        int width = Math.Max(1, Bits.Width((ulong)(highest - lowest)));
        return line with { Drop = (((long)Bits.Mask(width) - (highest - lowest)) / 2) - lowest, Width = width };
    }

    /// <summary>
    /// The least and the greatest distance above a line, of ones that are numbered from <paramref name="index"/>.
    /// </summary>
    private static (long Lowest, long Highest) ErrorsOf(ReadOnlySpan<long> ones, long origin, Line line, long index)
    {
        long lowest = long.MaxValue;
        long highest = long.MinValue;
        int next = 0;
        if (Vector.IsHardwareAccelerated)
        {
            Span<long> lanes = stackalloc long[Vector<long>.Count];
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = index + lane;
            }

            Vector<long> wholes = (new Vector<long>(lanes) * line.Whole) + new Vector<long>(origin - line.Drop);
            Vector<long> fractions = new Vector<long>(lanes) * line.Fraction;
            var wholeStep = new Vector<long>(line.Whole * lanes.Length);
            var fractionStep = new Vector<long>(line.Fraction * lanes.Length);
            var lows = new Vector<long>(lowest);
            var highs = new Vector<long>(highest);
            for (
                ;
                next <= ones.Length - Vector<long>.Count;
                next += Vector<long>.Count, wholes += wholeStep, fractions += fractionStep
            )
            {
                Vector<long> errors = new Vector<long>(ones[next..]) - wholes - (fractions >>> 32);
                lows = Vector.Min(lows, errors);
                highs = Vector.Max(highs, errors);
            }

            for (int lane = 0; lane < Vector<long>.Count; lane++)
            {
                lowest = Math.Min(lowest, lows[lane]);
                highest = Math.Max(highest, highs[lane]);
            }
        }

        for (; next < ones.Length; next++)
        {
            long error = ones[next] - origin - line.Predict(index + next);
            lowest = Math.Min(lowest, error);
            highest = Math.Max(highest, error);
        }

        return (lowest, highest);
    }
}
