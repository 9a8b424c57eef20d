using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

/// <summary>Decides where segments end: new ones extend the last segment, are fitted again with it, or open the next.</summary>
/// <remarks>Every step looks at a bounded number of ones, so appending is O(1) a one however long a segment grows.</remarks>
internal partial struct Segmenter(bool linesOnly, bool favorsSpeed, bool avoidsRuns)
{
    /// <summary>What one more segment costs: its table entry, array header and directory cells.</summary>
    private const int SegmentBits = 8 * 112;

    /// <summary>The ones that are planned together. More would plan less often, and follow changes less closely.</summary>
    private const int StepSize = 256;

    /// <summary>The largest line that is decoded and fitted again when new ones leave its corridor.</summary>
    private const int MaxRefitCount = 2048;

    /// <summary>
    /// The bits that the last segment's encoding has wasted lately. It is closed when they would pay for a new one.
    /// </summary>
    private int _regret;

    public readonly bool LinesOnly => linesOnly;

    public readonly bool AllowsRuns => !linesOnly && !favorsSpeed && !avoidsRuns;

    public void Append(ref SegmentList list, ReadOnlySpan<long> ones)
    {
        while (!ones.IsEmpty)
        {
            int count = Math.Min(ones.Length, StepSize);
            while (linesOnly && ones[count - 1] - ones[0] > SegmentPlan.MaxExtent)
            {
                count /= 2;
            }

            Place(ref list, ones[..count]);
            ones = ones[count..];
        }

        list.Publish();
    }

    /// <summary>Appends evenly spaced ones in O(1).</summary>
    public void AppendProgression(ref SegmentList list, long first, long step, long count)
    {
        if (
            list.Count == 0
            || list.Last.Kind != SegmentKind.Progression
            || ProgressionEncoding.StepOf(in list.Last) != step
            || first - list.Last.Last != step
        )
        {
            list.Open(SegmentPlan.Progression(step), first);
        }

        list.Last.Count += count;
        list.Last.Extent = first + (step * (count - 1)) - list.Last.First;
        _regret = 0;
        list.Publish();
    }

    /// <summary>
    /// Whether the vector is about to cost more than 1.16 bits a position. From there on only bitmaps are used, which
    /// cost less, so that no pattern of ones can make the vector pay for segment after segment.
    /// </summary>
    private static bool MustUseBitmap(in SegmentList list, long position, long bits)
    {
        const long TableBytes = 104;
        const long SlackBits = 8 * 3072;
        long positions = Math.Min(position - list.RemovedLength, 1L << 60);
        long spent = 8 * (list.DataBytes + (list.Count * TableBytes));
        return spent + bits + (2 * SegmentBits) > positions + (positions >> 3) + (positions >> 5) + SlackBits;
    }

    private void Place(ref SegmentList list, ReadOnlySpan<long> ones)
    {
        Gaps gaps = Gaps.Of(ones);
        SegmentPlan plan = SegmentPlan.Best(ones, gaps, linesOnly);
        if (AllowsRuns && !MustUseBitmap(in list, ones[^1], plan.Bits) && TryPlaceAsRuns(ref list, ones, gaps, ref plan))
        {
            return;
        }

        long limit = gaps.OutlierLimit(ones);
        if (gaps.Longest > limit && plan.Bits > SegmentBits && BitsIfSplit(ones, limit) < plan.Bits)
        {
            for (int count; !ones.IsEmpty; ones = ones[count..])
            {
                count = Gaps.CountUntil(ones, limit);
                Place(ref list, ones[..count]);
            }

            return;
        }

        long extent = ones[^1] - ones[0];
        bool bitmapOnly =
            !linesOnly
            && extent <= BitmapEncoding.MaxExtent
            && ((favorsSpeed && extent < 14L * ones.Length) || MustUseBitmap(in list, ones[^1], plan.Bits));
        if (list.Count > 0 && (bitmapOnly ? TryExtendBitmap(ref list.Last, ones) : TryJoin(ref list.Last, ones, plan)))
        {
            return;
        }

        list.Open(bitmapOnly ? SegmentPlan.Bitmap(extent) : plan, ones[0]);
        list.Last.Extend(ones, samplesOnes: AllowsRuns);
        _regret = 0;
    }

    private readonly long BitsIfSplit(ReadOnlySpan<long> ones, long limit)
    {
        long bits = -SegmentBits;
        for (int count; !ones.IsEmpty; ones = ones[count..])
        {
            count = Gaps.CountUntil(ones, limit);
            bits += SegmentBits + SegmentPlan.Best(ones[..count], Gaps.Of(ones[..count]), linesOnly).Bits;
        }

        return bits;
    }

    private static bool TryExtendBitmap(ref Segment last, ReadOnlySpan<long> ones)
    {
        bool fits = last.Kind == SegmentKind.Bitmap && last.BitsToExtend(ones) is not null;
        if (fits)
        {
            last.Extend(ones);
        }

        return fits;
    }

    private bool TryJoin(ref Segment last, ReadOnlySpan<long> ones, SegmentPlan alone)
    {
        // A segment that was chosen on fewer ones than a step is chosen again.
        bool isYoung = last.Count < StepSize;
        if (last.BitsToExtend(ones) is long bits && (!isYoung || bits == 0) && _regret + bits - alone.Bits <= SegmentBits)
        {
            _regret = (int)Math.Max(0, _regret + bits - alone.Bits);
            last.Extend(ones);
            return true;
        }

        bool isLine = last.Kind is SegmentKind.Line or SegmentKind.Progression;
        return (isYoung || (isLine && last.Count <= MaxRefitCount - ones.Length))
            && (!linesOnly || ones[^1] - last.First <= SegmentPlan.MaxExtent)
            && TryRefit(ref last, ones, alone);
    }

    [SkipLocalsInit]
    private readonly bool TryRefit(ref Segment last, ReadOnlySpan<long> ones, SegmentPlan alone)
    {
        Span<long> joined = stackalloc long[(int)last.Count + ones.Length];
        last.Decode(0, joined[..(int)last.Count]);
        ones.CopyTo(joined[(int)last.Count..]);
        SegmentPlan plan = SegmentPlan.Best(joined, Gaps.Of(joined), linesOnly);
        if (plan.Bits > (64L * last.End) + alone.Bits + SegmentBits)
        {
            return false;
        }

        last = plan.Start(last.First, last.Before);
        last.Extend(joined, samplesOnes: AllowsRuns);
        return true;
    }
}
