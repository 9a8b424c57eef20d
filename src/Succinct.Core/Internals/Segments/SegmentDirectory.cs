using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.Internals.Segments;

/// <summary>A number that grows from segment to segment.</summary>
internal interface ISegmentKey
{
    static abstract long Of(in Segment segment);
}

internal readonly struct ByPosition : ISegmentKey
{
    public static long Of(in Segment segment) => segment.First;
}

internal readonly struct ByRank : ISegmentKey
{
    public static long Of(in Segment segment) => segment.Before;
}

/// <summary>
/// Finds the segment that holds a key: in O(1) where segments are of like size, by binary search where they crowd.
/// </summary>
/// <remarks>
/// Keys are cut into equal cells, one to four a segment. Each cell names the segment that holds its first key. A cell is
/// written once, so a copy of this struct stays valid.
/// </remarks>
internal struct SegmentDirectory<TKey>()
    where TKey : struct, ISegmentKey
{
    private int[] _cells = [];
    private int _cellCount;
    private int _shift;

    public readonly long HeapBytes => Footprint.Of(_cells);

    /// <summary>Finds the segment of a key that lies <paramref name="distance"/> after the first segment's.</summary>
    /// <remarks>The segments end with a sentinel whose key is above every key asked for.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref Segment Find(Segment[] segments, scoped in int count, long key, long distance)
    {
        ref Segment segment = ref Bits.At(segments, (uint)Bits.At(_cells, distance >> _shift));
        long next = Bits.AtMost(TKey.Of(in Unsafe.Add(ref segment, 1)), key);
        segment = ref Unsafe.AddByteOffset(ref segment, (nint)next & Unsafe.SizeOf<Segment>());
        return ref TKey.Of(in Unsafe.Add(ref segment, 1)) > key
            ? ref segment
            : ref Search(segments, count, key, distance >> _shift);
    }

    /// <summary>Brings the directory up to <paramref name="lastKey"/>, the largest key in the segments.</summary>
    public void Update(Segment[] segments, int count, long lastKey)
    {
        long origin = TKey.Of(in segments[0]);
        long reach = lastKey - origin;
        if (reach >> _shift >= 4L * count || (_shift > 0 && (reach >> _shift) + 1 < count))
        {
            _shift = Bits.Width((ulong)(reach / (3L * count)));
            _cellCount = 0;

            // A snapshot may be reading the old cells.
            _cells = [];
        }

        int cellCount = (int)(reach >> _shift) + 1;
        Footprint.GrowTable(ref _cells, cellCount);
        int segment = _cellCount == 0 ? 0 : _cells[_cellCount - 1];
        for (; _cellCount < cellCount; _cellCount++)
        {
            while (TKey.Of(in segments[segment + 1]) <= origin + ((long)_cellCount << _shift))
            {
                segment++;
            }

            _cells[_cellCount] = segment;
        }
    }

    public void TrimExcess() => Array.Resize(ref _cells, _cellCount);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly ref Segment Search(Segment[] segments, int count, long key, long cell)
    {
        long low = _cells[cell];
        long high = Math.Min(cell + 1 < _cellCount ? _cells[cell + 1] : count, count - 1);
        for (long size = high - low + 1; size > 1; size -= size >> 1)
        {
            low += (size >> 1) & Bits.AtMost(TKey.Of(in Bits.At(segments, low + (size >> 1))), key);
        }

        return ref segments[low];
    }
}
