using System.Runtime.CompilerServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Sets;

/// <summary>Walks one side of a set operation, run by run or by larger steps.</summary>
internal ref struct Operand
{
    /// <summary>The runs decoded after a long jump. More follow each time, until the buffer is full.</summary>
    private const int FirstBatch = 4;

    /// <summary>A jump takes about as long as decoding this many runs.</summary>
    private const int RunsPerJump = 16;

    private readonly LearnedBitVector _vector;
    private readonly Span<OneRun> _buffer;

    /// <summary>The segment of the current run, or a null reference for buffered ones.</summary>
    private ref readonly Segment _segment;

    /// <summary>The first one that is not decoded yet.</summary>
    private long _rank;
    private int _next;
    private int _count;
    private int _batch;

    public Operand(LearnedBitVector vector, Span<OneRun> buffer)
    {
        _vector = vector;
        _buffer = buffer;
        JumpToRank(0);
    }

    /// <summary>What is left of the current run starts here. After the last it is <see cref="long.MaxValue"/>.</summary>
    public long Start { get; private set; }

    public long End { get; private set; }

    public readonly LearnedBitVector Vector => _vector;

    /// <summary>Drops the ones before a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SkipTo(long position)
    {
        while (End <= position && Start != long.MaxValue)
        {
            // A position that is about as near as what the last few runs have spanned is reached sooner by decoding on.
            long beyond = position - _buffer[_count - 1].End;
            if (beyond > _buffer[_count - 1].End - _buffer[Math.Max(0, _count - RunsPerJump)].Start)
            {
                JumpToRank(_vector.CountThrough(position - 1));
            }
            else if (beyond >= 0)
            {
                Refill();
            }
            else
            {
                int next = _next;
                while (_buffer[next].End <= position)
                {
                    next++;
                }

                (Start, End) = _buffer[next];
                _next = next + 1;
            }
        }

        Start = Math.Max(Start, position);
    }

    /// <summary>Moves the ones before a position to the result, as whole segments where it can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(long position, LearnedBitVector result, scoped ref OneRunWriter writer)
    {
        while (End <= position && Start != long.MaxValue)
        {
            if (
                !Unsafe.IsNullRef(in _segment)
                && (Start == _segment.First || _next == 1)
                && TryMoveMany(position, result, ref writer)
            )
            {
                continue;
            }

            writer.Add(Start, End);
            int next = _next;
            for (; next < _count && _buffer[next].End <= position; next++)
            {
                writer.AddApart(_buffer[next]);
            }

            _next = next;
            Advance();
        }

        if (Start < position)
        {
            writer.Add(Start, position);
            Start = position;
        }
    }

    /// <summary>Passes the runs that end by a position, and writes the gaps between them as ones.</summary>
    /// <returns>The end of the last run that it passed. The current one has to be such a run.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MoveGapsTo(long position, scoped ref OneRunWriter writer)
    {
        while (true)
        {
            long end = End;
            Advance();
            if (End > position || Start == long.MaxValue)
            {
                return end;
            }

            if (end < Start)
            {
                writer.Add(end, Start);
            }
        }
    }

    /// <summary>Copies a whole segment, or many lone ones of one without making runs of them.</summary>
    private bool TryMoveMany(long position, LearnedBitVector result, scoped ref OneRunWriter writer)
    {
        const int LeastOnes = 16;
        if (Start == _segment.First && _segment.Last < position && TryCopySegment(result, ref writer))
        {
            return true;
        }

        if (_segment.Kind != SegmentKind.EliasFano || _count < LeastOnes || _buffer[_count - 1].End >= position)
        {
            return false;
        }

        long end = _segment.CountThrough(position - 1);
        writer.Flush();
        result.AppendOnesOf(in _segment, _segment.CountThrough(Start) - 1, end);
        JumpToRank(_segment.Before + end);
        return true;
    }

    private bool TryCopySegment(LearnedBitVector result, scoped ref OneRunWriter writer)
    {
        // A small segment is better joined with its neighbours.
        const int LeastWords = 32;
        if (
            _segment.Kind == SegmentKind.Progression
                ? _segment.IsSolid || _segment.Count < 64 * LeastWords
                : _segment.End < LeastWords || result.LinesOnly
        )
        {
            return false;
        }

        writer.Flush();
        result.AppendSegment(_segment.Clone());
        JumpToRank(_segment.Before + _segment.Count);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance()
    {
        if (_next < _count)
        {
            (Start, End) = _buffer[_next++];
        }
        else
        {
            Refill();
        }
    }

    private void JumpToRank(long rank)
    {
        _rank = rank;
        _batch = FirstBatch;
        Refill();
    }

    private void Refill()
    {
        _segment = ref _rank < _vector.EncodedCount ? ref _vector.SegmentHolding(_rank) : ref Unsafe.NullRef<Segment>();
        _count = _rank < _vector.OneCount ? _vector.CopyRuns(ref _rank, long.MaxValue, _buffer[.._batch]) : 0;
        _batch = Math.Min(4 * _batch, _buffer.Length);
        _next = 1;
        (Start, End) = _count > 0 ? _buffer[0] : new OneRun(long.MaxValue, long.MaxValue);
    }
}
