using Succinct.Internals.Segments;

namespace Succinct.Internals;

/// <summary>The ones of a bit vector at one moment, for any thread to read while the vector goes on.</summary>
/// <remarks>
/// It has its own copies of the last segment and of the buffer, and shares the closed segments and the directories' cells,
/// which the vector never writes again. A search of the tables also reads the entry after the one that it finds. So they are
/// asked only for keys before the last closed segment, and the entry that the vector goes on changing is never read.
/// </remarks>
internal sealed class BitsSnapshot
{
    private readonly SegmentList _shared;
    private readonly Segment _lastClosed;
    private readonly Segment _last;
    private readonly long[] _buffered;

    public BitsSnapshot(SegmentList encoded, long[] buffered)
    {
        _shared = encoded.WithoutLast();
        _lastClosed = encoded.Count < 2 ? default : encoded.Segments[^2];
        _last = encoded.Count == 0 ? default : encoded.Last.Clone();
        _buffered = buffered;
    }

    private long EncodedCount => _last.Before + _last.Count;

    /// <summary>Counts the ones up to and including a position that is not before the first one.</summary>
    public long CountThrough(long position)
    {
        if (_buffered.Length > 0 && position >= _buffered[0])
        {
            int found = _buffered.AsSpan().BinarySearch(position);
            return EncodedCount + (found < 0 ? ~found : found + 1);
        }

        return position >= _last.First ? _last.Before + _last.CountThrough(position)
            : position >= _lastClosed.First ? _lastClosed.Before + _lastClosed.CountThrough(position)
            : _shared.CountThrough(position);
    }

    /// <summary>Copies some ones from number <paramref name="rank"/> on, and returns how many: 0 only after the last.</summary>
    public int CopyOnes(long rank, Span<long> positions)
    {
        if (rank >= EncodedCount)
        {
            ReadOnlySpan<long> rest = _buffered.AsSpan((int)(rank - EncodedCount));
            rest = rest[..Math.Min(rest.Length, positions.Length)];
            rest.CopyTo(positions);
            return rest.Length;
        }

        ref readonly Segment segment = ref Holding(rank);
        int count = (int)Math.Min(positions.Length, segment.Before + segment.Count - rank);
        segment.Decode(rank - segment.Before, positions[..count]);
        return count;
    }

    /// <inheritdoc cref="LearnedBitVector.TryCopyBitmap"/>
    public bool TryCopyBitmap(long rank, long position, int length, Span<ulong> words) =>
        rank < EncodedCount && BitmapEncoding.TryCopy(in Holding(rank), position, length, words);

    private ref readonly Segment Holding(long rank) =>
        ref rank >= _last.Before ? ref _last : ref rank >= _lastClosed.Before ? ref _lastClosed : ref _shared.Holding(rank);
}
