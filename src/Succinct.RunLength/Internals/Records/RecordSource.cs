using System.Buffers;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Records;

/// <summary>
/// Records that are put together from a source for each field. A piece is a stretch in which no field's piece ends.
/// </summary>
internal sealed class RecordSource<T>(
    RecordMappingAttribute<T> mapping,
    RunSource[] fields,
    LearnedBitVectorOptions options,
    IEqualityComparer<T>? comparer
) : RunSource<T>
{
    /// <summary>The records that are put together at once.</summary>
    private const int BatchLength = 2048;

    /// <summary>From this length on, a piece is read alone rather than element by element.</summary>
    private const int AlonePiece = 32;

    public override bool HasWholeRuns => false;

    public override RunSource[] Fields => fields;

    public override LearnedBitVectorOptions Options => options;

    public override IEqualityComparer<T>? Comparer => comparer;

    public override T ValueAt(long position) => mapping.ReadRecord(new FieldReader(fields, position));

    public override bool AreIdentical(T a, T b)
    {
        foreach (RecordField<T> field in mapping.Fields)
        {
            if (!field.AreIdentical(a, b))
            {
                return false;
            }
        }

        return true;
    }

    public override void CopyTo(long position, Span<T> destination) => Join(position, offsets: default, destination);

    public override void CopyAt(long position, ReadOnlySpan<int> offsets, Span<T> destination) =>
        Join(position, offsets, destination[..offsets.Length]);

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

    /// <summary>Makes the records at some offsets from a position, or without offsets consecutive ones.</summary>
    private void Join(long position, ReadOnlySpan<int> offsets, Span<T> destination)
    {
        Array[] columns = ArrayPool<Array>.Shared.Rent(fields.Length);
        foreach (RecordField<T> field in mapping.Fields)
        {
            columns[field.Number] = field.RentColumn(Math.Min(destination.Length, BatchLength));
        }

        for (int done = 0; done < destination.Length;)
        {
            int count = Math.Min(destination.Length - done, BatchLength);
            foreach (RecordField<T> field in mapping.Fields)
            {
                if (offsets.IsEmpty)
                {
                    field.Fill(columns[field.Number], count, fields[field.Number], position + done);
                }
                else
                {
                    field.FillAt(columns[field.Number], fields[field.Number], position, offsets.Slice(done, count));
                }
            }

            mapping.JoinRecords(columns, destination.Slice(done, count));
            done += count;
        }

        foreach (RecordField<T> field in mapping.Fields)
        {
            field.ReturnColumn(columns[field.Number]);
        }

        ArrayPool<Array>.Shared.Return(columns, clearArray: true);
    }
}
