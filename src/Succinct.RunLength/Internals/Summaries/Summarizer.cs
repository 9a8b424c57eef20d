using System.Buffers;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>Summarises a view: from kept summaries where whole blocks lie inside it, and from the runs at its edges.</summary>
internal static class Summarizer
{
    public static TSummary Of<T, TSummary>(RunLengthView<T> view)
        where TSummary : struct, IJoinable<T, TSummary>
    {
        // The order of objects may change with their contents, and that of strings with the culture.
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() || view.RunCount < 3)
        {
            return Walk(view, default(TSummary));
        }

        // The first and the last run may be cut, or still growing.
        SummaryCache cache = view.Summaries;
        long last = view.FirstRun + view.RunCount - 1;
        int levels = (int)(long.Log2(view.RunCount) - cache.BlockShift + SummaryCache.FanShift) / SummaryCache.FanShift;
        TSummary summary = Walk(view, view.FirstRun, view.FirstRun + 1, default(TSummary));
        summary.Add(
            Of<T, TSummary>(view, cache, view.FirstRun + 1, last, cache.BlockShift + ((levels - 1) * SummaryCache.FanShift))
        );
        return Walk(view, last, last + 1, summary);
    }

    /// <summary>Adds every run of a view to a summary, in order.</summary>
    public static TSummary Walk<T, TSummary>(RunLengthView<T> view, TSummary summary)
        where TSummary : struct, ISummary<T, TSummary> => Walk(view, view.FirstRun, view.FirstRun + view.RunCount, summary);

    private static TSummary Of<T, TSummary>(RunLengthView<T> view, SummaryCache cache, long run, long end, int shift)
        where TSummary : struct, IJoinable<T, TSummary>
    {
        TSummary summary = default;
        if (shift < cache.BlockShift)
        {
            return Walk(view, run, end, summary);
        }

        SummaryCache.Group<TSummary>? group = null;
        for (long next; run < end; run = next)
        {
            next = Math.Min(end, ((run >> shift) + 1) << shift);
            if (next - run < 1L << shift)
            {
                summary.Add(Of<T, TSummary>(view, cache, run, next, shift - SummaryCache.FanShift));
                continue;
            }

            int slot = (int)(run >> shift) & ((1 << SummaryCache.FanShift) - 1);
            group = group is null || slot == 0 ? cache.GroupOf<TSummary>(shift, run) : group;
            summary.Add(group[slot] ?? group.Keep(slot, Of<T, TSummary>(view, cache, run, next, shift - SummaryCache.FanShift)));
        }

        return summary;
    }

    [SkipLocalsInit]
    private static TSummary Walk<T, TSummary>(RunLengthView<T> view, long run, long end, TSummary summary)
        where TSummary : struct, ISummary<T, TSummary>
    {
        RunSource<T> source = view.Source;
        Span<long> ends = stackalloc long[PageEncoding.MaxBatch];
        T[] heads = ArrayPool<T>.Shared.Rent(ends.Length);
        long start = view.Start;
        if (TSummary.NeedsLengths && run > view.FirstRun)
        {
            source.CopyEnds(run - 1, new Span<long>(ref start));
        }

        for (int count; run < end; run += count)
        {
            count = (int)Math.Min(ends.Length, end - run);
            if (TSummary.NeedsLengths)
            {
                count = source.CopyEnds(run, ends[..count]);
                ends[count - 1] = Math.Min(ends[count - 1], view.Start + view.Length);
            }

            source.CopyHeads(run, heads.AsSpan(0, count));
            summary.Add(heads.AsSpan(0, count), start, ends[..count]);
            start = ends[count - 1];
        }

        ArrayPool<T>.Shared.Return(heads, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        return summary;
    }
}
