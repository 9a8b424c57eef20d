using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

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

    /// <summary>For each page of heads from <see cref="_firstPage"/> on, the least code that it or a later one can have.</summary>
    private long[] _leastCodes = [];
    private long _firstPage;
    private long _repeats;
    private long _restLeft;

    public ref readonly ValueTable<T> Values => ref _values;

    public long SizeInBytes =>
        Footprint.ObjectHeader
        + 48
        + Unsafe.SizeOf<ValueTable<T>>()
        + _values.HeapBytes
        + Footprint.Of(_slots)
        + Footprint.Of(_leastCodes);

    /// <summary>The code for the head of a run, which is the next.</summary>
    public long CodeOf(T value, long run)
    {
        if (run % PackedPage.Capacity == 0)
        {
            int page = (int)((run >> PackedPage.Shift) - _firstPage);
            Footprint.GrowTable(ref _leastCodes, page + 1);
            _leastCodes[page] = _firstCode;
        }

        if (typeof(T).IsValueType || _restLeft-- > 0)
        {
            _firstCode = _values.Count + 1;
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
            return _firstCode + slot - 1;
        }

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
        _values.RemoveBefore(_leastCodes[dead]);
        if (dead > _leastCodes.Length / 8)
        {
            _leastCodes = _leastCodes[dead..];
            _firstPage += dead;
        }
    }

    public void TrimExcess()
    {
        _values.TrimExcess();
        _slots = [];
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
