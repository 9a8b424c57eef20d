using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;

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
}

/// <summary>
/// An appendable list that stores each run of equal elements once, in about log2(mean run length) + 3 bits plus its
/// head. For integers below 2^w it never takes more than w + 1.25 bits an element, plus 16 kB.
/// </summary>
/// <remarks>
/// <para>
/// Run starts are the ones of a <see cref="LearnedBitVector"/>, so a read is one rank and one look-up among the heads
/// (Chhabra et al., "Partitioning Trillion Edge Graphs on Edge Devices"). Heads of 1, 2, 4 or 8 plain bytes are
/// bit-packed to the width that their values need.
/// </para>
/// <para>
/// Without a comparer the vector is lossless: elements share a run only if they are the same bits, the same object or
/// equal strings. So 0.0 and -0.0 differ, and so do 1.0m and 1.00m.
/// </para>
/// <para>Reads change nothing and allocate nothing: any number of threads may read while none appends.</para>
/// </remarks>
[CollectionBuilder(typeof(RunLengthVector), nameof(RunLengthVector.Create))]
[DebuggerDisplay("Length = {Length}, RunCount = {RunCount}, SizeInBytes = {SizeInBytes}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed partial class RunLengthVector<T> : IReadOnlyList<T>
{
    /// <summary>Ends with the last run's one: that run's length is known from <see cref="Length"/> alone.</summary>
    private readonly LearnedBitVector _starts;
    private readonly IEqualityComparer<T>? _comparer;
    private Heads<T> _heads = new();
    private T _last = default!;

    /// <summary>Creates an empty, lossless vector.</summary>
    public RunLengthVector()
        : this(new LearnedBitVector(), null) { }

    /// <summary>
    /// Creates an empty vector in which an element that equals the last run's head joins that run, and reads as its
    /// head.
    /// </summary>
    /// <param name="comparer">What counts as equal, or null for a lossless vector.</param>
    public RunLengthVector(IEqualityComparer<T>? comparer)
        : this(new LearnedBitVector(), comparer) { }

    /// <summary>Creates an empty vector with its own way of encoding run starts.</summary>
    /// <param name="comparer">What counts as equal, or null for a lossless vector.</param>
    /// <param name="options">The options of the bit vector that marks run starts.</param>
    public RunLengthVector(IEqualityComparer<T>? comparer, LearnedBitVectorOptions options)
        : this(new LearnedBitVector(options), comparer) { }

    private RunLengthVector(LearnedBitVector starts, IEqualityComparer<T>? comparer) => (_starts, _comparer) = (starts, comparer);

    /// <summary>The number of elements.</summary>
    public long Length { get; private set; }

    /// <summary>The number of elements, for the collection interfaces.</summary>
    /// <exception cref="OverflowException">There are more than <see cref="int.MaxValue"/>. Use <see cref="Length"/>.</exception>
    public int Count => Throw.CountOrOverflow(Length);

    /// <summary>The number of runs.</summary>
    public long RunCount => _starts.OneCount;

    /// <summary>All the memory held, spare capacity included, but not the objects that elements refer to. O(1).</summary>
    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 24
        + Unsafe.SizeOf<Heads<T>>()
        + ((Unsafe.SizeOf<T>() + 7) & ~7)
        + _starts.SizeInBytes
        + _heads.HeapBytes;

#pragma warning disable CA1000 // The element type cannot be inferred from a stream, so callers name it either way.
    /// <summary>Reads a vector that <see cref="Save"/> wrote, and no byte after it. O(runs).</summary>
    /// <remarks>The stream need not seek and stays open. The vector can be appended to.</remarks>
    /// <exception cref="InvalidDataException">The data is truncated, damaged, of a newer version or of another type.</exception>
    /// <exception cref="NotSupportedException">
    /// <typeparamref name="T"/> is neither unmanaged nor <see cref="string"/>.
    /// </exception>
    public static RunLengthVector<T> Load(Stream stream) => Load(stream, null);

    /// <inheritdoc cref="Load(Stream)"/>
    /// <param name="stream">The saved vector.</param>
    /// <param name="comparer">What counts as equal in later appends. Comparers are not saved.</param>
    public static RunLengthVector<T> Load(Stream stream, IEqualityComparer<T>? comparer)
#pragma warning restore CA1000
    {
        HeadFormat<T>.RequireSupported();
        var reader = new FrameReader(stream, SavedKind.RunLengthVector);
        HeadFormat<T>.ReadType(reader);
        LearnedBitVector starts = BitVectorFormat.Read(reader);
        if (starts.Length > 0 && !starts[0])
        {
            throw reader.Damaged("no run starts at the first element");
        }

        var vector = new RunLengthVector<T>(starts, comparer)
        {
            Length = starts.Length,
            _heads = HeadFormat<T>.Read(reader, starts.OneCount),
        };
        reader.Finish();
        vector._last = vector.Length > 0 ? vector[vector.Length - 1] : default!;
        return vector;
    }

    /// <summary>Writes the vector in a versioned, checksummed format. O(runs). The stream stays open.</summary>
    /// <remarks>The element type is saved by name and size, so renaming an enum or struct makes its files unreadable.</remarks>
    /// <exception cref="NotSupportedException">
    /// <typeparamref name="T"/> is neither unmanaged nor <see cref="string"/>.
    /// </exception>
    public void Save(Stream stream)
    {
        HeadFormat<T>.RequireSupported();
        var writer = new FrameWriter(stream, SavedKind.RunLengthVector);
        HeadFormat<T>.WriteType(writer);
        BitVectorFormat.Write(writer, _starts, Length);
        HeadFormat<T>.Write(writer, in _heads, RunCount);
        writer.Finish();
    }

    /// <summary>Appends an element. Amortised O(1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        // One comparison excludes both an empty vector and a full one.
        long length = Length;
        if (_comparer is null && Element<T>.AreIdentical(value, _last) && length + 1 > 1)
        {
            Length = length + 1;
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
        Throw.IfNoRoom(Length, count);
        if (count > 0 && !ContinuesLastRun(value))
        {
            StartRun(Length, value);
        }

        Length += count;
    }

    /// <summary>Appends elements. O(elements); lossless vectors of integers, enums and the like compare 32 at a time.</summary>
    public void AddRange(ReadOnlySpan<T> values)
    {
        Throw.IfNoRoom(Length, values.Length);
        int next = 0;
        if (Element<T>.IsInteger && Vector.IsHardwareAccelerated && _comparer is null && values.Length > RunDetector.BlockSize)
        {
            long start = Length;
            Add(values[0]);
            for (next = 1; next <= values.Length - RunDetector.BlockSize; next += RunDetector.BlockSize)
            {
                for (uint changes = RunDetector.Changes(values, next); changes != 0; changes &= changes - 1)
                {
                    int index = next + BitOperations.TrailingZeroCount(changes);
                    StartRun(start + index, values[index]);
                }
            }

            Length = start + next;
        }

        foreach (T value in values[next..])
        {
            Add(value);
        }
    }

    /// <summary>Removes every element and frees the memory. O(1).</summary>
    public void Clear()
    {
        _starts.Clear();
        _heads = new Heads<T>();
        _last = default!;
        Length = 0;
    }

    /// <summary>Frees spare capacity: a few kilobytes. Appending may go on afterwards. O(segments).</summary>
    public void TrimExcess()
    {
        _starts.TrimExcess();
        _heads.TrimExcess();
    }

    /// <summary>Tells how many of the run starts are in one encoding. O(segments).</summary>
    public EncodingUsage GetUsage(SegmentEncoding encoding) => _starts.GetUsage(encoding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool ContinuesLastRun(T value) =>
        Length > 0 && (_comparer is null ? Element<T>.AreIdentical(value, _last) : _comparer.Equals(_last, value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartRun(long start, T head)
    {
        _heads.Add(head);
        _starts.AppendOneUnchecked(start);
        _last = head;
    }
}
