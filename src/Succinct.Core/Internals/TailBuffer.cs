using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.Internals;

/// <summary>The newest ones, as plain positions, until there are δ of them.</summary>
internal struct TailBuffer(int capacity)
{
    private long[] _positions = [];

    public readonly int Capacity => capacity;

    public int Count { get; private set; }

    public readonly ReadOnlySpan<long> Positions => _positions.AsSpan(0, Count);

    public readonly long HeapBytes => Footprint.Of(_positions);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long position)
    {
        if (Count == _positions.Length)
        {
            Array.Resize(ref _positions, Math.Min(Math.Max(4, 2 * Count), capacity));
        }

        _positions[Count++] = position;
    }

    /// <summary>Adds as many positions as fit, and returns how many.</summary>
    public int AddSome(ReadOnlySpan<long> positions)
    {
        int count = Math.Min(positions.Length, capacity - Count);
        if (Count + count > _positions.Length)
        {
            Array.Resize(ref _positions, Math.Min(2 * (Count + count), capacity));
        }

        positions[..count].CopyTo(_positions.AsSpan(Count));
        Count += count;
        return count;
    }

    public readonly long CountThrough(long position)
    {
        if (Count == 0)
        {
            return 0;
        }

        long low = 0;
        for (long size = Count; size > 1; size -= size >> 1)
        {
            low += (size >> 1) & Bits.AtMost(Bits.At(_positions, low + (size >> 1)), position);
        }

        return low - Bits.AtMost(Bits.At(_positions, low), position);
    }

    public void Truncate(int count) => Count = count;

    public void TrimExcess() => _positions = Count == 0 ? [] : _positions[..Count];
}
