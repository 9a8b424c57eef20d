using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength;

/// <summary>Creates <see cref="RunLengthVector{T}"/>s. Thread-safe.</summary>
public static class RunLengthVector
{
    /// <summary>Creates a vector of the given elements. Collection expressions call this. O(elements).</summary>
    public static RunLengthVector<T> Create<T>(ReadOnlySpan<T> values)
    {
        var vector = new RunLengthVector<T>();
        vector.AddRange(values);
        return vector;
    }

    /// <summary>Creates a vector of any sequence. O(elements), or O(runs) from a vector or a view.</summary>
    public static RunLengthVector<T> CreateRange<T>(IEnumerable<T> values)
    {
        var vector = new RunLengthVector<T>();
        vector.AddRange(values);
        return vector;
    }

    /// <summary>The number of a view's elements, for which LINQ would walk over them all. O(1).</summary>
    /// <exception cref="OverflowException">There are more than <see cref="int.MaxValue"/>.</exception>
    public static int Count<T>(this RunLengthView<T> view) => view?.Count ?? throw new ArgumentNullException(nameof(view));

    /// <summary>Appends any sequence. O(elements), or O(runs) from a vector or a view.</summary>
    /// <remarks>As an extension, it leaves no doubt about an array, which is both a span and a sequence.</remarks>
    public static void AddRange<T>(this RunLengthVector<T> vector, IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(vector);
        ArgumentNullException.ThrowIfNull(values);
        switch (values)
        {
            case T[] array:
                vector.AddRange(new ReadOnlySpan<T>(array));
                break;
            case List<T> list:
                vector.AddRange(CollectionsMarshal.AsSpan(list));
                break;
            case RunLengthVector<T> other:
                vector.AddRuns(other.Runs, other.Length);
                break;
            case RunLengthView<T> view:
                vector.AddRuns(view.Runs, view.Length);
                break;
            case RunLengthList<T> changing:
                vector.AddRuns(changing.Runs, changing.Length);
                break;
            case BatchedRunLengthVector<T> batched:
                vector.AddRuns(batched.Runs, batched.Length);
                break;
            default:
                foreach (T value in values)
                {
                    vector.Add(value);
                }

                break;
        }
    }
}

/// <summary>
/// An appendable list that stores each run of equal elements once, in about log2(mean run length) + 3 bits plus its
/// head. For integers below 2^w it never takes more than w + 1.25 bits an element, plus 16 kB.
/// </summary>
/// <remarks>
/// <para>
/// Run starts are the ones of a <see cref="LearnedBitVector"/>, so a read is one rank and one look-up among the heads
/// (Chhabra et al., "Partitioning Trillion Edge Graphs on Edge Devices"). Each page of heads takes the form that suits
/// it: decimal digits, a common factor, small steps, a steady clock, a dictionary, or exceptions to any of those.
/// </para>
/// <para>
/// Without a comparer the vector is lossless: elements share a run only if they have the same fields, bit for bit, or are the
/// same object or equal strings. So 0.0 and -0.0 differ, and so do 1.0m and 1.00m.
/// </para>
/// <para>Strings that seldom recur are compressed, and made anew when they are read. Reading other values allocates nothing.
/// Any number of threads may read while none writes.
/// To read meanwhile, take a <see cref="Snapshot"/>.</para>
/// </remarks>
[CollectionBuilder(typeof(RunLengthVector), nameof(RunLengthVector.Create))]
[DebuggerDisplay("Length = {Length}, RunCount = {RunCount}, SizeInBytes = {SizeInBytes}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed partial class RunLengthVector<T> : IReadOnlyList<T>
{
    private readonly RunStore<T> _store;

    /// <summary>Odd while runs are being changed, so that a snapshot on the wrong thread can tell.</summary>
    private int _version;

    /// <summary>Counts the removals, after which enumerators and cursors are void.</summary>
    private int _generation;

    /// <summary>Creates an empty, lossless vector.</summary>
    public RunLengthVector()
        : this(null, LearnedBitVectorOptions.Default) { }

    /// <summary>
    /// Creates an empty vector in which an element that equals the last run's head joins that run, and reads as its
    /// head.
    /// </summary>
    /// <param name="comparer">What counts as equal, or null for a lossless vector.</param>
    public RunLengthVector(IEqualityComparer<T>? comparer)
        : this(comparer, LearnedBitVectorOptions.Default) { }

    /// <summary>Creates an empty vector with its own way of encoding run starts.</summary>
    /// <param name="comparer">What counts as equal, or null for a lossless vector.</param>
    /// <param name="options">The options of the bit vector that marks run starts.</param>
    public RunLengthVector(IEqualityComparer<T>? comparer, LearnedBitVectorOptions options)
        : this(Shape<T>.Instance.CreateStore(options, comparer)) { }

    internal RunLengthVector(RunStore<T> store) => _store = store;

    /// <summary>The number of elements.</summary>
    public long Length => _store.End - _store.Start;

    /// <summary>The elements that <see cref="RemoveFirst"/> has removed since the vector was made, loaded or cleared.</summary>
    public long RemovedCount { get; private set; }

    /// <summary>The number of elements, for the collection interfaces.</summary>
    /// <exception cref="OverflowException">There are more than <see cref="int.MaxValue"/>. Use <see cref="Length"/>.</exception>
    public int Count => Throw.CountOrOverflow(Length);

    /// <summary>The number of runs. For records it takes a walk over those that came since it was last asked.</summary>
    public long RunCount => _store.RunCount;

    /// <summary>All the memory held, with spare capacity and text, but not other objects that elements refer to. O(1).</summary>
    public long SizeInBytes => Footprint.ObjectHeader + 24 + _store.SizeInBytes;

    internal RunStore<T> Store => _store;

    /// <summary>Appends an element. Amortised O(1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (_store is not PlainStore<T> plain || !plain.TryRepeat(value))
        {
            Add(value, 1);
        }
    }

    /// <summary>Appends <paramref name="count"/> copies of an element. Amortised O(1), whatever the count.</summary>
    /// <exception cref="OverflowException">The length would pass <see cref="long.MaxValue"/>.</exception>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(T value, long count)
    {
        Throw.IfNoRoom(_store.End, count);
        if (count > 0)
        {
            // A comparer or a record's property may throw, and the vector is whole all the same.
            int version = BeginChange();
            try
            {
                _store.Add(value, count);
            }
            finally
            {
                EndChange(version);
            }
        }
    }

    /// <summary>Appends elements. O(elements); lossless vectors of integers, enums and the like compare many at a time.</summary>
    public void AddRange(ReadOnlySpan<T> values)
    {
        Throw.IfNoRoom(_store.End, values.Length);
        int version = BeginChange();
        try
        {
            _store.AddRange(values);
        }
        finally
        {
            EndChange(version);
        }
    }

    /// <summary>An unchanging view of the elements as they are now, for any thread. O(1), and a few kilobytes.</summary>
    /// <remarks>
    /// It shares the vector's memory. Call it on the thread that changes the vector, and hand the view to the others.
    /// </remarks>
    /// <exception cref="InvalidOperationException">Another thread was seen to change the vector meanwhile.</exception>
    public RunLengthView<T> Snapshot()
    {
        int version = Volatile.Read(ref _version);
        (long start, long end) = (_store.Start, _store.End);
        RunSource<T>? source = null;
        try
        {
            source = _store.Snapshot();
        }
        catch (SystemException) when (HasChangedSince(version))
        {
            // What was half changed could not be copied.
        }

        return source is not null && !HasChangedSince(version)
            ? new(source, start, end - start, RemovedCount)
            : throw new InvalidOperationException(
                "The vector was changed during Snapshot. Call it on the thread that changes the vector."
            );
    }

    /// <summary>Removes the first elements, so that later ones move to the front. Amortised O(1) a run.</summary>
    /// <remarks>
    /// Memory is freed in steps of about an eighth. Snapshots keep their elements; enumerators and cursors become void.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many elements.</exception>
    public void RemoveFirst(long count)
    {
        Throw.IfAbove(count, Length);
        long removed = checked(RemovedCount + count);
        if (count > 0 && count == Length)
        {
            Clear();
        }
        else if (count > 0)
        {
            int version = BeginChange();
            _generation++;
            _store.RemoveBefore(_store.Start + count);
            EndChange(version);
        }

        RemovedCount = removed;
    }

    /// <summary>Removes the last elements. O(1) for a few as a rule, and else a page of heads and O(segments).</summary>
    /// <remarks>Snapshots keep their elements; enumerators and cursors become void.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">There are not that many elements.</exception>
    public void RemoveLast(long count)
    {
        Throw.IfAbove(count, Length);
        if (count > 0 && count == Length)
        {
            long removed = RemovedCount;
            Clear();
            RemovedCount = removed;
        }
        else if (count > 0)
        {
            int version = BeginChange();
            _generation++;
            _store.RemoveFrom(_store.End - count);
            EndChange(version);
        }
    }

    /// <summary>Removes every element and frees the memory. O(1).</summary>
    public void Clear()
    {
        int version = BeginChange();
        (_generation, RemovedCount) = (_generation + 1, 0);
        _store.Clear();
        EndChange(version);
    }

    /// <summary>Frees spare capacity, and compresses the newest strings. Appending may go on afterwards. O(segments).</summary>
    public void TrimExcess()
    {
        int version = BeginChange();
        _store.TrimExcess();
        EndChange(version);
    }

    /// <summary>Tells how many of the run starts are in one encoding. For records, those of all fields. O(segments).</summary>
    public EncodingUsage GetUsage(SegmentEncoding encoding) => _store.GetUsage(encoding);

    internal void AddRuns(IEnumerable<Run<T>> runs, long length)
    {
        Throw.IfNoRoom(_store.End, length);
        foreach (Run<T> run in runs)
        {
            Add(run.Value, run.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BeginChange()
    {
        int version = _version | 1;
        Volatile.Write(ref _version, version);
        return version;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndChange(int version) => Volatile.Write(ref _version, version + 1);

    private bool HasChangedSince(int version)
    {
        Interlocked.MemoryBarrier();
        return _version != (version & ~1);
    }
}
