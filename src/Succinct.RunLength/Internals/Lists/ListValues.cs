using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Lists;

/// <summary>Gives each value of a list a number, which is its head in the tree. For one thread.</summary>
/// <remarks>
/// A small integer is its own number. Other values are appended to a vector's store, which compresses them and copies records,
/// and are numbered by their positions there. One that came lately gets its number again.
/// </remarks>
internal sealed class ListValues<T>
{
    /// <summary>The values that are remembered at most.</summary>
    private const int Capacity = 1 << 13;

    /// <summary>Each remembered value's hash, and 1 + its distance from the first. Open addressing.</summary>
    private (int Hash, int Entry)[] _slots = [];
    private long _firstRemembered;

    public RunStore<T> Store { get; } = Shape<T>.Instance.CreateStore(LearnedBitVectorOptions.Default, null);

    public long SizeInBytes => Footprint.ObjectHeader + 24 + Footprint.Of(_slots) + Store.SizeInBytes;

    public long HeadOf(T value)
    {
        if (ListHeads<T>.TryGetOwn(value, out long head))
        {
            return head;
        }

        if (_slots.Length < 2 * (Store.End - _firstRemembered + 1))
        {
            Rehash();
        }

        int hash = HashOf(value);
        int place = hash & (_slots.Length - 1);
        for (; _slots[place].Entry != 0; place = (place + 1) & (_slots.Length - 1))
        {
            long position = _firstRemembered + _slots[place].Entry - 1;
            if (_slots[place].Hash == hash && IsAt(position, value))
            {
                return ListHeads<T>.FirstStored + position;
            }
        }

        Store.Add(value, 1);
        _slots[place] = (hash, (int)(Store.End - _firstRemembered));
        if (Store.End - _firstRemembered == Capacity)
        {
            _firstRemembered = Store.End;
            Array.Clear(_slots);
        }

        return ListHeads<T>.FirstStored + Store.End - 1;
    }

    /// <summary>Whether two numbers stand for one value. A stored value may have several.</summary>
    public bool AreSame(long a, long b) =>
        a == b
        || (
            Math.Min(a, b) >= ListHeads<T>.FirstStored
            && Store.AreIdentical(ListHeads<T>.ValueOf(Store, a), ListHeads<T>.ValueOf(Store, b))
        );

    public void TrimExcess()
    {
        _slots = [];
        Store.TrimExcess();
    }

    /// <summary>Identical values get the same hash as a rule. Where they do not, they are only stored twice.</summary>
    private static int HashOf(T value) =>
        HashCode.Combine(
            value is null ? 0
            : Shape<T>.Instance is RecordShape<T> { Mapping: { Fields: [{ HasType: true }, ..] } mapping } ? mapping.HashOf(value)
            : typeof(T).IsValueType || value is string ? value.GetHashCode()
            : RuntimeHelpers.GetHashCode(value)
        );

    /// <summary>A null record and one of a derived class are none of those that are stored, so that the store refuses them.</summary>
    private bool IsAt(long position, T value) =>
        Store.ValueAt(position) is var own
        && (typeof(T).IsValueType || own?.GetType() == value?.GetType())
        && Store.AreIdentical(own, value);

    private void Rehash()
    {
        int count = (int)(Store.End - _firstRemembered);
        _slots = new (int, int)[Math.Max(8, BitOperations.RoundUpToPowerOf2(2 * ((uint)count + 1)))];
        for (int entry = 1; entry <= count; entry++)
        {
            int hash = HashOf(Store.ValueAt(_firstRemembered + entry - 1));
            int place = hash & (_slots.Length - 1);
            while (_slots[place].Entry != 0)
            {
                place = (place + 1) & (_slots.Length - 1);
            }

            _slots[place] = (hash, entry);
        }
    }
}
