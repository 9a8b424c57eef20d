using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Conditions;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Queries;

/// <summary>Which elements a query has, and in which order, whatever is made of them. Immutable.</summary>
/// <param name="Source">The elements.</param>
/// <param name="Start">The source's position of the first.</param>
/// <param name="End">That after the last.</param>
/// <param name="Origin">What to add to a source's position, so that it counts from the creation of its log or vector.</param>
internal sealed record QueryPlan(RunSource Source, long Start, long End, long Origin)
{
    public bool IsReversed { get; private init; }

    public CancellationToken Cancellation { get; init; }

    private Func<Scan, IScanCondition>[] Conditions { get; init; } = [];

    private long SkipCount { get; init; }

    private long TakeCount { get; init; } = long.MaxValue;

    /// <summary>An earlier step that skips or takes. This plan has only the range from its first element to its last.</summary>
    private QueryPlan? Earlier { get; init; }

    private bool Counts => SkipCount > 0 || TakeCount < long.MaxValue;

    public QueryPlan Where(Func<Scan, IScanCondition> condition) => AsRange() with { Conditions = [.. Conditions, condition] };

    public QueryPlan Reverse() => AsRange() with { IsReversed = !IsReversed };

    public QueryPlan Take(long count) => this with { TakeCount = Math.Clamp(count, 0, TakeCount) };

    public QueryPlan Skip(long count)
    {
        count = Math.Max(0, count);
        return this with
        {
            SkipCount = SkipCount + Math.Min(count, long.MaxValue - SkipCount),
            TakeCount = TakeCount == long.MaxValue ? TakeCount : Math.Max(0, TakeCount - count),
        };
    }

    /// <summary>Works out a result. If elements leave the disk meanwhile, it starts again from those that are left.</summary>
    public TResult Run<TResult>(Func<SelectedRows, TResult> aggregate)
    {
        for (long first = FindFirst(); ;)
        {
            try
            {
                using Scan scan = Open(first, Cancellation);
                using var rows = new SelectedRows(scan);
                return aggregate(rows);
            }
            catch (ElementsRemovedException removed) when (removed.FirstPosition - Origin > first)
            {
                first = removed.FirstPosition - Origin;
            }
        }
    }

    /// <summary>
    /// Enumerates what a function makes of each window. Elements that have left the disk are an error only where results have
    /// been given from before them.
    /// </summary>
    public IEnumerable<TItem> Enumerate<TItem>(RunSource? read, Func<Scan, IEnumerable<ArraySegment<TItem>>> itemsOf)
    {
        long first = FindFirst();
        bool hasGiven = false;
        IEnumerator<ArraySegment<TItem>> batches = Batches(first).GetEnumerator();
        try
        {
            while (TryMoveNext())
            {
                hasGiven = true;
                foreach (TItem item in batches.Current)
                {
                    yield return item;
                }
            }
        }
        finally
        {
            batches.Dispose();
        }

        bool TryMoveNext()
        {
            while (true)
            {
                try
                {
                    Cancellation.ThrowIfCancellationRequested();
                    return batches.MoveNext();
                }
                catch (ElementsRemovedException) when (hasGiven && IsReversed)
                {
                    return false;
                }
                catch (ElementsRemovedException removed) when (!hasGiven && removed.FirstPosition - Origin > first)
                {
                    first = removed.FirstPosition - Origin;
                    batches = Batches(first).GetEnumerator();
                }
            }
        }

        IEnumerable<ArraySegment<TItem>> Batches(long start)
        {
            using Scan scan = Open(start, Cancellation);
            scan.StartSmall();
            if (read is not null)
            {
                scan.Use(read);
            }

            while (scan.MoveNext())
            {
                // The caller may never come back.
                scan.Release();
                foreach (ArraySegment<TItem> batch in itemsOf(scan))
                {
                    yield return batch;
                }
            }
        }
    }

    /// <summary>The same elements with no count of their own, so that a condition or another order can follow.</summary>
    private QueryPlan AsRange() => Counts ? this with { Earlier = this, SkipCount = 0, TakeCount = long.MaxValue } : this;

    /// <summary>The first position that is still on the disk. Counting alone would not notice that others have gone.</summary>
    private long FindFirst()
    {
        Cancellation.ThrowIfCancellationRequested();
        try
        {
            if (Start < End)
            {
                Source.RequireOnDisk(Start);
            }

            return Start;
        }
        catch (ElementsRemovedException removed)
        {
            return Math.Max(Start, removed.FirstPosition - Origin);
        }
    }

    private Scan Open(long first, CancellationToken cancellation)
    {
        (long start, long end) = Earlier?.FindRange(first, cancellation) ?? (Math.Min(first, End), End);
        if (Conditions.Length == 0)
        {
            (start, end) = Slice(start, end);
            return new Scan(start, end, IsReversed) { Cancellation = cancellation };
        }

        var scan = new Scan(start, end, IsReversed)
        {
            SkipCount = SkipCount,
            TakeCount = TakeCount,
            Cancellation = cancellation,
        };
        scan.Condition = new AndCondition(Array.ConvertAll(Conditions, bind => bind(scan)));
        return scan;
    }

    private (long Start, long End) Slice(long start, long end)
    {
        long skipped = Math.Min(SkipCount, end - start);
        long taken = Math.Min(TakeCount, end - start - skipped);
        return IsReversed ? (end - skipped - taken, end - skipped) : (start + skipped, start + skipped + taken);
    }

    /// <summary>From the first of the elements to the last, by position.</summary>
    private (long Start, long End) FindRange(long first, CancellationToken cancellation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        using Scan scan = Open(first, cancellation);
        long start = End;
        long end = Start;
        scan.Shortcut = () => scan.AllPass && Enclose(scan.Start, scan.End);
        while (scan.MoveNext())
        {
            ReadOnlySpan<long> bounds = scan.Selection.ListBounds();
            Enclose(scan.Start + bounds[0], scan.Start + bounds[^1]);
        }

        return (Math.Min(start, end), end);

        bool Enclose(long ownStart, long ownEnd)
        {
            start = Math.Min(start, ownStart);
            end = Math.Max(end, ownEnd);
            return true;
        }
    }
}
