using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>The heads that have references, each under a code. A copy of the struct goes on reading those that it has.</summary>
/// <remarks>Codes count up, and entries are written once. The chunk that is filling is kept out of the table of chunks.</remarks>
internal struct ValueTable<T>()
{
    private T[][] _chunks = [];
    private T[] _open = [];
    private long _firstChunk;
    private long _openStart;

    public long Count { get; private set; }

    public readonly long HeapBytes =>
        Footprint.Of(_chunks) + Footprint.Of(_open) + (ChunkCount * Footprint.OfArray<T>(1 << Shift));

    /// <summary>Chunks of about 32 kB.</summary>
    private static int Shift => Math.Max(4, 15 - BitOperations.Log2((uint)Unsafe.SizeOf<T>()));

    private readonly int ChunkCount => (int)((_openStart >> Shift) - _firstChunk);

    public readonly T this[long code]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => code >= _openStart ? _open[code - _openStart] : _chunks[(code >> Shift) - _firstChunk][code & ((1 << Shift) - 1)];
    }

    /// <summary>Enters a value, and returns its code.</summary>
    public long Add(T value)
    {
        if (Count - _openStart == _open.Length)
        {
            Grow();
        }

        _open[Count - _openStart] = value;
        return Count++;
    }

    /// <summary>Drops the chunks before the one that holds a code, once an eighth can go.</summary>
    public void RemoveBefore(long code)
    {
        int dead = (int)Math.Min((code >> Shift) - _firstChunk, ChunkCount);
        if (dead > ChunkCount / 8)
        {
            _chunks = _chunks[dead..ChunkCount];
            _firstChunk += dead;
        }
    }

    /// <summary>Lets go of the values from a code on.</summary>
    /// <param name="count">The first code to go.</param>
    /// <param name="isShared">Whether a copy may be reading the open chunk.</param>
    public void Truncate(long count, bool isShared)
    {
        int end = (int)(Count - _openStart);
        if (count < _openStart)
        {
            _openStart = count >> Shift << Shift;
            (_open, end, isShared) = (_chunks[ChunkCount], 1 << Shift, true);
            _chunks = _chunks[..ChunkCount];
        }

        _open = isShared ? [.. _open] : _open;
        _open.AsSpan((int)(count - _openStart)..end).Clear();
        Count = count;
    }

    public void TrimExcess()
    {
        Array.Resize(ref _open, (int)(Count - _openStart));
        _chunks = ChunkCount == 0 ? [] : _chunks[..ChunkCount];
    }

    private void Grow()
    {
        if (_open.Length < 1 << Shift)
        {
            Array.Resize(ref _open, Math.Clamp(2 * _open.Length, 4, 1 << Shift));
            return;
        }

        Footprint.GrowTable(ref _chunks, ChunkCount + 1);
        _chunks[ChunkCount] = _open;
        (_open, _openStart) = (new T[1 << Shift], Count);
    }
}
