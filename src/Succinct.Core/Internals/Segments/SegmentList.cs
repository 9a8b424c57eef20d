using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.Internals.Segments;

/// <summary>The encoded ones of a bit vector: its segments in order, and the directories that find them.</summary>
/// <remarks>Only the last segment changes. Call <see cref="Publish"/> after changing it and before the next query.</remarks>
internal struct SegmentList()
{
    private Segment[] _segments = [];
    private SegmentDirectory<ByPosition> _byPosition = new();
    private SegmentDirectory<ByRank> _byRank = new();
    private long _origin;
    private long _reach;
    private long _closedBytes;

    public int Count { get; private set; }

    public long OneCount { get; private set; }

    public readonly ref Segment Last => ref _segments[Count - 1];

    public readonly ReadOnlySpan<Segment> Segments => _segments.AsSpan(0, Count);

    public readonly long DataBytes => Count == 0 ? 0 : _closedBytes + Footprint.Of(Last.Data);

    public readonly long HeapBytes => DataBytes + Footprint.Of(_segments) + _byPosition.HeapBytes + _byRank.HeapBytes;

    /// <summary>Whether a position lies between the first and the last encoded one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Covers(long position) => (ulong)(position - _origin) < (ulong)_reach;

    /// <summary>Counts the ones up to and including a covered position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long CountThrough(long position)
    {
        ref Segment segment = ref _byPosition.Find(_segments, position, position - _origin);
        return segment.Before + segment.CountThrough(position);
    }

    public readonly bool StartsAfter(long position) => position < _origin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref Segment Holding(long rank) => ref _byRank.Find(_segments, rank, rank);

    /// <summary>Closes the last segment and opens an empty one.</summary>
    public void Open(SegmentPlan plan, long first)
    {
        long before = 0;
        if (Count > 0)
        {
            Last.TrimExcess();
            _closedBytes += Footprint.Of(Last.Data);
            before = Last.Before + Last.Count;
        }

        Footprint.GrowTable(ref _segments, Count + 2);
        _segments[Count++] = plan.Start(first, before);
        _segments[Count] = new Segment { First = long.MaxValue, Before = long.MaxValue };
    }

    public void Publish()
    {
        OneCount = Last.Before + Last.Count;
        _origin = _segments[0].First;
        _reach = Last.Last - _origin + 1;
        _byPosition.Update(_segments, Count, Last.Last);
        _byRank.Update(_segments, Count, OneCount - 1);
    }

    public void TrimExcess()
    {
        if (Count > 0)
        {
            Last.TrimExcess();
            Array.Resize(ref _segments, Count + 1);
            _byPosition.TrimExcess();
            _byRank.TrimExcess();
        }
    }
}
