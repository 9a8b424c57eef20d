namespace Succinct.RunLength.Internals.Sources;

/// <summary>Elements that are put together from several sources. A piece is a stretch in which no piece of those ends.</summary>
internal abstract class JoinedSource<T>(RunSource[] fields) : RunSource<T>
{
    /// <summary>From this length on, a piece is read alone rather than element by element.</summary>
    private const int AlonePiece = 32;

    public override bool HasWholeRuns => false;

    public override int ReadPieces(long position, long end, Span<T> heads, Span<long> ends)
    {
        long pieceEnd = end;
        for (int number = 0; number < fields.Length && pieceEnd - position >= AlonePiece; number++)
        {
            pieceEnd = Math.Min(pieceEnd, fields[number].BoundsAt(position).End);
        }

        if (pieceEnd - position >= AlonePiece)
        {
            (heads[0], ends[0]) = (ValueAt(position), pieceEnd);
            return 1;
        }

        heads = heads[..(int)Math.Min(heads.Length, end - position)];
        CopyTo(position, heads);
        int last = 0;
        for (int i = 0; i < heads.Length; i++)
        {
            last += i == 0 || AreIdentical(heads[i], heads[last]) ? 0 : 1;
            (heads[last], ends[last]) = (heads[i], position + i + 1);
        }

        return last + 1;
    }

    public override (long Start, long End) BoundsAt(long position) => Intersect(position, static (own, at) => own.BoundsAt(at));

    public override (long Start, long End) Around(long position, Granule granule) =>
        Intersect((position, granule), static (own, at) => own.Around(at.position, at.granule));

    public override long CheapPosition(long start, long end) => fields[0].CheapPosition(start, end);

    public override void RequireOnDisk(long position) => fields[0].RequireOnDisk(position);

    private (long Start, long End) Intersect<TState>(TState state, Func<RunSource, TState, (long, long)> rangeOf)
    {
        long start = 0;
        long end = long.MaxValue;
        foreach (RunSource field in fields)
        {
            (long ownStart, long ownEnd) = rangeOf(field, state);
            start = Math.Max(start, ownStart);
            end = Math.Min(end, ownEnd);
        }

        return (start, end);
    }
}
