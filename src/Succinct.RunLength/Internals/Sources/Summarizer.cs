using System.Buffers;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>
/// Summarises a range in memory: from kept summaries where whole blocks lie inside it, and from the runs at its edges.
/// </summary>
internal readonly struct Summarizer<T, TRuns, TSummary>(TRuns runs, long start, long end, SummaryCache cache)
    where TRuns : IRuns<T>
    where TSummary : struct, IJoinable<T, TSummary>
{
    private const int BlockShift = SummaryCache.BlockShift;
    private const int FanShift = SummaryCache.FanShift;

    private readonly long _first = runs.RunAt(start);

    public TSummary Summarize()
    {
        // The first and the last run may be cut, or still growing, so the blocks lie between them.
        long last = runs.RunAt(end - 1);
        (long firstBlock, long endBlock) = (((_first >> BlockShift) + 1) << BlockShift, last >> BlockShift << BlockShift);

        // The order of objects may change with their contents, and that of strings with the culture.
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() || firstBlock >= endBlock)
        {
            return Walk(_first, last + 1, default);
        }

        TSummary summary = Walk(_first, firstBlock, default);
        int levels = (int)(long.Log2(endBlock - firstBlock) - BlockShift) / FanShift;
        summary.Add(OfBlocks(firstBlock, endBlock, BlockShift + (levels * FanShift)));
        return Walk(endBlock, last + 1, summary);
    }

    private TSummary OfBlocks(long run, long endRun, int shift)
    {
        TSummary summary = default;
        if (shift < BlockShift)
        {
            return Walk(run, endRun, summary);
        }

        SummaryCache.Group<TSummary>? group = null;
        for (long next; run < endRun; run = next)
        {
            next = Math.Min(endRun, ((run >> shift) + 1) << shift);
            if (next - run < 1L << shift)
            {
                summary.Add(OfBlocks(run, next, shift - FanShift));
                continue;
            }

            int slot = (int)(run >> shift) & ((1 << FanShift) - 1);
            group = group is null || slot == 0 ? cache.GroupOf<TSummary>(shift, run) : group;
            summary.Add(group[slot] ?? group.Keep(slot, OfBlocks(run, next, shift - FanShift)));
        }

        return summary;
    }

    [SkipLocalsInit]
    private TSummary Walk(long run, long endRun, TSummary summary)
    {
        long position = TSummary.NeedsLengths && run > _first ? NumberedRuns<T, TRuns>.EndOf(runs, run - 1) : start;
        if (TSummary.ShortRun > 0 && run < endRun)
        {
            long length = Math.Min(end, NumberedRuns<T, TRuns>.EndOf(runs, endRun - 1)) - position;
            if (length < TSummary.ShortRun * (endRun - run))
            {
                return AddElements(position, (int)length, summary);
            }
        }

        Span<long> ends = stackalloc long[PageEncoding.MaxBatch];
        T[] heads = ArrayPool<T>.Shared.Rent(ends.Length);
        for (int count; run < endRun; run += count)
        {
            count = (int)Math.Min(ends.Length, endRun - run);
            if (TSummary.NeedsLengths)
            {
                count = runs.CopyEnds(run, ends[..count]);
                ends[count - 1] = Math.Min(ends[count - 1], end);
            }

            runs.CopyHeads(run, heads.AsSpan(0, count));
            summary.Add(heads.AsSpan(0, count), position, ends[..count]);
            position = ends[count - 1];
        }

        ArrayPool<T>.Shared.Return(heads, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        return summary;
    }

    private TSummary AddElements(long position, int length, TSummary summary)
    {
        T[] elements = ArrayPool<T>.Shared.Rent(length);
        RunExpansion.CopyTo(runs, position, elements.AsSpan(0, length));
        summary.Add(elements.AsSpan(0, length), position, default);
        ArrayPool<T>.Shared.Return(elements);
        return summary;
    }
}
