using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Storage;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Heads that are not integers, in pages of about 8 kB: plain, or as codes into a dictionary while values recur.</summary>
/// <remarks>
/// Consecutive coded pages share one array of values. Snapshots share the tables and all pages but the last. The table of
/// values is copied before an entry that a snapshot may read is changed.
/// </remarks>
internal sealed class WideHeads<T>
{
    /// <summary>The newest values that a trial of the dictionary looks at.</summary>
    private const int TrialLength = HeadDictionary<T>.Capacity / 2;

    /// <summary>The values between two trials. Fewer would notice a change sooner, and slow a column of different values.</summary>
    private const int TrialInterval = 1 << 16;

    private T[][] _values = [];

    /// <summary>Ends after the last page that has codes.</summary>
    private IntPage[] _codes = [];
    private HeadDictionary<T>? _dictionary;
    private long _firstPage;
    private long _length;
    private long _pageBytes;

    /// <summary>The size of the dictionary when the last page was opened.</summary>
    private int _knownCount;
    private bool _isShared;

    public long SizeInBytes =>
        Footprint.ObjectHeader + 56 + Footprint.Of(_values) + Footprint.Of(_codes) + _pageBytes + (_dictionary?.SizeInBytes ?? 0);

    private static int Shift => Math.Clamp(13 - BitOperations.Log2((uint)Unsafe.SizeOf<T>()), 4, 10);

    private static int PageSize => 1 << Shift;

    private int LastPage => (int)(((_length - 1) >> Shift) - _firstPage);

    public T this[long run]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int page = (int)((run >> Shift) - _firstPage);
            long slot = run & (PageSize - 1);
            return _values[page][IsCoded(page) ? (long)_codes[page].FieldAt(slot) : slot];
        }
    }

    public HeadPage<T> PageOf(long run)
    {
        int page = (int)((run >> Shift) - _firstPage);
        long first = run & -PageSize;
        return new HeadPage<T>(
            first,
            (int)Math.Min(PageSize, _length - first),
            IsCoded(page) ? _codes[page] : default,
            _values[page]
        );
    }

    public WideHeads<T> Share()
    {
        _isShared = true;
        return (WideHeads<T>)MemberwiseClone();
    }

    public void Add(T value)
    {
        int slot = Advance();
        if (_dictionary is null)
        {
            RoomAt(slot)[0] = value;
        }
        else
        {
            AddCode(slot, CodeOf(value));
        }
    }

    /// <summary>Appends a page that was loaded, and looks each of its values up only once.</summary>
    public void Add(in HeadPage<T> page)
    {
        int[] codes = new int[page.Values!.Length];
        HeadDictionary<T>? known = null;
        for (long run = page.First; run < page.End; run++)
        {
            int slot = Advance();
            int place = page.PlaceOf(run);
            if (_dictionary is null)
            {
                Span<T> room = RoomAt(slot);
                int count = page.Packed.Words is null ? (int)Math.Min(room.Length, page.End - run) : 1;
                page.Values.AsSpan(place, count).CopyTo(room);
                run += count - 1;
                _length += count - 1;
                continue;
            }

            if (known != _dictionary)
            {
                known = _dictionary;
                Array.Fill(codes, -1);
            }

            AddCode(slot, codes[place] >= 0 ? codes[place] : codes[place] = CodeOf(page.Values[place]));
        }
    }

    /// <summary>Drops the pages before the one that holds a run, once an eighth can go.</summary>
    public void RemoveBefore(long run)
    {
        int dead = (int)((run >> Shift) - _firstPage);
        int count = LastPage + 1;
        if (dead <= count / 8)
        {
            return;
        }

        for (int page = 0; page < dead; page++)
        {
            _pageBytes -=
                (_values[page] == _values[page + 1] ? 0 : Footprint.Of(_values[page]))
                + (IsCoded(page) ? Footprint.Of(_codes[page].Words) : 0);
        }

        _values = _values[dead..count];
        _codes = dead < _codes.Length ? _codes[dead..Math.Min(count, _codes.Length)] : [];
        _firstPage += dead;
    }

    public void TrimExcess()
    {
        int count = (int)((_length - 1) & (PageSize - 1)) + 1;
        if (_dictionary is null)
        {
            TryDictionary();
        }

        if (_dictionary is null)
        {
            ResizeLastPage(count);
        }
        else
        {
            _dictionary.TrimExcess();
            ShareValues();
        }

        Array.Resize(ref _values, LastPage + 1);
        _codes = _codes.Length > _values.Length ? _codes[.._values.Length] : _codes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCoded(int page) => (uint)page < (uint)_codes.Length && _codes[page].Words is not null;

    /// <summary>Makes way for one more head, and returns its slot in the last page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Advance()
    {
        int slot = (int)_length & (PageSize - 1);
        if (slot == 0 || _length == 256)
        {
            Review(opensPage: slot == 0);
        }

        _length++;
        return slot;
    }

    private void Review(bool opensPage)
    {
        if (_dictionary is null && _length > 0 && (BitOperations.IsPow2(_length) || _length % TrialInterval == 0))
        {
            TryDictionary();
        }

        if (!opensPage)
        {
            return;
        }

        // A dictionary ends when it hardly helps, and starts afresh when it is full.
        bool helps = 4 * (_dictionary?.Count - _knownCount) <= 3 * PageSize;
        if (_dictionary is not null && (!helps || _dictionary.Count + PageSize > HeadDictionary<T>.Capacity))
        {
            _dictionary.TrimExcess();
            ShareValues();
            _dictionary = helps ? new() : null;
        }

        int page = LastPage + 1;
        Footprint.GrowTable(ref _values, page + 1);
        _values[page] = _dictionary?.Values ?? [];
        if (_dictionary is not null)
        {
            Footprint.GrowTable(ref _codes, page + 1);
            _codes[page] = IntPage.Empty;
            _knownCount = _dictionary.Count;
        }
    }

    /// <summary>Codes the last page, and those to come, if a quarter of the newest values are repeats.</summary>
    private void TryDictionary()
    {
        const int LeastValues = 32;
        int count = (int)Math.Min(TrialLength, _length - (_firstPage << Shift));
        if (!Element<T>.CanHash || count < LeastValues)
        {
            return;
        }

        var dictionary = new HeadDictionary<T>();
        for (long run = _length - count; run < _length; run++)
        {
            dictionary.CodeOf(this[run]);
            if (4 * dictionary.Count > 3 * count)
            {
                return;
            }
        }

        HeadPage<T> last = PageOf(_length - 1);
        if (last.Packed.Words is not null)
        {
            return;
        }

        Footprint.GrowTable(ref _codes, LastPage + 1);
        _codes[LastPage] = IntPage.Empty;
        for (long run = last.First; run < last.End; run++)
        {
            AddCode((int)(run - last.First), dictionary.CodeOf(last[run]));
        }

        _pageBytes += Footprint.Of(dictionary.Values) - Footprint.Of(last.Values!);
        _values[LastPage] = dictionary.Values;
        _dictionary = dictionary;
        _knownCount = dictionary.Count;
    }

    private int CodeOf(T value)
    {
        int code = _dictionary!.CodeOf(value);
        if (_dictionary.Values != _values[LastPage])
        {
            ShareValues();
        }

        return code;
    }

    /// <summary>Gives the dictionary's present array to all the pages that had its former one.</summary>
    private void ShareValues()
    {
        T[] former = _values[LastPage];
        (_values, _isShared) = (_isShared ? [.. _values] : _values, false);
        _pageBytes += Footprint.Of(_dictionary!.Values) - Footprint.Of(former);
        for (int page = LastPage; page >= 0 && _values[page] == former; page--)
        {
            _values[page] = _dictionary.Values;
        }
    }

    private void AddCode(int slot, int code) => _pageBytes += _codes[LastPage].Append(slot, code, spareBits: _length, PageSize);

    /// <summary>The plain page from a slot on, with room for one value at least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> RoomAt(int slot)
    {
        if (slot == _values[LastPage].Length)
        {
            ResizeLastPage(_length > PageSize ? PageSize : Math.Clamp(2 * slot, 4, PageSize));
        }

        return _values[LastPage].AsSpan(slot);
    }

    private void ResizeLastPage(int length)
    {
        _pageBytes += Footprint.OfArray<T>(length) - Footprint.Of(_values[LastPage]);
        Array.Resize(ref _values[LastPage], length);
    }
}
