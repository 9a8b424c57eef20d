namespace Succinct.Internals.Segments;

/// <summary>An encoding chosen for some ones, and the bits that it would take.</summary>
internal readonly record struct SegmentPlan(SegmentKind Kind, long Bits, int Width = 0, Line Line = default)
{
    /// <summary>
    /// The widest stretch that a line is fitted to. It keeps fields within one load and sums within a <c>long</c>.
    /// </summary>
    public const long MaxExtent = 1L << 48;

    public static SegmentPlan Progression(long step) =>
        new(SegmentKind.Progression, ProgressionEncoding.BitsNeeded, Line: new Line(step, 0, 0, 0));

    public static SegmentPlan Bitmap(long extent) => new(SegmentKind.Bitmap, BitmapEncoding.BitsFor(extent + 1));

    public static SegmentPlan Runs => new(SegmentKind.Runs, 0);

    /// <summary>The smaller of Elias-Fano and a bitmap, which need to know no more than how dense the ones are.</summary>
    public static SegmentPlan ForNoise(long count, long extent, long maxBitmapExtent = MaxExtent)
    {
        int width = EliasFanoEncoding.BestWidth(count, extent);
        var sparse = new SegmentPlan(SegmentKind.EliasFano, EliasFanoEncoding.BitsFor(count, extent, width), width);
        return extent <= maxBitmapExtent && Bitmap(extent).Bits <= sparse.Bits ? Bitmap(extent) : sparse;
    }

    /// <summary>Picks the smallest encoding other than runs.</summary>
    public static SegmentPlan Best(ReadOnlySpan<long> ones, Gaps gaps, bool linesOnly)
    {
        if (gaps.Shortest == gaps.Longest)
        {
            return Progression(gaps.Shortest);
        }

        SegmentPlan best = ForNoise(ones.Length, ones[^1] - ones[0], maxBitmapExtent: BitmapEncoding.MaxExtent);
        if (
            linesOnly
            || (ones[^1] - ones[0] <= MaxExtent && LineEncoding.BitsFor(ones.Length, LineEncoding.LeastWidth(ones)) < best.Bits)
        )
        {
            Line line = LineEncoding.Fit(ones);
            long bits = LineEncoding.BitsFor(ones.Length, line.Width);
            if (linesOnly || bits < best.Bits)
            {
                best = new SegmentPlan(SegmentKind.Line, bits, line.Width, line);
            }
        }

        return best;
    }

    /// <summary>A segment in this encoding that has no ones yet.</summary>
    public Segment Start(long first, long before)
    {
        ulong[] data = Kind switch
        {
            SegmentKind.Line => LineEncoding.Start(Line),
            SegmentKind.Progression => [(ulong)Line.Whole],
            _ => [],
        };
        ushort words = (ushort)data.Length;
        return new Segment
        {
            First = first,
            Before = before,
            Kind = Kind,
            Width = (byte)Width,
            Data = data,
            MarksStart = words,
            SamplesStart = words,
            End = words,
        };
    }
}
