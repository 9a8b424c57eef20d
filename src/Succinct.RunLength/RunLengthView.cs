using System.Collections;
using System.Diagnostics;
using Succinct.Internals;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>Elements that never change: a snapshot of a vector, a saved vector, or a slice of either.</summary>
/// <remarks>
/// Any number of threads may read it, without locks, whatever is done to the vector that it came from. It keeps the memory
/// that it shares alive, a slice all of its snapshot's. A view of a file throws <see cref="InvalidDataException"/> when it
/// reads a damaged part, and <see cref="ObjectDisposedException"/> once the file is disposed.
/// </remarks>
[DebuggerDisplay("Length = {Length}, RunCount = {RunCount}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed partial class RunLengthView<T> : IReadOnlyList<T>
{
    private readonly RunSource<T> _source;

    internal RunLengthView(
        RunSource<T> source,
        long start,
        long length,
        long firstRun,
        long runCount,
        SummaryCache summaries,
        RunLengthView<T>? whole = null
    )
    {
        Summaries = summaries;
        Whole = whole ?? this;
        _source = source;
        Start = start;
        Length = length;
        FirstRun = firstRun;
        RunCount = runCount;
    }

    /// <inheritdoc cref="RunLengthVector{T}.Length"/>
    public long Length { get; }

    /// <inheritdoc cref="RunLengthVector{T}.Count"/>
    public int Count => Throw.CountOrOverflow(Length);

    /// <inheritdoc cref="RunLengthVector{T}.RunCount"/>
    public long RunCount { get; }

    /// <summary>The runs in order, counted from the view's start. <c>foreach</c> takes O(1) a run.</summary>
    public RunEnumerable Runs => new(this);

    internal RunSource<T> Source => _source.RequireOpen();

    /// <summary>The snapshot or file that this is a slice of, or else this view.</summary>
    internal RunLengthView<T> Whole { get; }

    /// <summary>What queries have learnt of the source's runs. Slices share it, and so do the snapshots of one vector.</summary>
    internal SummaryCache Summaries { get; }

    /// <summary>The source's position of the first element.</summary>
    internal long Start { get; }

    /// <summary>The source's number of the first run.</summary>
    internal long FirstRun { get; }

    /// <inheritdoc cref="RunLengthVector{T}.this[long]"/>
    public T this[long index]
    {
        get
        {
            Throw.IfNotBelow(index, Length);
            return Source.ValueAt(Start + index);
        }
    }

    /// <inheritdoc cref="RunLengthVector{T}.this[long]"/>
    public T this[int index] => this[(long)index];

    /// <inheritdoc cref="RunLengthVector{T}.this[long]"/>
    public T this[Index index] => this[index.OffsetIn(Length)];

    /// <inheritdoc cref="Slice"/>
    public RunLengthView<T> this[Range range] =>
        Slice(range.Start.OffsetIn(Length), range.End.OffsetIn(Length) - range.Start.OffsetIn(Length));

    /// <summary>A view of some of the elements, at the cost of two reads.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the view.</exception>
    public RunLengthView<T> Slice(long start, long length)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        if (length == 0)
        {
            return new(Source, 0, 0, 0, 0, Summaries, Whole);
        }

        long first = Source.RunAt(Start + start);
        long last = start + length == Length ? FirstRun + RunCount - 1 : Source.RunAt(Start + start + length - 1);
        return new(Source, Start + start, length, first, last - first + 1, Summaries, Whole);
    }

    /// <summary>Finds the run that holds an element, cut to fit the view.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the view.</exception>
    public Run<T> GetRunAt(long index)
    {
        Throw.IfNotBelow(index, Length);
        long run = Source.RunAt(Start + index);
        long start = run == FirstRun ? 0 : EndOf(run - 1);
        return new Run<T>(start, EndOf(run) - start, Source.HeadAt(run));
    }

    /// <inheritdoc cref="RunLengthVector{T}.CopyTo(long, Span{T})"/>
    public void CopyTo(long start, Span<T> destination)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(destination.Length, Length - start);
        RunExpansion.CopyTo(Source, Start + start, destination);
    }

    /// <inheritdoc cref="RunLengthVector{T}.Save(string)"/>
    public void Save(string path)
    {
        ValueFormat<T>.RequireSupported();
        Draft.Write(path, Save);
    }

    /// <inheritdoc cref="RunLengthVector{T}.Save(Stream)"/>
    public void Save(Stream stream)
    {
        ValueFormat<T>.RequireSupported();
        Transport.Wait(VectorFormat<T>.WriteAsync(Transport.Blocking(stream), this));
    }

    /// <summary>Does what <see cref="Save(Stream)"/> does, with asynchronous writes only.</summary>
    public Task SaveAsync(Stream stream, CancellationToken cancellationToken = default)
    {
        ValueFormat<T>.RequireSupported();
        return VectorFormat<T>.WriteAsync(Transport.Asynchronous(stream, cancellationToken), this);
    }

    /// <summary>Enumerates the elements, in O(1) each.</summary>
    public Enumerator GetEnumerator() => new(Runs.GetEnumerator());

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private long EndOf(long run)
    {
        long end = 0;
        Source.CopyEnds(run, new Span<long>(ref end));
        return Math.Min(end - Start, Length);
    }
}
