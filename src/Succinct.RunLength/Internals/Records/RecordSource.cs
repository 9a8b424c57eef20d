using System.Buffers;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Records;

/// <summary>Records that are put together from a source for each stored field.</summary>
internal sealed class RecordSource<T>(
    RecordMappingAttribute<T> mapping,
    RunSource[] columns,
    LearnedBitVectorOptions options,
    IEqualityComparer<T>? comparer
) : JoinedSource<T>(columns)
{
    /// <summary>The records that are put together at once.</summary>
    private const int BatchLength = 2048;

    private readonly RunSource[] _fields = mapping.SourcesOver(columns, options);

    public override RunSource[] Fields => _fields;

    public override RunSource[] Columns { get; } = columns;

    public override LearnedBitVectorOptions Options => options;

    public override IEqualityComparer<T>? Comparer => comparer;

    public override T ValueAt(long position) => mapping.ReadRecord(new FieldReader(_fields, position));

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

    /// <summary>Makes the records at some offsets from a position, or without offsets consecutive ones.</summary>
    private void Join(long position, ReadOnlySpan<int> offsets, Span<T> destination)
    {
        Array[] arrays = ArrayPool<Array>.Shared.Rent(_fields.Length);
        foreach (RecordField<T> field in mapping.Fields)
        {
            arrays[field.Number] = field.RentColumn(Math.Min(destination.Length, BatchLength));
        }

        for (int done = 0; done < destination.Length;)
        {
            int count = Math.Min(destination.Length - done, BatchLength);
            foreach (RecordField<T> field in mapping.Fields)
            {
                if (offsets.IsEmpty)
                {
                    field.Fill(arrays[field.Number], count, _fields[field.Number], position + done);
                }
                else
                {
                    field.FillAt(arrays[field.Number], _fields[field.Number], position, offsets.Slice(done, count));
                }
            }

            mapping.JoinRecords(arrays, destination.Slice(done, count));
            done += count;
        }

        foreach (RecordField<T> field in mapping.Fields)
        {
            field.ReturnColumn(arrays[field.Number]);
        }

        ArrayPool<Array>.Shared.Return(arrays, clearArray: true);
    }
}
