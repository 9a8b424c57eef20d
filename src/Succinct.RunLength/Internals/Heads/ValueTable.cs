using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Texts;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>The heads that have references, each under a code. A copy of the struct goes on reading those that it has.</summary>
/// <remarks>
/// Codes count up, and entries are written once. The page that is filling is kept out of the table of pages. A sealed page is an
/// array, or for strings a <see cref="TextPage"/>. If that is not full, its remaining codes are skipped.
/// </remarks>
internal struct ValueTable<T>()
{
    /// <summary>A page of strings is full once they take this much, so that few long ones are waiting to be compressed.</summary>
    private const int MostTextBytes = 1 << 25;

    private object[] _pages = [];
    private T[] _open = [];
    private long _firstPage;
    private long _openStart;
    private long _sealedBytes;
    private long _openTextBytes;

    public long Count { get; private set; }

    public readonly long HeapBytes => Footprint.Of(_pages) + _sealedBytes + Footprint.Of(_open) + _openTextBytes;

    /// <summary>The values of the page that is filling. They have the last codes.</summary>
    public readonly ReadOnlySpan<T> Open => new(_open, 0, (int)(Count - _openStart));

    /// <summary>Whether the page has to be sealed before the next value.</summary>
    public readonly bool IsFull => Count - _openStart == 1 << Shift || _openTextBytes > MostTextBytes;

    /// <summary>Structs get pages of about 32 kB.</summary>
    private static int Shift =>
        typeof(T).IsValueType ? Math.Max(4, 15 - BitOperations.Log2((uint)Unsafe.SizeOf<T>())) : PackedPage.Shift;

    private readonly int PageCount => (int)((_openStart >> Shift) - _firstPage);

    public readonly T this[long code]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => code >= _openStart ? _open[code - _openStart] : ReadSealed(code);
    }

    public readonly void CopyTo(ReadOnlySpan<long> codes, Span<T> values)
    {
        ReadOnlySpan<T> open = Open;
        long openStart = _openStart;
        values = values[..codes.Length];
        for (int i = 0; i < values.Length; i++)
        {
            long index = codes[i] - openStart;
            values[i] = index >= 0 ? open[(int)index] : ReadSealed(codes[i]);
        }
    }

    /// <summary>Adds the string with a code to a table, and returns false if it is null.</summary>
    public readonly bool TryAddTo(TextTable table, long code) =>
        code < _openStart && _pages[(code >> Shift) - _firstPage] is TextPage texts
            ? texts.TryAddTo(table, (int)code & ((1 << Shift) - 1))
            : table.TryAdd(this[code] as string);

    /// <summary>Enters a value into a page that is not full, and returns its code.</summary>
    public long Add(T value)
    {
        if (Count - _openStart == _open.Length)
        {
            Array.Resize(ref _open, Math.Clamp(2 * _open.Length, 4, 1 << Shift));
        }

        _open[Count - _openStart] = value;
        _openTextBytes += TextBytesOf(value);
        return Count++;
    }

    /// <param name="texts">The page's strings, or null to keep a page that has all its codes as it is.</param>
    public void Seal(TextPage? texts)
    {
        int number = PageCount;
        Footprint.GrowTable(ref _pages, number + 1);
        _pages[number] = texts ?? (object)_open;
        _sealedBytes += SizeOfPage(number);
        _open = [];
        _openTextBytes = 0;
        Count = _openStart += 1 << Shift;
    }

    /// <summary>Drops the pages before the one that holds a code, once an eighth can go.</summary>
    public void RemoveBefore(long code)
    {
        int dead = (int)Math.Min((code >> Shift) - _firstPage, PageCount);
        if (dead > PageCount / 8)
        {
            // The first page that stays may share the symbols of one that goes.
            _sealedBytes -= SizeOfPages(0, Math.Min(dead + 1, PageCount));
            _pages = _pages[dead..PageCount];
            _firstPage += dead;
            _sealedBytes += SizeOfPages(0, Math.Min(1, PageCount));
        }
    }

    /// <summary>Lets go of the values from a code on.</summary>
    /// <param name="count">The first code to go.</param>
    /// <param name="isShared">Whether a copy may be reading the open page.</param>
    public void Truncate(long count, bool isShared)
    {
        if (count < _openStart)
        {
            Reopen(count);
            return;
        }

        _open = isShared ? [.. _open] : _open;
        for (; Count > count; Count--)
        {
            _openTextBytes -= TextBytesOf(_open[Count - 1 - _openStart]);
            _open[Count - 1 - _openStart] = default!;
        }
    }

    public void TrimExcess()
    {
        _open = Count == _openStart ? [] : _open[..(int)(Count - _openStart)];
        _pages = PageCount == 0 ? [] : _pages[..PageCount];
    }

    private static long TextBytesOf(T value) => typeof(T) == typeof(string) ? Footprint.Of(value as string) : 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly T ReadSealed(long code)
    {
        object page = _pages[(code >> Shift) - _firstPage];
        int index = (int)code & ((1 << Shift) - 1);
        if (typeof(T).IsValueType || page is not TextPage texts)
        {
            return Unsafe.As<T[]>(page)[index];
        }

        string? text = texts[index];
        return Unsafe.As<string?, T>(ref text);
    }

    /// <summary>Makes the values before a code in a sealed page the last.</summary>
    private void Reopen(long count)
    {
        ValueTable<T> before = this;
        int number = (int)((count >> Shift) - _firstPage);
        _sealedBytes -= SizeOfPages(number, PageCount);
        _pages = _pages[..number];
        _open = [];
        _openTextBytes = 0;
        Count = _openStart = count >> Shift << Shift;
        while (Count < count)
        {
            Add(before[Count]);
        }
    }

    private readonly long SizeOfPages(int start, int end)
    {
        long bytes = 0;
        for (int number = start; number < end; number++)
        {
            bytes += SizeOfPage(number);
        }

        return bytes;
    }

    /// <summary>Symbols count for the first of the consecutive pages that share them.</summary>
    private readonly long SizeOfPage(int number)
    {
        if (_pages[number] is not TextPage texts)
        {
            return Footprint.Of((T[])_pages[number]) + (typeof(T) == typeof(string) ? ((T[])_pages[number]).Sum(TextBytesOf) : 0);
        }

        bool isShared = number > 0 && (_pages[number - 1] as TextPage)?.Symbols == texts.Symbols;
        return texts.SizeInBytes + (isShared ? 0 : texts.Symbols?.SizeInBytes ?? 0);
    }
}
