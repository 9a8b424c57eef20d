using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Records;

/// <summary>One nested field of stored data as a record of its own, for reading it without the type that wrote it.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SoleFieldAttribute<T>(Field stored, FieldType<T> type)
    : RecordMappingAttribute<T>([new RecordField<T, T>(0, stored, static value => value, type)])
{
    public Field Stored => stored;

    public FieldType<T> Type => type;

    public RecordField<T, T> Field => (RecordField<T, T>)Fields[0];

    protected override void Add(in T record, FieldWriter fields) => fields.AddNested(Field, record);

    protected override T Read(FieldReader fields) => fields.Read<T>(0);

    protected override void Join(Array[] columns, Span<T> records) =>
        new ReadOnlySpan<T>((T[])columns[0], 0, records.Length).CopyTo(records);
}
