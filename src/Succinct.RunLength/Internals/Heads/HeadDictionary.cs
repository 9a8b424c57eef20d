using System.Numerics;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>Numbers up to <see cref="Capacity"/> different values in the order in which they come.</summary>
internal sealed class HeadDictionary<T>
{
    /// <summary>More would suit more columns, and keep more that a sliding window has left behind.</summary>
    public const int Capacity = 1 << 13;

    /// <summary>Codes plus 1, with open addressing.</summary>
    private ushort[] _table = [];

    /// <summary>The values by code. Growing replaces the array, and codes keep their meaning.</summary>
    public T[] Values { get; private set; } = [];

    public int Count { get; private set; }

    /// <summary>Without the values, which belong to the pages that use them.</summary>
    public long SizeInBytes => Footprint.ObjectHeader + 24 + Footprint.Of(_table);

    public int CodeOf(T value)
    {
        if (_table.Length == 0)
        {
            Grow();
        }

        ref ushort entry = ref Find(value);
        if (entry == 0 && Count == Values.Length)
        {
            Grow();
            entry = ref Find(value);
        }

        if (entry == 0)
        {
            Values[Count++] = value;
            entry = (ushort)Count;
        }

        return entry - 1;
    }

    public void TrimExcess()
    {
        Values = Count == Values.Length ? Values : Values[..Count];
        _table = [];
    }

    private ref ushort Find(T value)
    {
        int place = Element<T>.HashOf(value) & (_table.Length - 1);
        while (_table[place] != 0 && !Element<T>.AreIdentical(Values[_table[place] - 1], value))
        {
            place = (place + 1) & (_table.Length - 1);
        }

        return ref _table[place];
    }

    private void Grow()
    {
        var values = new T[Math.Max(8, BitOperations.RoundUpToPowerOf2((uint)Count + 1))];
        Values.CopyTo(values, 0);
        Values = values;
        _table = new ushort[2 * values.Length];
        for (int code = 0; code < Count; code++)
        {
            Find(values[code]) = (ushort)(code + 1);
        }
    }
}
