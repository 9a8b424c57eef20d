using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>One value a run, as a column of integers for each lane. Values that have references are one column of codes.</summary>
/// <param name="packedWidth">Up to this width, heads stay packed for the sake of fast reads.</param>
internal struct HeadList<T>(int packedWidth)
{
    private readonly IntColumn[] _others =
        Lanes<T>.Count == 1 ? [] : [.. Enumerable.Repeat(new IntColumn(packedWidth), Lanes<T>.Count - 1)];
    private readonly HeadDictionary<T>? _dictionary = Lanes<T>.HasReferences ? new() : null;
    private IntColumn _first = new(packedWidth);

    public readonly long HeapBytes
    {
        get
        {
            long bytes = _first.HeapBytes + Footprint.Of(_others) + (_dictionary?.SizeInBytes ?? 0);
            foreach (ref readonly IntColumn column in _others.AsSpan())
            {
                bytes += column.HeapBytes;
            }

            return bytes;
        }
    }

    private readonly ref readonly ValueTable<T> Table
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Lanes<T>.HasReferences ? ref _dictionary!.Values : ref Unsafe.NullRef<ValueTable<T>>();
    }

    /// <summary>Reads a head, unchecked.</summary>
    public T this[long run]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => HeadReader<T, IntColumn>.Get(ref _first, _others, in Table, run);
    }

    public void CopyTo(long run, Span<T> heads) => HeadReader<T, IntColumn>.CopyTo(ref _first, _others, in Table, run, heads);

    public HeadSnapshot<T> Snapshot()
    {
        var others = new ColumnSnapshot[_others.Length];
        for (int lane = 0; lane < others.Length; lane++)
        {
            others[lane] = _others[lane].Snapshot();
        }

        return new(_first.Snapshot(), others, _dictionary?.Snapshot() ?? default);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (Element<T>.IsInteger || Lanes<T>.HasReferences)
        {
            _first.Add(Element<T>.IsInteger ? Element<T>.ToInteger(value) : _dictionary!.CodeOf(value, _first.Length));
        }
        else
        {
            AddLanes(value);
        }
    }

    /// <summary>Appends up to a page of heads.</summary>
    public void AddRange(ReadOnlySpan<T> values)
    {
        using var columns = new Scratch(values.Length * Lanes<T>.Count);
        for (int i = 0; Lanes<T>.HasReferences && i < values.Length; i++)
        {
            columns.Span[i] = _dictionary!.CodeOf(values[i], _first.Length + i);
        }

        if (!Lanes<T>.HasReferences)
        {
            Lanes<T>.Split(values, columns.Span);
        }

        for (int lane = 0; lane < Lanes<T>.Count; lane++)
        {
            Column(lane).AddRange(columns.Span.Slice(lane * values.Length, values.Length));
        }
    }

    /// <summary>Frees heads before a run. Run numbers stay as they are.</summary>
    public void RemoveBefore(long run)
    {
        _dictionary?.RemoveBefore(run);
        for (int lane = 0; lane < Lanes<T>.Count; lane++)
        {
            Column(lane).RemoveBefore(run);
        }
    }

    /// <summary>Keeps the heads before a run, which are one or more.</summary>
    public void Truncate(long run)
    {
        _dictionary?.RemoveFrom(run, in _first);
        for (int lane = 0; lane < Lanes<T>.Count; lane++)
        {
            Column(lane).Truncate(run);
        }
    }

    public void TrimExcess()
    {
        _dictionary?.TrimExcess();
        for (int lane = 0; lane < Lanes<T>.Count; lane++)
        {
            Column(lane).TrimExcess();
        }
    }

    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref IntColumn Column(int lane) => ref lane == 0 ? ref _first : ref _others[lane - 1];

    [SkipLocalsInit]
    private void AddLanes(T value)
    {
        Span<long> lanes = stackalloc long[Lanes<T>.Count];
        Lanes<T>.Split(value, lanes);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            Column(lane).Add(lanes[lane]);
        }
    }
}
