using System.Buffers;
using System.Runtime.CompilerServices;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>Some consecutive elements, and what is known of them without reading them.</summary>
internal readonly record struct Stretch(long Start, long End, Statistics Statistics);

/// <summary>The two sizes of stretch that may have statistics.</summary>
internal enum Granule
{
    /// <summary>What is decoded together. It has at most some thousand pieces of each field.</summary>
    Part,

    /// <summary>Consecutive parts.</summary>
    Group,
}

/// <summary>Work on a source that needs the type of its elements.</summary>
internal interface ISourceVisitor<out TResult>
{
    TResult Visit<T>(RunSource<T> source);
}

/// <summary>Elements of any type, by their positions. Those are the source's own, and are not checked.</summary>
/// <remarks>
/// A source gives <em>pieces</em>: stretches of equal elements. A run is one piece, or several that follow one another.
/// </remarks>
internal abstract class RunSource
{
    /// <summary>Whether every piece is a whole run.</summary>
    public abstract bool HasWholeRuns { get; }

    /// <summary>A source for each field. An element that is no record is its own field.</summary>
    public virtual RunSource[] Fields => [this];

    /// <summary>A source for each stored field.</summary>
    public virtual RunSource[] Columns => [this];

    public abstract TResult Accept<TResult>(ISourceVisitor<TResult> visitor);

    /// <summary>Where the piece that holds a position starts and ends.</summary>
    public abstract (long Start, long End) BoundsAt(long position);

    /// <summary>Fills a batch with from one to so many pieces of a field, from a position on and cut at an end.</summary>
    public abstract void Read(long position, long end, int most, RunBatch batch);

    /// <summary>Where the part or the group that holds a position starts and ends. The last may reach past the elements.</summary>
    public virtual (long Start, long End) Around(long position, Granule granule)
    {
        if (granule == Granule.Group)
        {
            return (0, long.MaxValue);
        }

        (long start, long end) = BoundsAt(position);
        long aligned = position & -RunBatch.MaxRuns;
        return end - start > RunBatch.MaxRuns
            ? (start, end)
            : (aligned, aligned + Math.Min(RunBatch.MaxRuns, long.MaxValue - aligned));
    }

    /// <summary>The statistics of that part or group, where they are stored.</summary>
    public virtual Stretch StatisticsAt(long position, Granule granule) => default;

    /// <summary>A batch that has all pieces of a range within one part, and perhaps more.</summary>
    /// <param name="start">Where the range starts.</param>
    /// <param name="end">Where it ends.</param>
    /// <param name="room">A batch to fill, if the source has none.</param>
    /// <param name="loan">What to dispose of once a batch of the source's own is no longer read.</param>
    public abstract RunBatch Lend(long start, long end, RunBatch room, out IDisposable? loan);

    /// <summary>Shows the strings of the part at a position, if that may spare decoding it, and returns whether it has.</summary>
    public virtual bool TryPreview(long position, TextPreview preview) => false;

    /// <summary>Whether a range within one part may have a value with one of some hashes. Only a filter says no.</summary>
    public virtual bool MayHave(long start, long end, ulong[] hashes) => true;

    /// <summary>Copies the values of a stored field from a position on.</summary>
    public abstract void CopyScalars(long position, Span<Scalar> destination);

    /// <summary>Throws if the file that held a position has left the disk.</summary>
    public virtual void RequireOnDisk(long position) { }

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

    /// <summary>For arrays, lists and all else that is put together when it is read: compares what they hold.</summary>
    public virtual IEqualityComparer<T>? ByContent => null;

    public abstract T ValueAt(long position);

    /// <summary>Fills the destination with the elements from a position on.</summary>
    public abstract void CopyTo(long position, Span<T> destination);

    /// <summary>Copies one or more pieces from a position on, cut at an end, and returns how many.</summary>
    public abstract int ReadPieces(long position, long end, Span<T> heads, Span<long> ends);

    public override TResult Accept<TResult>(ISourceVisitor<TResult> visitor) => visitor.Visit(this);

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

    public override void CopyScalars(long position, Span<Scalar> destination)
    {
        if (destination.Length == 1)
        {
            destination[0] = FieldCodec<T>.ToScalar(ValueAt(position));
            return;
        }

        using var room = new PooledArray<T>();
        Span<T> values = room.Take(destination.Length);
        CopyTo(position, values);
        for (int i = 0; i < values.Length; i++)
        {
            destination[i] = FieldCodec<T>.ToScalar(values[i]);
        }
    }

    public override RunBatch Lend(long start, long end, RunBatch room, out IDisposable? loan)
    {
        using var heads = new PooledArray<T>();
        using var ends = new PooledArray<long>();
        loan = null;
        int count = 0;
        for (long position = start; position < end;)
        {
            int most = count + (int)Math.Min(end - position, RunBatch.MaxRuns);
            count += ReadRuns(position, end, heads.Take(most)[count..], ends.Take(most)[count..]);
            position = ends.Take(count)[^1];
        }

        bool isKnownKind = FieldCodec<T>.Kind != FieldKind.Bytes;
        room.Reset(start, end, count, isKnownKind ? FieldCodec<T>.LimbCount : 1);
        ends.Take(count).CopyTo(room.Ends);
        if (isKnownKind)
        {
            FieldCodec<T>.Split(heads.Take(count), room);
        }
        else
        {
            FieldCodec<T>.KeepAsObjects(heads.Take(count), room);
        }

        return room;
    }

    /// <summary>Reads the elements at some ascending offsets from a position, which lie close together.</summary>
    public virtual void CopyAt(long position, ReadOnlySpan<int> offsets, Span<T> destination)
    {
        // Decoding this many elements takes about as long as reading one.
        const int ElementsPerRead = 64;
        int length = offsets[^1] - offsets[0] + 1;
        if (length == offsets.Length)
        {
            CopyTo(position + offsets[0], destination[..length]);
        }
        else if (length > ElementsPerRead * offsets.Length)
        {
            for (int i = 0; i < offsets.Length; i++)
            {
                destination[i] = ValueAt(position + offsets[i]);
            }
        }
        else
        {
            using var room = new PooledArray<T>();
            Span<T> all = room.Take(length);
            int first = offsets[0];
            CopyTo(position + first, all);
            destination = destination[..offsets.Length];
            for (int i = 0; i < offsets.Length; i++)
            {
                destination[i] = all[offsets[i] - first];
            }
        }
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
