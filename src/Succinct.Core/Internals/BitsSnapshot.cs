using Succinct.Internals.Segments;

namespace Succinct.Internals;

/// <summary>The ones of a bit vector at one moment, for any thread to read while the vector goes on.</summary>
/// <remarks>
/// It shares the closed segments and the tables, and has its own copies of the last segment and the buffer. The vector never
/// writes a closed segment, and replaces a table rather than rearranging it. Of what a search of the shared tables reads,
/// two things can be written meanwhile: the first position and rank of the last segment, which get the values that they had,
/// and one directory cell, which is a bound that holds before and after. So no order among those writes matters.
/// </remarks>
internal sealed class BitsSnapshot
{
    private readonly SegmentList _shared;
    private readonly Segment _last;
    private readonly long[] _buffered;

    public BitsSnapshot(SegmentList encoded, long[] buffered)
    {
        _shared = encoded;
        _last = encoded.Count == 0 ? new Segment { First = long.MaxValue } : encoded.Last.Clone();
        _buffered = buffered;
    }

    /// <summary>Counts the ones up to and including a position that is not before the first one.</summary>
    public long CountThrough(long position)
    {
        if (_buffered.Length > 0 && position >= _buffered[0])
        {
            int found = _buffered.AsSpan().BinarySearch(position);
            return _shared.OneCount + (found < 0 ? ~found : found + 1);
        }

        return position >= _last.First ? _last.Before + _last.CountThrough(position) : _shared.CountThrough(position);
    }

    /// <summary>Copies some ones from number <paramref name="rank"/> on, and returns how many: 0 only after the last.</summary>
    public int CopyOnes(long rank, Span<long> positions)
    {
        if (rank >= _shared.OneCount)
        {
            ReadOnlySpan<long> rest = _buffered.AsSpan((int)(rank - _shared.OneCount));
            rest = rest[..Math.Min(rest.Length, positions.Length)];
            rest.CopyTo(positions);
            return rest.Length;
        }

        ref readonly Segment segment = ref rank >= _last.Before ? ref _last : ref _shared.Holding(rank);
        int count = (int)Math.Min(positions.Length, segment.Before + segment.Count - rank);
        segment.Decode(rank - segment.Before, positions[..count]);
        return count;
    }
}
