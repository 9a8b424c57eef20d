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

    public override void CopyTo(long position, Span<T> destination)
    {
        Array[] columns = ArrayPool<Array>.Shared.Rent(fields.Length);
        foreach (RecordField<T> field in mapping.Fields)
        {
            columns[field.Number] = field.RentColumn(Math.Min(destination.Length, BatchLength));
        }

        for (int count; !destination.IsEmpty; destination = destination[count..], position += count)
        {
            count = Math.Min(destination.Length, BatchLength);
            foreach (RecordField<T> field in mapping.Fields)
            {
                field.Fill(columns[field.Number], count, fields[field.Number], position);
            }

            mapping.JoinRecords(columns, destination[..count]);
        }

        foreach (RecordField<T> field in mapping.Fields)
        {
            field.ReturnColumn(columns[field.Number]);
        }

        ArrayPool<Array>.Shared.Return(columns, clearArray: true);
    }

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

    public override (long Start, long End) BoundsAt(long position)
    {
        (long start, long end) = (0, long.MaxValue);
        foreach (RunSource field in fields)
        {
            (long ownStart, long ownEnd) = field.BoundsAt(position);
            (start, end) = (Math.Max(start, ownStart), Math.Min(end, ownEnd));
        }

        return (start, end);
    }

    public override long CheapPosition(long start, long end) => fields[0].CheapPosition(start, end);
}
