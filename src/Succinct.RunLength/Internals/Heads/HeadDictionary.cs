using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Texts;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Gives each head that has references a code. While values recur, one that came lately gets its code again.</summary>
/// <remarks>
/// Structs are never looked up: the addresses within them may change at any time, so they have no stable hash.
/// Values are remembered until their page is sealed. Then the strings that have seldom recurred are compressed.
/// </remarks>
internal sealed class HeadDictionary<T>
{
    /// <summary>
    /// The values that are remembered at most: a page. More would suit more columns, and keep more behind a sliding window.
    /// </summary>
    private const int Capacity = PackedPage.Capacity;

    /// <summary>What a repeat adds to a slot. A string that has come four times stays an object.</summary>
    private const int Repeat = 1 << 14;
    private const int Recurs = 3 * Repeat;

    /// <summary>Strings that take less than this together stay objects, which are faster to read.</summary>
    private const int LeastCompressed = 1 << 13;

    /// <summary>The heads that are not looked up after a stretch in which hardly any recurred.</summary>
    private const int RestLength = 1 << 16;

    private ValueTable<T> _values = new();

    /// <summary>Each remembered code less <see cref="_firstCode"/>, plus 1, and its repeats. Open addressing.</summary>
    private ushort[] _slots = [];
    private long _firstCode;
    private TextCompressor _compressor;

    /// <summary>
    /// For each page of heads from <see cref="_firstPage"/> on, the least code that it or a later one can have,
    /// and the count of codes at its start.
    /// </summary>
    private (long Least, long Count)[] _pageCodes = [];
    private long _firstPage;
    private long _repeats;
    private long _restLeft;

    /// <summary>Every head from this run on has had a new code.</summary>
    private long _newSince;

    /// <summary>No head after this run has had a new code.</summary>
    private long _lastNew;

    /// <summary>Whether a snapshot may be reading the newest values.</summary>
    private bool _isShared;

    public ref readonly ValueTable<T> Values => ref _values;

    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 88
        + Unsafe.SizeOf<ValueTable<T>>()
        + _values.HeapBytes
        + Footprint.Of(_slots)
        + Footprint.Of(_pageCodes);

    public ValueTable<T> Snapshot()
    {
        _isShared = true;
        return _values;
    }

    /// <summary>The code for the head of a run, which is the next.</summary>
    public long CodeOf(T value, long run)
    {
        if (run % PackedPage.Capacity == 0)
        {
            int page = (int)((run >> PackedPage.Shift) - _firstPage);
            Footprint.GrowTable(ref _pageCodes, page + 1);
            _pageCodes[page] = (_firstCode, _values.Count);
        }

        if (typeof(T).IsValueType || _restLeft > 0)
        {
            if (_values.IsFull)
            {
                Seal(run);
            }

            _restLeft--;
            _firstCode = _values.Count + 1;
            _lastNew = run;
            return _values.Add(value);
        }

        if (_slots.Length < 2 * Math.Min(Capacity, _values.Count - _firstCode + 1))
        {
            Rehash();
        }

        ref ushort slot = ref Find(value);
        if (slot != 0)
        {
            _repeats++;
            _newSince = run + 1;
            if (slot < Recurs)
            {
                slot += Repeat;
            }

            return CodeIn(slot);
        }

        if (_values.IsFull)
        {
            _restLeft = 3 * _repeats < _values.Count - _firstCode ? RestLength : 0;
            Seal(run);
            return CodeOf(value, run);
        }

        _lastNew = run;
        slot = (ushort)(_values.Count - _firstCode + 1);
        return _values.Add(value);
    }

    /// <summary>Frees the values that only runs before this one have.</summary>
    public void RemoveBefore(long run)
    {
        int dead = (int)((run >> PackedPage.Shift) - _firstPage);
        _values.RemoveBefore(_pageCodes[dead].Least);
        if (dead > _pageCodes.Length / 8)
        {
            _pageCodes = _pageCodes[dead..];
            _firstPage += dead;
        }
    }

    /// <summary>Frees the values that only the runs from this one on have. There is a run before it.</summary>
    /// <param name="run">The first run to go.</param>
    /// <param name="codes">The code of each run, those that go included.</param>
    public void RemoveFrom(long run, in IntColumn codes)
    {
        long count =
            run > _lastNew ? _values.Count
            : run >= _newSince ? _values.Count - (codes.Length - run)
            : CountBefore(run, in codes);
        (_newSince, _lastNew) = (Math.Min(_newSince, run), Math.Min(_lastNew, run - 1));
        if (count == _values.Count)
        {
            return;
        }

        // With open addressing, the newest entry can simply be emptied.
        for (long code = _values.Count - 1; code >= Math.Max(count, _firstCode) && _slots.Length > 0; code--)
        {
            Find(_values[code]) = 0;
        }

        _firstCode = Math.Min(_firstCode, count);
        _values.Truncate(count, _isShared);
        _isShared = false;
    }

    /// <param name="run">The next run.</param>
    public void TrimExcess(long run)
    {
        if (Compress(isNeeded: false) is TextPage texts)
        {
            Seal(run, texts);
        }

        _values.TrimExcess();
        _slots = [];
    }

    private void Seal(long run) => Seal(run, Compress(isNeeded: _values.Open.Length < Capacity));

    private void Seal(long run, TextPage? texts)
    {
        _values.Seal(texts);
        _firstCode = _values.Count;
        _repeats = 0;
        _newSince = run;
        Array.Clear(_slots);
    }

    /// <summary>The open page with its seldom strings compressed, if there are strings and that is needed or worth it.</summary>
    private TextPage? Compress(bool isNeeded)
    {
        ReadOnlySpan<T> open = _values.Open;
        if (typeof(T) != typeof(string) || open.IsEmpty)
        {
            return null;
        }

        if (_slots.Length == 0)
        {
            Rehash();
        }

        using var room = new PooledArray<bool>();
        Span<bool> stays = room.Take(open.Length);
        stays.Clear();
        foreach (ushort slot in _slots)
        {
            if (slot >= Recurs)
            {
                stays[^(int)(_values.Count - CodeIn(slot))] = true;
            }
        }

        ReadOnlySpan<string?> texts = MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<T, string?>(ref MemoryMarshal.GetReference(open)),
            open.Length
        );
        long bytes = 0;
        for (int i = 0; i < texts.Length; i++)
        {
            stays[i] |= texts[i] is not { Length: <= TextCompressor.LongestText };
            bytes += stays[i] ? 0 : Footprint.Of(texts[i]);
        }

        return isNeeded || bytes >= LeastCompressed ? _compressor.Compress(texts, stays) : null;
    }

    private long CodeIn(ushort slot) => _firstCode + (slot & (Repeat - 1)) - 1;

    /// <summary>Codes count up, so the greatest before a run tells how many there were.</summary>
    private long CountBefore(long run, in IntColumn codes)
    {
        long start = (run - 1) & -PackedPage.Capacity;
        using var page = new Scratch((int)(run - start));
        codes.CopyTo(start, page.Span);
        return Math.Max(_pageCodes[(start >> PackedPage.Shift) - _firstPage].Count, Extent.Of(page.Span).Greatest + 1);
    }

    private ref ushort Find(T value)
    {
        int place = (value is string text ? text.GetHashCode() : RuntimeHelpers.GetHashCode(value)) & (_slots.Length - 1);
        while (_slots[place] != 0 && !Element<T>.AreIdentical(_values[CodeIn(_slots[place])], value))
        {
            place = (place + 1) & (_slots.Length - 1);
        }

        return ref _slots[place];
    }

    /// <summary>The values are entered in their order, so that the newest can be taken out again.</summary>
    private void Rehash()
    {
        int count = (int)(_values.Count - _firstCode);
        ushort[] entries = new ushort[count];

        // Trimming has dropped the slots, and what it has left as objects counts as recurring if most values have.
        int guess = (int)Math.Min(Recurs / Repeat, _repeats / Math.Max(1, count)) * Repeat;
        for (int entry = 0; entry < count; entry++)
        {
            entries[entry] = (ushort)(guess + entry + 1);
        }

        foreach (ushort slot in _slots)
        {
            if (slot != 0)
            {
                entries[CodeIn(slot) - _firstCode] = slot;
            }
        }

        _slots = new ushort[Math.Clamp(BitOperations.RoundUpToPowerOf2(2 * ((uint)count + 1)), 16, 2 * Capacity)];
        foreach (ushort entry in entries)
        {
            Find(_values[CodeIn(entry)]) = entry;
        }
    }
}
