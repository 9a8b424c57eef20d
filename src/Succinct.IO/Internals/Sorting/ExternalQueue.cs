using System.Runtime.CompilerServices;

namespace Succinct.IO.Internals.Sorting;

internal interface IExternalQueue : IDisposable
{
    long SizeInBytes { get; }
}

/// <summary>
/// An external-memory priority queue that is emptied in sorted chunks. Filled first and emptied after, it is a sort.
/// </summary>
/// <remarks>
/// New records gather in a buffer, which is sorted and spilled as a run. Runs are merged without a heap: all that lies
/// below every run's horizon is collected and radix-sorted, which has no unpredictable branch a level.
/// <code>
/// Memory:  | buffer 3/8 | scratch 3/8 | chunk 1/8 | the runs' windows 1/8 |
/// </code>
/// </remarks>
internal sealed class ExternalQueue<T> : IExternalQueue
    where T : unmanaged, ISortKey
{
    private readonly string? _folder;
    private readonly int _capacity;
    private readonly int _maxRuns;
    private readonly int _windowSize;
    private readonly List<SortedRun<T>> _runs = [];
    private readonly Stack<T[]> _spareWindows = new();
    private T[] _buffer = [];
    private T[] _scratch = [];
    private T[] _chunk = [];
    private int _count;

    /// <summary>The least of the buffer's first <see cref="_scanned"/> records.</summary>
    private T _least;
    private int _scanned;

    public ExternalQueue(long memoryBytes, string? folder)
    {
        int eighth = (int)Math.Min(memoryBytes / 8 / Unsafe.SizeOf<T>(), 1 << 25);
        _folder = folder;
        _capacity = 3 * eighth;
        _maxRuns = (int)Math.Clamp(memoryBytes >> 16, 8, 200);
        _windowSize = Math.Min(eighth / (_maxRuns + 1), 1 << 12);
    }

    public long SizeInBytes =>
        ((long)_buffer.Length + _scratch.Length + _chunk.Length + ((long)(_runs.Count + _spareWindows.Count) * _windowSize))
        * Unsafe.SizeOf<T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T record)
    {
        if (_count == _buffer.Length)
        {
            MakeRoom();
        }

        _buffer[_count++] = record;
    }

    public void Add(ReadOnlySpan<T> records)
    {
        for (int count; !records.IsEmpty; records = records[count..])
        {
            if (_count == _buffer.Length)
            {
                MakeRoom();
            }

            count = Math.Min(records.Length, _buffer.Length - _count);
            records[..count].CopyTo(_buffer.AsSpan(_count));
            _count += count;
        }
    }

    /// <summary>Removes some of the least records, up to and including a bound. Empty if there are none.</summary>
    /// <remarks>The chunk stays valid until the next call, also across <see cref="Add(T)"/>.</remarks>
    public ReadOnlyMemory<T> Take(T bound)
    {
        for (; _scanned < _count; _scanned++)
        {
            _least = _scanned == 0 || _buffer[_scanned].Precedes(_least) ? _buffer[_scanned] : _least;
        }

        if (_count > 0 && !bound.Precedes(_least))
        {
            Spill();
        }

        Reserve(ref _chunk, _runs.Count * _windowSize, _maxRuns * _windowSize);
        return _chunk.AsMemory(0, Merge(0, bound, _chunk));
    }

    /// <summary>Empties the queue in sorted chunks. If it never spilled, that takes no file.</summary>
    public IEnumerable<ReadOnlyMemory<T>> Drain()
    {
        if (_runs.Count == 0)
        {
            yield return SortBuffer();
        }

        while (Take(Greatest()) is { IsEmpty: false } chunk)
        {
            yield return chunk;
        }
    }

    public void Dispose() => _runs.ForEach(run => run.Dispose());

    private static T Greatest()
    {
        T record = default;
        Unsafe.InitBlock(ref Unsafe.As<T, byte>(ref record), byte.MaxValue, (uint)Unsafe.SizeOf<T>());
        return record;
    }

    /// <summary>Arrays grow in few, large steps, so that small inputs stay small and large ones leave little garbage.</summary>
    private static void Reserve(ref T[] array, int length, int capacity)
    {
        if (length > array.Length)
        {
            while (capacity / 16 >= Math.Max(length, 256))
            {
                capacity /= 16;
            }

            T[] larger = GC.AllocateUninitializedArray<T>(capacity);
            array.CopyTo(larger, 0);
            array = larger;
        }
    }

    private void MakeRoom()
    {
        if (_count == _capacity)
        {
            Spill();
        }

        Reserve(ref _buffer, _count + 1, _capacity);
    }

    private ReadOnlyMemory<T> SortBuffer()
    {
        Memory<T> records = _buffer.AsMemory(0, _count);
        Sort(records.Span);
        _count = _scanned = 0;
        return records;
    }

    private void Sort(Span<T> records)
    {
        Reserve(ref _scratch, records.Length, _capacity);
        RadixSort.Sort(records, _scratch);
    }

    private SortedRun<T> StartRun(int tier) =>
        new(_folder, _spareWindows.TryPop(out T[]? window) ? window : new T[_windowSize], tier);

    private void Spill()
    {
        _runs.Add(StartRun(tier: 0));
        _runs[^1].Append(SortBuffer().Span);
        if (_runs.Count < _maxRuns)
        {
            return;
        }

        // The newest runs have the lowest tier. Merging only those keeps the work a record logarithmic.
        int tier = _runs[^2].Tier;
        int first = _runs.FindIndex(run => run.Tier <= tier);
        SortedRun<T> merged = StartRun(tier + 1);
        _runs.Insert(first, merged);
        Reserve(ref _buffer, _maxRuns * _windowSize, _capacity);
        while (Merge(first + 1, Greatest(), _buffer) is > 0 and int count)
        {
            merged.Append(_buffer.AsSpan(0, count));
        }
    }

    /// <summary>
    /// Moves the next records of the runs from <paramref name="first"/> on into a chunk, sorted, and counts them.
    /// </summary>
    private int Merge(int first, T bound, T[] chunk)
    {
        for (int index = _runs.Count - 1; index >= first; index--)
        {
            SortedRun<T> run = _runs[index];
            if (run.Refill())
            {
                bound = run.Horizon.Precedes(bound) ? run.Horizon : bound;
                continue;
            }

            _spareWindows.Push(run.Window);
            _runs.RemoveAt(index);
            run.Dispose();
        }

        int count = 0;
        for (int index = first; index < _runs.Count; index++)
        {
            ReadOnlySpan<T> records = _runs[index].Take(bound);
            records.CopyTo(chunk.AsSpan(count));
            count += records.Length;
        }

        Sort(chunk.AsSpan(0, count));
        return count;
    }
}
