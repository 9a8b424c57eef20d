using System.Collections;
using System.Diagnostics;
using Succinct.Internals;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Saving;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength;

/// <summary>Elements that never change: a snapshot of a vector, a saved vector, or a slice of either.</summary>
/// <remarks>
/// Any number of threads may read it, without locks, whatever is done to the vector that it came from. It keeps the memory
/// that it shares alive, a slice all of its snapshot's. A view of a file throws <see cref="InvalidDataException"/> when it
/// reads a damaged part, and <see cref="ObjectDisposedException"/> once the file is disposed.
/// </remarks>
[DebuggerDisplay("Length = {Length}, StartPosition = {StartPosition}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed partial class RunLengthView<T> : IReadOnlyList<T>
{
    private long _runCount;

    internal RunLengthView(RunSource<T> source, long start, long length, long startPosition, RunLengthView<T>? whole = null) =>
        (Source, Start, Length, StartPosition, Whole) = (source, start, length, startPosition, whole ?? this);

    /// <inheritdoc cref="RunLengthVector{T}.Length"/>
    public long Length { get; }

    /// <inheritdoc cref="RunLengthVector{T}.Count"/>
    public int Count => Throw.CountOrOverflow(Length);

    /// <summary>
    /// The position of the first element, counted from the creation of its log or vector, removed elements included.
    /// </summary>
    public long StartPosition { get; }

    /// <summary>The number of runs. It costs two reads, and for records and their fields on a disk one walk.</summary>
    public long RunCount
    {
        get
        {
            if (Volatile.Read(ref _runCount) == 0 && Length > 0)
            {
                Volatile.Write(ref _runCount, Source.CountRuns(Start, End));
            }

            return Volatile.Read(ref _runCount);
        }
    }

    /// <summary>The runs in order, counted from the view's start. <c>foreach</c> takes O(1) a run.</summary>
    public RunEnumerable Runs => new(this);

    internal RunSource<T> Source { get; }

    /// <summary>The snapshot or file that this is a slice of, or else this view.</summary>
    internal RunLengthView<T> Whole { get; }

    /// <summary>The source's position of the first element.</summary>
    internal long Start { get; }

    internal long End => Start + Length;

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

    /// <summary>A view of some of the elements, in O(1).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the view.</exception>
    public RunLengthView<T> Slice(long start, long length)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        return new(Source, Start + start, length, StartPosition + start, Whole);
    }

    /// <summary>
    /// A view of one field of these records, in O(1). Its runs are the field's own, and it reads no other field.
    /// </summary>
    /// <param name="field">A member of the record's class <c>Fields</c>.</param>
    public RunLengthView<TField> Field<TField>(RecordField<T, TField> field)
    {
        ArgumentNullException.ThrowIfNull(field);
        return new(
            field.In(Source),
            Start,
            Length,
            StartPosition,
            Whole == this ? null : Whole.Field(field)
        );
    }

    /// <summary>Finds the run that holds an element, cut to fit the view.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the view.</exception>
    public Run<T> GetRunAt(long index)
    {
        Throw.IfNotBelow(index, Length);
        return Source.RunAt(Start + index, Start, End);
    }

    /// <inheritdoc cref="RunLengthVector{T}.CopyTo(long, Span{T})"/>
    public void CopyTo(long start, Span<T> destination)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(destination.Length, Length - start);
        Source.CopyTo(Start + start, destination);
    }

    /// <inheritdoc cref="RunLengthVector{T}.Save(string)"/>
    public void Save(string path)
    {
        _ = Shape<T>.Instance.Schema;
        Draft.Write(path, Save);
    }

    /// <inheritdoc cref="RunLengthVector{T}.Save(Stream)"/>
    public void Save(Stream stream) => Transport.Wait(SaveAsync(Transport.Blocking(stream)));

    /// <summary>Does what <see cref="Save(Stream)"/> does, with asynchronous writes only.</summary>
    public Task SaveAsync(Stream stream, CancellationToken cancellationToken = default) =>
        SaveAsync(Transport.Asynchronous(stream, cancellationToken));

    /// <summary>Enumerates the elements, in O(1) each.</summary>
    public Enumerator GetEnumerator() => new(this);

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal Task SaveAsync(Transport transport, long? label = null)
    {
        Schema schema = Shape<T>.Instance.Schema;
        if (Source is NestedSource<T>)
        {
            // The columns of a record within another allow nulls where its own do not.
            return RunLengthVector.CreateRange(this).Snapshot().SaveAsync(transport, label);
        }

        var header = new VectorHeader(schema.Version, schema, Source.Options, Length, Source.HasWholeRuns ? RunCount : -1)
        {
            Label = label,
        };
        return VectorWriter.WriteAsync(transport, header, VectorWriter.Encode(header, Source.Columns, Start));
    }
}
