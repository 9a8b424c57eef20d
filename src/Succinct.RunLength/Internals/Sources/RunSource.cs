using System.Buffers;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Some consecutive elements, and what is known of them without reading them.</summary>
internal readonly record struct Stretch(long Start, long End, Statistics Statistics);

/// <summary>Elements of any type, by their positions. Those are the source's own, and are not checked.</summary>
/// <remarks>
/// A source gives <em>pieces</em>: stretches of equal elements. A run is one piece, or several that follow one another.
/// </remarks>
internal abstract class RunSource
{
    /// <summary>
    /// From this length on, a query takes a piece at once. Shorter ones are faster as elements, many at a time.
    /// </summary>
    public const int LongPiece = 256;

    /// <summary>Whether every piece is a whole run.</summary>
    public abstract bool HasWholeRuns { get; }

    /// <summary>A source for each field. An element that is no record is its own field.</summary>
    public virtual RunSource[] Fields => [this];

    /// <summary>Where the piece that holds a position starts and ends.</summary>
    public abstract (long Start, long End) BoundsAt(long position);

    /// <summary>Fills a batch with from one to so many pieces of a field, from a position on and cut at an end.</summary>
    public abstract void Read(long position, long end, int most, RunBatch batch);

    /// <summary>The stretch around a position for which statistics are stored, or else one that needs reading.</summary>
    /// <param name="position">The position.</param>
    /// <param name="groupEnd">A group of parts is given if it starts at the position and ends by here.</param>
    public virtual Stretch StretchAt(long position, long groupEnd) => new(position, long.MaxValue, default);

    /// <summary>
    /// A position near the middle of a range, and before its end, that is cheap to read. There may be none: -1.
    /// </summary>
    public virtual long CheapPosition(long start, long end) => -1;
}

/// <inheritdoc/>
internal abstract class RunSource<T> : RunSource
{
    public abstract LearnedBitVectorOptions Options { get; }

    public virtual IEqualityComparer<T>? Comparer => null;

    public abstract T ValueAt(long position);

    /// <summary>Fills the destination with the elements from a position on.</summary>
    public abstract void CopyTo(long position, Span<T> destination);

    /// <summary>Copies one or more pieces from a position on, cut at an end, and returns how many.</summary>
    public abstract int ReadPieces(long position, long end, Span<T> heads, Span<long> ends);

    public virtual bool AreIdentical(T a, T b) => Element<T>.AreIdentical(a, b);

    /// <summary>Does what <see cref="ReadPieces"/> does, with whole runs.</summary>
    public int ReadRuns(long position, long end, Span<T> heads, Span<long> ends)
    {
        int count = ReadPieces(position, end, heads, ends);
        if (!HasWholeRuns)
        {
            ends[count - 1] = RunEnd(ends[count - 1], end, heads[count - 1]);
        }

        return count;
    }

    /// <summary>The run that holds a position, cut to a range.</summary>
    public Run<T> RunAt(long position, long start, long end)
    {
        (T head, (long first, long last)) = (ValueAt(position), BoundsAt(position));
        while (!HasWholeRuns && first > start && AreIdentical(ValueAt(first - 1), head))
        {
            first = BoundsAt(first - 1).Start;
        }

        first = Math.Max(first, start);
        return new Run<T>(first - start, (HasWholeRuns ? Math.Min(last, end) : RunEnd(last, end, head)) - first, head);
    }

    /// <summary>The runs between two different positions.</summary>
    public virtual long CountRuns(long start, long end)
    {
        using var runs = new RunReader<T>(this, start, end);
        long count = 0;
        while (runs.MoveNext())
        {
            count += runs.Heads.Length;
        }

        return count;
    }

    /// <summary>The first position of a range at which a test fails, or its end, given that it never passes again.</summary>
    public virtual long PartitionPoint<TState>(long start, long end, TState state, Func<T, TState, bool> passes)
    {
        for (bool hasCheap = true; start < end;)
        {
            long middle = hasCheap ? CheapPosition(start, end) : -1;
            hasCheap = middle >= 0;
            middle = hasCheap ? middle : start + ((end - start) >> 1);
            (start, end) = passes(ValueAt(middle), state) ? (middle + 1, end) : (start, middle);
        }

        return start;
    }

    /// <summary>Does what <see cref="PartitionPoint"/> does, and counts from the range's start.</summary>
    public long Search(long start, long end, Func<T, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return PartitionPoint(start, end, predicate, static (value, passes) => passes(value)) - start;
    }

    /// <summary>The index of a value in a sorted range, or the complement of where it would go.</summary>
    public long Search(long start, long end, T value, IComparer<T>? comparer)
    {
        comparer ??= Comparer<T>.Default;
        long position = PartitionPoint(start, end, (value, comparer), static (own, sought) =>
            sought.comparer.Compare(own, sought.value) < 0
        );
        return position < end && comparer.Compare(ValueAt(position), value) == 0 ? position - start : ~(position - start);
    }

    public virtual TSummary Summarize<TSummary>(long start, long end)
        where TSummary : struct, IJoinable<T, TSummary> => Walk(start, end, default(TSummary));

    /// <summary>Adds every piece of a range to a summary, in order.</summary>
    [SkipLocalsInit]
    public TSummary Walk<TSummary>(long start, long end, TSummary summary)
        where TSummary : struct, ISummary<T, TSummary>
    {
        Span<long> ends = stackalloc long[PageEncoding.MaxBatch];
        T[] heads = ArrayPool<T>.Shared.Rent(TSummary.ShortRun > 0 ? 4 * ends.Length : ends.Length);
        for (long next; start < end; start = next)
        {
            if (TSummary.ShortRun > 0 && BoundsAt(start).End - start < TSummary.ShortRun)
            {
                Span<T> elements = heads.AsSpan(0, (int)Math.Min(heads.Length, end - start));
                CopyTo(start, elements);
                summary.Add(elements, start, default);
                next = start + elements.Length;
                continue;
            }

            int count = ReadPieces(start, end, heads.AsSpan(0, ends.Length), ends);
            summary.Add(heads.AsSpan(0, count), start, ends[..count]);
            next = ends[count - 1];
        }

        ArrayPool<T>.Shared.Return(heads, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        return summary;
    }

    public override void Read(long position, long end, int most, RunBatch batch)
    {
        most = (int)Math.Min(most, end - position);
        T[] heads = ArrayPool<T>.Shared.Rent(most);
        batch.Reset(position, end, most, FieldCodec<T>.LimbCount);
        batch.Count = ReadPieces(position, end, heads.AsSpan(0, most), batch.Ends);
        batch.End = batch.Ends[^1];
        FieldCodec<T>.Split(heads.AsSpan(0, batch.Count), batch);
        ArrayPool<T>.Shared.Return(heads, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }

    private long RunEnd(long position, long end, T head)
    {
        while (position < end && AreIdentical(ValueAt(position), head))
        {
            position = BoundsAt(position).End;
        }

        return Math.Min(position, end);
    }
}
