using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Stores;

/// <summary>What a store does whatever its type. Removing leaves the positions of the other elements as they are.</summary>
internal interface IRunStore
{
    long Start { get; }

    long End { get; }

    long RunCount { get; }

    long SizeInBytes { get; }

    /// <summary>Appends pieces of every field, which a function gives by the field's number.</summary>
    /// <param name="fieldAt">The batch is valid until the next call.</param>
    /// <param name="joins">Whether a first piece that has the last run's head continues that run.</param>
    void Append(Func<int, RunBatch> fieldAt, bool joins);

    /// <summary>Appends one or more copies of a value to a stored field.</summary>
    void AddScalar(in Scalar value, long count);

    /// <summary>Whether a value of a stored field would join the last run.</summary>
    bool ContinuesWith(in Scalar value);

    /// <summary>Keeps the elements from a position on, which are one or more.</summary>
    void RemoveBefore(long position);

    /// <summary>Keeps the elements before a position, which are one or more.</summary>
    void RemoveFrom(long position);

    /// <summary>Removes all, and starts again at position 0.</summary>
    void Clear();

    void TrimExcess();

    EncodingUsage GetUsage(SegmentEncoding encoding);

    /// <summary>The elements as they are now, for any thread.</summary>
    RunSource Snapshot();
}

/// <summary>
/// The elements of a vector, or the newest of a log, in memory. As a source it is for the thread that changes it.
/// </summary>
internal abstract class RunStore<T> : RunSource<T>, IRunStore
{
    public long Start { get; protected set; }

    public long End { get; protected set; }

    public abstract long RunCount { get; }

    /// <summary>The runs of the field that has most.</summary>
    public virtual long MostRuns => RunCount;

    public abstract long SizeInBytes { get; }

    /// <summary>Appends one or more copies of an element, for which there is room before <see cref="long.MaxValue"/>.</summary>
    public abstract void Add(T value, long count);

    public abstract void AddRange(ReadOnlySpan<T> values);

    /// <summary>
    /// Appends runs, given their ends from this store's end on. Neighbours may be equal. Both spans are overwritten.
    /// </summary>
    public abstract void AddRuns(Span<T> heads, Span<long> ends);

    /// <summary>Whether an element would join the last run.</summary>
    public abstract bool Continues(T value);

    /// <summary>The bytes that the strings of an element add to a file, at most.</summary>
    public abstract long TextBytesOf(T value);

    /// <summary>Leaves compressing the first heads until the store is trimmed, for a result that may only be summed.</summary>
    public virtual void PostponeEncoding() { }

    public abstract void Append(Func<int, RunBatch> fieldAt, bool joins);

    public abstract void RemoveBefore(long position);

    public abstract void RemoveFrom(long position);

    public abstract void Clear();

    public abstract void TrimExcess();

    public abstract EncodingUsage GetUsage(SegmentEncoding encoding);

    public abstract RunSource<T> Snapshot();

    RunSource IRunStore.Snapshot() => Snapshot();

    public void AddScalar(in Scalar value, long count) => Add(FieldCodec<T>.FromScalar(value), count);

    public bool ContinuesWith(in Scalar value) => Continues(FieldCodec<T>.FromScalar(value));

    /// <summary>Reads the element at each index, which counts from <see cref="Start"/>.</summary>
    public virtual void Gather(ReadOnlySpan<long> indices, Span<T> destination)
    {
        for (int i = 0; i < indices.Length; i++)
        {
            destination[i] = ValueAt(Start + indices[i]);
        }
    }

    /// <summary>The piece that holds a position, for a cursor that keeps the bounds of some runs around it.</summary>
    public virtual Run<T> Seek(long position, bool isBackwards, ref NearbyRuns nearby) => new(position, 1, ValueAt(position));
}

/// <summary>The bounds of consecutive runs, of which the first is number <see cref="FirstRun"/>.</summary>
internal struct NearbyRuns
{
    public LearnedBitVector.Window Bounds;
    public int Count;
    public int Slot;
    public long FirstRun;
}
