using System.Runtime.CompilerServices;

namespace Succinct.Internals.Segments;

internal partial struct Segmenter
{
    /// <summary>From this length on a run gets a segment of its own, which is then nothing beside it.</summary>
    private const long LongRun = 1 << 19;

    /// <summary>Whether runs are so long that they need not be tried one by one in the other encodings.</summary>
    public readonly bool PrefersRuns(ReadOnlySpan<OneRun> runs)
    {
        long ones = OneRun.CountOnes(runs);
        long extent = runs[^1].End - runs[0].Start;
        long segments = 2 + Math.Min(runs.Length, extent / RunsEncoding.MaxExtent);
        return AllowsRuns
            && ones > 2 * runs.Length
            && (
                ones > LongRun || RunsEncoding.BitsFor(runs) + (segments * SegmentBits) < SegmentPlan.ForNoise(ones, extent).Bits
            );
    }

    /// <summary>Appends up to <see cref="RunsEncoding.MaxBatch"/> runs with gaps between them, in O(1) each.</summary>
    public void AppendRuns(ref SegmentList list, ReadOnlySpan<OneRun> runs)
    {
        for (int count; !runs.IsEmpty; runs = runs[count..])
        {
            for (
                count = 0;
                count < runs.Length && runs[count].Length < LongRun && runs[count].End - runs[0].Start <= RunsEncoding.MaxExtent;

            )
            {
                count++;
            }

            if (count == 0)
            {
                AppendSolid(ref list, runs[count++]);
            }
            else
            {
                PlaceRuns(ref list, runs[..count]);
            }
        }

        list.Publish();
    }

    /// <summary>Places a step as runs, if that is smaller than its plan or than closing a segment of runs.</summary>
    /// <remarks>If not, the plan is left with the fewest bits that the step could take, by which regret is measured.</remarks>
    [SkipLocalsInit]
    private bool TryPlaceAsRuns(ref SegmentList list, ReadOnlySpan<long> ones, Gaps gaps, ref SegmentPlan plan)
    {
        bool followsRuns = list.Count > 0 && (list.Last.Kind == SegmentKind.Runs || (list.Last.IsSolid && list.Last.Count > 1));
        if (
            ones[^1] - ones[0] >= RunsEncoding.MaxExtent
            || !(followsRuns || (gaps.Shortest == 1 && MayPay(Gaps.CountRuns(ones), ones.Length, plan)))
        )
        {
            return false;
        }

        Span<OneRun> runs = stackalloc OneRun[ones.Length];
        runs = runs[..OneRun.Find(ones, runs)];
        long bits = RunsEncoding.BitsFor(runs);
        if (followsRuns && _regret + bits - plan.Bits <= SegmentBits && TryJoinRuns(ref list.Last, runs))
        {
            _regret = (int)Math.Max(0, _regret + bits - plan.Bits);
            return true;
        }

        // A segment in another encoding is left only once it has wasted what a new one costs.
        bool isOpen =
            list.Count > 0
            && list.Last.Count >= StepSize
            && list.Last.BitsToExtend(ones) is long extension
            && _regret + extension - bits <= SegmentBits;
        if (isOpen || bits >= plan.Bits)
        {
            plan = plan with { Bits = Math.Min(bits, plan.Bits) };
            return false;
        }

        PlaceRuns(ref list, runs);
        return true;
    }

    /// <summary>A run takes 6 bits and its fields, and no fewer than a lone one does in the plan.</summary>
    private static bool MayPay(int runs, int ones, SegmentPlan plan) => runs * (5 + (plan.Bits / ones)) < plan.Bits;

    private void PlaceRuns(ref SegmentList list, ReadOnlySpan<OneRun> runs)
    {
        _regret = 0;
        if (list.Count > 0 && TryJoinRuns(ref list.Last, runs))
        {
            return;
        }

        if (runs.Length == 1)
        {
            AppendSolid(ref list, runs[0]);
        }
        else
        {
            list.Open(SegmentPlan.Runs, runs[0].Start);
            RunsEncoding.Extend(ref list.Last, runs);
        }
    }

    private void AppendSolid(ref SegmentList list, OneRun run) => AppendProgression(ref list, run.Start, 1, run.Length);

    /// <summary>
    /// Extends a segment of runs. A young or solid segment is made one first, where that costs less than another.
    /// </summary>
    [SkipLocalsInit]
    private static bool TryJoinRuns(ref Segment last, ReadOnlySpan<OneRun> runs)
    {
        bool continuesSolid =
            last.Kind == SegmentKind.Progression && last.IsSolid && runs is [var only] && only.Start == last.Last + 1;
        if (
            last.Kind != SegmentKind.Runs
            && !continuesSolid
            && last.Count < (last.IsSolid ? LongRun : StepSize)
            && runs[^1].End - last.First <= RunsEncoding.MaxExtent
        )
        {
            Span<OneRun> own = stackalloc OneRun[StepSize];
            long index = 0;
            own = own[..last.DecodeRuns(ref index, last.Count, own)];
            if (RunsEncoding.BitsFor(own) <= (64L * last.End) + SegmentBits)
            {
                last = SegmentPlan.Runs.Start(last.First, last.Before);
                RunsEncoding.Extend(ref last, own);
            }
        }

        bool fits = last.Kind == SegmentKind.Runs && RunsEncoding.CanExtend(in last, runs);
        if (fits)
        {
            RunsEncoding.Extend(ref last, runs);
        }

        return fits;
    }
}
