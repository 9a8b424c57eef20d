using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>
/// One value a run, as a column of integers for each limb. Values that have references are one column of codes.
/// </summary>
/// <param name="packedWidth">Up to this width, heads stay packed for the sake of fast reads.</param>
internal struct HeadList<T>(int packedWidth)
{
    private readonly IntColumn[] _others =
        Limbs<T>.Count == 1 ? [] : [.. Enumerable.Repeat(new IntColumn(packedWidth), Limbs<T>.Count - 1)];
    private readonly HeadDictionary<T>? _dictionary = Limbs<T>.HasReferences ? new() : null;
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
        get => ref Limbs<T>.HasReferences ? ref _dictionary!.Values : ref Unsafe.NullRef<ValueTable<T>>();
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
        for (int limb = 0; limb < others.Length; limb++)
        {
            others[limb] = _others[limb].Snapshot();
        }

        return new(_first.Snapshot(), others, _dictionary?.Snapshot() ?? default);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (Element<T>.IsInteger || Limbs<T>.HasReferences)
        {
            _first.Add(Element<T>.IsInteger ? Element<T>.ToInteger(value) : _dictionary!.CodeOf(value, _first.Length));
        }
        else
        {
            AddLimbs(value);
        }
    }

    public void AddRange(ReadOnlySpan<T> values)
    {
        for (int count; !values.IsEmpty; values = values[count..])
        {
            count = (int)Math.Min(values.Length, PackedPage.Capacity - (_first.Length % PackedPage.Capacity));
            AddWithinPage(values[..count]);
        }
    }

    /// <inheritdoc cref="IntColumn.PostponeEncoding"/>
    public void PostponeEncoding()
    {
        for (int limb = 0; limb < Limbs<T>.Count; limb++)
        {
            Column(limb).PostponeEncoding();
        }
    }

    private void AddWithinPage(ReadOnlySpan<T> values)
    {
        if (Element<T>.IsInteger && Unsafe.SizeOf<T>() == sizeof(long) && !Element<T>.HasPadding)
        {
            _first.AddRange(Element<T>.AsLongs(values));
            return;
        }

        using var columns = new Scratch(values.Length * Limbs<T>.Count);
        for (int i = 0; Limbs<T>.HasReferences && i < values.Length; i++)
        {
            columns.Span[i] = _dictionary!.CodeOf(values[i], _first.Length + i);
        }

        if (!Limbs<T>.HasReferences)
        {
            Limbs<T>.Split(values, columns.Span, values.Length);
        }

        for (int limb = 0; limb < Limbs<T>.Count; limb++)
        {
            Column(limb).AddRange(columns.Span.Slice(limb * values.Length, values.Length));
        }
    }

    /// <summary>Frees heads before a run. Run numbers stay as they are.</summary>
    public void RemoveBefore(long run)
    {
        _dictionary?.RemoveBefore(run);
        for (int limb = 0; limb < Limbs<T>.Count; limb++)
        {
            Column(limb).RemoveBefore(run);
        }
    }

    /// <summary>Keeps the heads before a run, which are one or more.</summary>
    public void Truncate(long run)
    {
        _dictionary?.RemoveFrom(run, in _first);
        for (int limb = 0; limb < Limbs<T>.Count; limb++)
        {
            Column(limb).Truncate(run);
        }
    }

    public void TrimExcess()
    {
        _dictionary?.TrimExcess(_first.Length);
        for (int limb = 0; limb < Limbs<T>.Count; limb++)
        {
            Column(limb).TrimExcess();
        }
    }

    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref IntColumn Column(int limb) => ref limb == 0 ? ref _first : ref _others[limb - 1];

    [SkipLocalsInit]
    private void AddLimbs(T value)
    {
        Span<long> limbs = stackalloc long[Limbs<T>.Count];
        Limbs<T>.Split(value, limbs);
        for (int limb = 0; limb < limbs.Length; limb++)
        {
            Column(limb).Add(limbs[limb]);
        }
    }
}
