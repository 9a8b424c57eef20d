using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>A table from 64-bit keys to numbers.</summary>
/// <remarks>
/// A key that is greater than all before it is only appended to a sorted list, so times that go forward cost no cache miss. Other
/// keys, and those that come again, go into a hash table with open addressing.
/// </remarks>
internal sealed class KeyNumbers
{
    /// <summary>A random odd number, so that no keys collide in every process.</summary>
    private readonly ulong _multiplier = 0x9E37_79B9_7F4A_7C15 ^ ((ulong)Random.Shared.Next() << 1);
    private readonly List<long> _rising = [];
    private readonly List<int> _risingNumbers = [];
    private Slot[] _slots = new Slot[64];
    private int _shift = 64 - 6;
    private int _slotCount;

    /// <summary>The number of a key. If it has none yet, it gets the one that is offered.</summary>
    public int GetOrAdd(long key, int offered)
    {
        if (_rising.Count == 0 || key > _rising[^1])
        {
            _rising.Add(key);
            _risingNumbers.Add(offered);
            return offered;
        }

        ref Slot slot = ref Find(key);
        return slot.NumberAfter > 0 ? slot.NumberAfter - 1 : Add(ref slot, key, FindRising(key) ?? offered);
    }

    /// <summary>It searches from the end, in steps that double, since a key that comes again is recent as a rule.</summary>
    private int? FindRising(long key)
    {
        ReadOnlySpan<long> keys = CollectionsMarshal.AsSpan(_rising);
        int length = 1;
        while (length < keys.Length && keys[^length] > key)
        {
            length = (int)Math.Min(keys.Length, 2L * length);
        }

        int found = keys[^length..].BinarySearch(key);
        return found < 0 ? null : _risingNumbers[keys.Length - length + found];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(long key)
    {
        Slot[] slots = _slots;
        int place = (int)((ulong)(key ^ (key >>> 32)) * _multiplier >> _shift);
        while (slots[place].Key != key && slots[place].NumberAfter > 0)
        {
            place = (place + 1) & (slots.Length - 1);
        }

        return ref slots[place];
    }

    private int Add(ref Slot free, long key, int number)
    {
        free = new Slot(key, number + 1);

        // A small table is kept sparse, since a collision is a mispredicted branch.
        if (++_slotCount > _slots.Length / (_slots.Length < 1 << 14 ? 8 : 2))
        {
            Slot[] old = _slots;
            _slots = new Slot[checked(2 * old.Length)];
            _shift--;
            foreach (Slot slot in old)
            {
                if (slot.NumberAfter > 0)
                {
                    Find(slot.Key) = slot;
                }
            }
        }

        return number;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Slot(long Key, int NumberAfter);
}
