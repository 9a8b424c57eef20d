using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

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
/// Without a comparer the vector is lossless: elements share a run only if they have the same fields, bit for bit, or are the same
/// object or
/// equal strings. So 0.0 and -0.0 differ, and so do 1.0m and 1.00m.
/// </para>
/// <para>Reading elements allocates nothing. Any number of threads may read while none writes.
/// To read meanwhile, take a <see cref="Snapshot"/>.</para>
/// </remarks>
[CollectionBuilder(typeof(RunLengthVector), nameof(RunLengthVector.Create))]
[DebuggerDisplay("Length = {Length}, RunCount = {RunCount}, SizeInBytes = {SizeInBytes}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed partial class RunLengthVector<T> : IReadOnlyList<T>
{
    /// <summary>Blocks of 512 runs keep a query's edges short, at under a bit a run for its summaries.</summary>
    private const int SummaryShift = 9;

    /// <summary>Ends with the last run's one: that run's length is known from the end alone.</summary>
    private readonly LearnedBitVector _starts;
    private readonly IEqualityComparer<T>? _comparer;
    private HeadList<T> _heads = new(packedWidth: 0);
    private T _last = default!;

    /// <summary>Where the elements start and end among the positions of the starts. Removing leaves those as they are.</summary>
    private long _start;
    private long _end;

    /// <summary>Odd while runs are being changed, so that a snapshot on the wrong thread can tell.</summary>
    private long _version;
    private SummaryCache? _summaries;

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
    {
        _starts = new LearnedBitVector(options, avoidsRuns: true);
        _comparer = comparer;
    }

    internal RunLengthVector(LearnedBitVector starts, HeadList<T> heads, long length, IEqualityComparer<T>? comparer)
    {
        _starts = starts;
        _heads = heads;
        _end = length;
        _comparer = comparer;
        _last = length > 0 ? heads[starts.OneCount - 1] : default!;
    }

    /// <summary>The number of elements.</summary>
    public long Length => _end - _start;

    /// <summary>The elements that <see cref="RemoveFirst"/> has removed since the vector was made, loaded or cleared.</summary>
    public long RemovedCount { get; private set; }

    /// <summary>The number of elements, for the collection interfaces.</summary>
    /// <exception cref="OverflowException">There are more than <see cref="int.MaxValue"/>. Use <see cref="Length"/>.</exception>
    public int Count => Throw.CountOrOverflow(Length);

    /// <summary>The number of runs.</summary>
    public long RunCount => _starts.OneCount - FirstRun;

    /// <summary>All the memory held, spare capacity included, but not the objects that elements refer to. O(1).</summary>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 56
        + (_summaries?.SizeInBytes ?? 0)
        + Unsafe.SizeOf<HeadList<T>>()
        + ((Unsafe.SizeOf<T>() + 7) & ~7)
        + _starts.SizeInBytes
        + _heads.HeapBytes;

    private long FirstRun => _start == 0 ? 0 : RunNumberAt(_start);

    /// <summary>Appends an element. Amortised O(1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        // One comparison excludes both an empty vector and a full one.
        long end = _end;
        if (_comparer is null && Element<T>.AreIdentical(value, _last) && end + 1 > 1)
        {
            _end = end + 1;
        }
        else
        {
            Add(value, 1);
        }
    }

    /// <summary>Appends <paramref name="count"/> copies of an element. Amortised O(1), whatever the count.</summary>
    /// <exception cref="OverflowException">The length would pass <see cref="long.MaxValue"/>.</exception>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(T value, long count)
    {
        Throw.IfNoRoom(_end, count);
        if (count > 0 && !ContinuesLastRun(value))
        {
            MarkChange();
            StartRun(_end, value);
            _end += count;
            MarkChange();
            return;
        }

        _end += count;
    }

    /// <summary>Appends elements. O(elements); lossless vectors of integers, enums and the like compare 32 at a time.</summary>
    public void AddRange(ReadOnlySpan<T> values)
    {
        Throw.IfNoRoom(_end, values.Length);
        int next = 0;
        if (
            Element<T>.IsInteger
            && !Element<T>.HasPadding
            && Vector.IsHardwareAccelerated
            && _comparer is null
            && values.Length > RunDetector.BlockSize
        )
        {
            long start = _end;
            Add(values[0]);
            MarkChange();
            for (next = 1; next <= values.Length - RunDetector.BlockSize; next += RunDetector.BlockSize)
            {
                for (uint changes = RunDetector.Changes(values, next); changes != 0; changes &= changes - 1)
                {
                    int index = next + BitOperations.TrailingZeroCount(changes);
                    StartRun(start + index, values[index]);
                }
            }

            _end = start + next;
            MarkChange();
        }

        foreach (T value in values[next..])
        {
            Add(value);
        }
    }

    /// <summary>An unchanging view of the elements as they are now, for any thread. O(1), and a few kilobytes.</summary>
    /// <remarks>
    /// It shares the vector's memory. Call it on the thread that changes the vector, and hand the view to the others.
    /// </remarks>
    /// <exception cref="InvalidOperationException">Another thread was seen to change the vector meanwhile.</exception>
    public RunLengthView<T> Snapshot()
    {
        long version = Volatile.Read(ref _version);
        (long start, long end, long endRun) = (_start, _end, _starts.OneCount);
        SnapshotSource<T>? source = null;
        SummaryCache? summaries = _summaries;
        try
        {
            source = new(_starts, _heads.Snapshot(), end, _comparer);
        }
        catch (SystemException) when (HasChangedSince(version))
        {
            // What was half changed could not be copied.
        }

        if (source is null || HasChangedSince(version))
        {
            throw new InvalidOperationException(
                "The vector was changed during Snapshot. Call it on the thread that changes the vector."
            );
        }

        long firstRun = start == 0 ? 0 : source.RunAt(start);
        return new(
            source,
            start,
            end - start,
            firstRun,
            endRun - firstRun,
            summaries ?? (_summaries = new(SummaryShift, firstRun))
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
            MarkChange();
            _start += count;
            long run = FirstRun;
            _starts.ForgetBefore(run);
            _heads.RemoveBefore(run);

            _summaries = _summaries?.IsWorthKeeping(run, _starts.OneCount) == true ? _summaries : null;
            MarkChange();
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
            MarkChange();
            _end -= count;
            long last = RunNumberAt(_end - 1);
            _summaries = last + 1 < _starts.OneCount ? null : _summaries;
            _starts.KeepOnes(last + 1);
            _heads.Truncate(last + 1);
            _last = _heads[last];
            MarkChange();
        }
    }

    /// <summary>Removes every element and frees the memory. O(1).</summary>
    public void Clear()
    {
        MarkChange();
        _summaries = null;
        _starts.Clear();
        _heads = new HeadList<T>(packedWidth: 0);
        _last = default!;
        _start = _end = RemovedCount = 0;
        MarkChange();
    }

    /// <summary>Frees spare capacity: a few kilobytes. Appending may go on afterwards. O(segments).</summary>
    public void TrimExcess()
    {
        MarkChange();
        _summaries = null;
        _starts.TrimExcess();
        _heads.TrimExcess();
        MarkChange();
    }

    /// <summary>Tells how many of the run starts are in one encoding. O(segments).</summary>
    public EncodingUsage GetUsage(SegmentEncoding encoding) => _starts.GetUsage(encoding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool ContinuesLastRun(T value) =>
        _end > 0 && (_comparer is null ? Element<T>.AreIdentical(value, _last) : _comparer.Equals(_last, value));

    internal void AddRuns(IEnumerable<Run<T>> runs, long length)
    {
        Throw.IfNoRoom(_end, length);
        foreach (Run<T> run in runs)
        {
            Add(run.Value, run.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkChange() => Volatile.Write(ref _version, _version + 1);

    private bool HasChangedSince(long version)
    {
        Interlocked.MemoryBarrier();
        return _version != (version & ~1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartRun(long start, T head)
    {
        _heads.Add(head);
        _starts.AppendOneUnchecked(start);
        _last = head;
    }
}
