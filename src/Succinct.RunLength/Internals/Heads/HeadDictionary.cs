using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Columns;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Gives each head that has references a code. While values recur, one that came lately gets its code again.</summary>
/// <remarks>Structs are never looked up: the addresses within them may change at any time, so they have no stable hash.</remarks>
internal sealed class HeadDictionary<T>
{
    /// <summary>
    /// The values that are remembered at most. More would suit more columns, and keep more behind a sliding window.
    /// </summary>
    private const int Capacity = 1 << 13;

    /// <summary>The heads that are not looked up after a stretch in which hardly any recurred.</summary>
    private const int RestLength = 1 << 16;

    private ValueTable<T> _values = new();

    /// <summary>Each remembered code less <see cref="_firstCode"/>, plus 1, with open addressing.</summary>
    private ushort[] _slots = [];
    private long _firstCode;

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
        + 72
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

        if (typeof(T).IsValueType || _restLeft-- > 0)
        {
            (_firstCode, _lastNew) = (_values.Count + 1, run);
            return _values.Add(value);
        }

        if (_slots.Length < 2 * (_values.Count - _firstCode + 1))
        {
            Rehash();
        }

        ref ushort slot = ref Find(value);
        if (slot != 0)
        {
            _repeats++;
            _newSince = run + 1;
            return _firstCode + slot - 1;
        }

        _lastNew = run;
        long code = _values.Add(value);
        slot = (ushort)(code - _firstCode + 1);
        if (slot == Capacity)
        {
            _restLeft = 3 * _repeats < Capacity ? RestLength : 0;
            (_firstCode, _repeats) = (_values.Count, 0);
            Array.Clear(_slots);
        }

        return code;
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

    public void TrimExcess()
    {
        _values.TrimExcess();
        _slots = [];
    }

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
        while (_slots[place] != 0 && !Element<T>.AreIdentical(_values[_firstCode + _slots[place] - 1], value))
        {
            place = (place + 1) & (_slots.Length - 1);
        }

        return ref _slots[place];
    }

    private void Rehash()
    {
        int count = (int)(_values.Count - _firstCode);
        _slots = new ushort[Math.Max(16, BitOperations.RoundUpToPowerOf2(2 * ((uint)count + 1)))];
        for (int entry = 0; entry < count; entry++)
        {
            Find(_values[_firstCode + entry]) = (ushort)(entry + 1);
        }
    }
}
