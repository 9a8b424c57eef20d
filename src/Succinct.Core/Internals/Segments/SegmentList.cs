using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.Internals.Segments;

/// <summary>The encoded ones of a bit vector: its segments in order, and the directories that find them.</summary>
/// <remarks>
/// Only the last segment changes. Call <see cref="Publish"/> after changing it and before the next query.
/// A trimmed list of one segment has no sentinel and no directories, which would double the size of a small vector.
/// </remarks>
internal struct SegmentList()
{
    private Segment[] _segments = [];
    private SegmentDirectory<ByPosition> _byPosition = new();
    private SegmentDirectory<ByRank> _byRank = new();
    private long _origin;
    private long _reach;
    private long _closedBytes;
    private int _count;

    private static Segment Sentinel => new() { First = long.MaxValue, Before = long.MaxValue };

    public readonly int Count => _count;

    public long OneCount { get; private set; }

    public readonly ref Segment Last => ref _segments[Count - 1];

    public readonly ReadOnlySpan<Segment> Segments => _segments.AsSpan(0, Count);

    public readonly long DataBytes => Count == 0 ? 0 : _closedBytes + Footprint.Of(Last.Data);

    public readonly long HeapBytes => DataBytes + Footprint.Of(_segments) + _byPosition.HeapBytes + _byRank.HeapBytes;

    /// <summary>The positions before the first segment, if <see cref="RemoveBefore"/> has dropped any.</summary>
    public readonly long RemovedLength => Count > 0 && _segments[0].Before > 0 ? _segments[0].First : 0;

    /// <summary>Whether the directory has a position: from the first to the last encoded one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Covers(long position) => (ulong)(position - _origin) < (ulong)_reach;

    /// <summary>Counts the ones up to and including a covered position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long CountThrough(long position)
    {
        ref Segment segment = ref _byPosition.Find(_segments, in _count, position, position - _origin);
        return segment.Before + segment.CountThrough(position);
    }

    /// <summary>Counts the ones up to and including a position that is not covered.</summary>
    public readonly long CountOutside(long position) =>
        Count == 0 || position < _origin ? 0
        : position >= Last.Last ? OneCount
        : Last.Before + Last.CountThrough(position);

    /// <summary>The segments from the first that ends at or after a position.</summary>
    public readonly ReadOnlySpan<Segment> From(long position)
    {
        int number = Covers(position) ? NumberOf(in _byPosition.Find(_segments, in _count, position, position - _origin))
            : Count == 0 || position < _origin ? 0
            : Count - 1;
        return Segments[(number < Count && _segments[number].Last < position ? number + 1 : number)..];
    }

    /// <summary>The number of the segment that holds a one.</summary>
    public readonly int NumberOf(long rank) => NumberOf(in Holding(rank));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref Segment Holding(long rank)
    {
        ref Segment first = ref Bits.At(_segments, 0);
        return ref Count == 1 ? ref first : ref _byRank.Find(_segments, in _count, rank, rank - first.Before);
    }

    /// <summary>A copy whose searches keep to the closed segments, if the key lies before the last of those.</summary>
    public readonly SegmentList WithoutLast() => this with { _count = Math.Max(0, _count - 1) };

    /// <summary>Closes the last segment and opens an empty one.</summary>
    public void Open(SegmentPlan plan, long first) => Open(plan.Start(first, 0));

    /// <summary>Closes the last segment and adds another.</summary>
    public void Open(Segment segment) => Open(segment, Count > 0 ? Last.Before + Last.Count : OneCount);

    private void Open(Segment segment, long before)
    {
        if (Count > 0)
        {
            Last.TrimExcess();
            _closedBytes += Footprint.Of(Last.Data);
        }

        Footprint.GrowTable(ref _segments, Count + 2);
        _segments[_count++] = segment with { Before = before };
        _segments[Count] = Sentinel;
    }

    public void Publish()
    {
        if (_segments.Length == Count)
        {
            _segments = [.. _segments, Sentinel];
        }

        OneCount = Last.Before + Last.Count;
        _origin = _segments[0].First;
        _reach = Last.Last - _origin + 1;
        _byPosition.Update(_segments, Count, Last.Last);
        _byRank.Update(_segments, Count, OneCount - 1);
    }

    /// <summary>Drops the segments before the one that holds a rank. Ranks and positions stay as they are.</summary>
    /// <remarks>The tables are copied, since snapshots share them, so it waits until an eighth can go.</remarks>
    public void RemoveBefore(long rank)
    {
        int dead = rank < OneCount ? NumberOf(rank) : Count - 1;
        if (dead <= Count / 8)
        {
            return;
        }

        foreach (ref readonly Segment segment in Segments[..dead])
        {
            _closedBytes -= Footprint.Of(segment.Data);
        }

        _segments = _segments[dead..(Count + 1)];
        _count -= dead;
        _byPosition = new();
        _byRank = new();
        Publish();
    }

    /// <summary>
    /// Takes off the segment that holds a rank and all later ones, and returns that one. Append before the next query.
    /// </summary>
    /// <remarks>Snapshots share the tables and the segment that becomes the last, so those are copied.</remarks>
    public Segment RemoveFrom(long rank)
    {
        int number = NumberOf(rank);
        Segment removed = _segments[number];
        var kept = new SegmentList { OneCount = removed.Before, _segments = new Segment[number + 2] };
        foreach (ref readonly Segment segment in Segments[..number])
        {
            kept.Open(kept.Count == number - 1 ? segment.Clone() : segment, segment.Before);
        }

        this = kept;
        return removed;
    }

    public void TrimExcess()
    {
        if (Count == 1)
        {
            Array.Resize(ref _segments, 1);
            _byPosition = new();
            _byRank = new();
            _reach = 0;
        }
        else if (Count > 1)
        {
            Array.Resize(ref _segments, Count + 1);
            _byPosition.TrimExcess();
            _byRank.TrimExcess();
        }

        if (Count > 0)
        {
            Last.TrimExcess();
        }
    }

    private readonly int NumberOf(in Segment segment) =>
        (int)(Unsafe.ByteOffset(ref _segments[0], ref Unsafe.AsRef(in segment)) / Unsafe.SizeOf<Segment>());
}
