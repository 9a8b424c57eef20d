using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Lists;

namespace Succinct.RunLength;

/// <summary>Creates <see cref="RunLengthList{T}"/>s. Thread-safe.</summary>
public static class RunLengthList
{
    /// <summary>Creates a list of the given elements. Collection expressions call this. O(elements).</summary>
    public static RunLengthList<T> Create<T>(ReadOnlySpan<T> values)
    {
        var list = new RunLengthList<T>();
        list.AddRange(values);
        return list;
    }

    /// <summary>Appends any sequence. O(elements), or O(runs) from a list, a vector or a view.</summary>
    /// <remarks>As an extension, it leaves no doubt about an array, which is both a span and a sequence.</remarks>
    public static void AddRange<T>(this RunLengthList<T> list, IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(list);
        ArgumentNullException.ThrowIfNull(values);
        RunLengthView<T>? view = values switch
        {
            RunLengthList<T> other => other.Snapshot(),
            RunLengthVector<T> vector => vector.Snapshot(),
            _ => values as RunLengthView<T>,
        };

        // The sequence may be reading this list, so it is read to its end first.
        list.AddRuns(view ?? RunLengthVector.CreateRange(values).Snapshot());
    }
}

/// <summary>
/// A list that stores each run of equal elements once and can be changed anywhere. A run takes about log2(mean run length) + 8
/// bits beside its head, and 3 after <see cref="TrimExcess"/>.
/// </summary>
/// <remarks>
/// <para>
/// It is a B-tree with counts, whose leaves hold some hundred compressed runs. A read or a change takes O(log runs), whatever the
/// count of elements. Elements share a run as they do in a lossless <see cref="RunLengthVector{T}"/>.
/// </para>
/// <para>Any number of threads may read while none writes. To read meanwhile, take a <see cref="Snapshot"/>.</para>
/// </remarks>
[CollectionBuilder(typeof(RunLengthList), nameof(RunLengthList.Create))]
[DebuggerDisplay("Length = {Length}, RunCount = {RunCount}")]
[DebuggerTypeProxy(typeof(RunsDebugView<>))]
public sealed partial class RunLengthList<T> : IList<T>, IReadOnlyList<T>
{
    private ListStore<T> _store = new();

    /// <summary>Counts the changes, after which enumerators are void.</summary>
    private int _version;

    /// <summary>Creates an empty list.</summary>
    public RunLengthList() { }

    /// <summary>Creates a list of any sequence. O(elements), or O(runs) from a list, a vector or a view.</summary>
    public RunLengthList(IEnumerable<T> values) => RunLengthList.AddRange(this, values);

    /// <inheritdoc cref="RunLengthVector{T}.Length"/>
    public long Length => _store.Length;

    /// <inheritdoc cref="RunLengthVector{T}.Count"/>
    public int Count => Throw.CountOrOverflow(Length);

    /// <summary>The number of runs. O(1).</summary>
    public long RunCount => _store.RunCount;

    /// <summary>All the memory held, with text, but not other objects that elements refer to. It takes a step for each leaf.</summary>
    public long SizeInBytes => Footprint.ObjectHeader + 16 + _store.SizeInBytes;

    bool ICollection<T>.IsReadOnly => false;

    /// <summary>Reads or replaces an element. O(log runs).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the list.</exception>
    public T this[long index]
    {
        get
        {
            Throw.IfNotBelow(index, Length);
            return _store[index];
        }
        set
        {
            Throw.IfNotBelow(index, Length);
            Replace(index, 1, value, 1);
        }
    }

    /// <inheritdoc cref="this[long]"/>
    public T this[int index]
    {
        get => this[(long)index];
        set => this[(long)index] = value;
    }

    /// <inheritdoc cref="this[long]"/>
    public T this[Index index]
    {
        get => this[index.OffsetIn(Length)];
        set => this[index.OffsetIn(Length)] = value;
    }

    /// <summary>Appends an element. O(log runs).</summary>
    public void Add(T value) => Add(value, 1);

    /// <summary>Appends <paramref name="count"/> copies of an element. O(log runs), whatever the count.</summary>
    /// <exception cref="OverflowException">The length would pass <see cref="long.MaxValue"/>.</exception>
    public void Add(T value, long count) => Insert(Length, value, count);

    /// <summary>Appends elements. O(elements), and much faster than adding them one by one.</summary>
    public void AddRange(ReadOnlySpan<T> values) => AddRuns(RunLengthVector.Create(values).Snapshot());

    /// <summary>Gives a range of elements one value. O(log runs).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the list.</exception>
    public void Fill(long start, long length, T value)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        Replace(start, length, value, length);
    }

    /// <summary>Inserts an element before the one at an index, or at the end. O(log runs).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is negative or above <see cref="Length"/>.</exception>
    public void Insert(long index, T value) => Insert(index, value, 1);

    /// <summary>Inserts <paramref name="count"/> copies of an element. O(log runs), whatever the count.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is above <see cref="Length"/>, or either number is negative.</exception>
    /// <exception cref="OverflowException">The length would pass <see cref="long.MaxValue"/>.</exception>
    public void Insert(long index, T value, long count)
    {
        Throw.IfAbove(index, Length);
        Throw.IfNoRoom(Length, count);
        Replace(index, 0, value, count);
    }

    /// <summary>Removes the element at an index. O(log runs).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is outside the list.</exception>
    public void RemoveAt(long index)
    {
        Throw.IfNotBelow(index, Length);
        RemoveRange(index, 1);
    }

    /// <summary>Removes a range of elements. O(log runs).</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range reaches outside the list.</exception>
    public void RemoveRange(long start, long length)
    {
        Throw.IfAbove(start, Length);
        Throw.IfAbove(length, Length - start);
        Replace(start, length, default!, 0);
    }

    /// <summary>Removes the first element that equals a value, and returns whether there was one. O(runs).</summary>
    public bool Remove(T value)
    {
        long index = IndexOf(value);
        if (index >= 0)
        {
            RemoveAt(index);
        }

        return index >= 0;
    }

    /// <summary>Removes every element and frees the memory. O(1).</summary>
    public void Clear()
    {
        _store = new();
        _version++;
    }

    /// <summary>Packs the runs tightly. The next change of each thousand runs then takes a little longer. O(runs).</summary>
    public void TrimExcess()
    {
        Rebuild(isTight: true);
        _store.TrimExcess();
    }

    /// <summary>An unchanging view of the elements as they are now, for any thread, with all queries and <c>Save</c>. O(1).</summary>
    /// <remarks>It shares the list's memory. Call it on the thread that changes the list, and hand the view to the others.</remarks>
    public RunLengthView<T> Snapshot() => new(_store.Snapshot(), 0, Length, 0);

    void IList<T>.Insert(int index, T item) => Insert(index, item);

    void IList<T>.RemoveAt(int index) => RemoveAt(index);

    internal void AddRuns(RunLengthView<T> view)
    {
        Throw.IfNoRoom(Length, view.Length);
        _version++;
        _store.Append(view.Runs, isTight: false);
    }

    private void Replace(long start, long length, T value, long count)
    {
        _store.Replace(start, start + length, value, count);
        _version++;
        if (_store.IsWasteful)
        {
            Rebuild(isTight: false);
        }
    }

    /// <summary>Copies the runs to a new store, which has only the values that are in use.</summary>
    private void Rebuild(bool isTight)
    {
        var store = new ListStore<T>();
        store.Append(Current.Runs, isTight);
        _store = store;
    }
}
