using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Records;

/// <summary>A record within another, or within a list.</summary>
internal sealed class RecordType<T> : FieldType<T>, IRecordType
{
    private readonly RecordMappingAttribute<T> _mapping;

    private RecordType(Field declared, RecordMappingAttribute<T> mapping)
        : base(declared with { Children = mapping.Schema.Declared }) => _mapping = mapping;

    internal override IEnumerable<ColumnType> ColumnTypes =>
        _mapping.Fields.SelectMany(own => own.InnerColumnTypes).Prepend(ColumnType.Of<bool?>());

    public static RecordType<T> Create(Field declared) =>
        Shape<T>.Instance is RecordShape<T> shape && Array.TrueForAll(shape.Mapping.Fields, own => own.HasType)
            ? new(declared, shape.Mapping)
            : throw new NotSupportedException(
                $"{typeof(T)} can lie within another record only if it is compiled with Succinct.RunLength 1.4 or later."
            );

    public RunSource[] SourcesOver(ColumnRange range) =>
        Array.ConvertAll(_mapping.Fields, own => own.SourceOver(range.Inner(_mapping.Offsets[own.Number])));

    internal override void Write(T value, NestedWriter row, int column)
    {
        if (value is null)
        {
            row.Put(column, default);
            return;
        }

        if (!typeof(T).IsValueType && value.GetType() != typeof(T))
        {
            throw row.Refuse(column, $"stores only the fields of {typeof(T)}, so a {value.GetType()} would lose its own");
        }

        row.Put(column, new Scalar(true, 1));
        foreach (RecordField<T> own in _mapping.Fields)
        {
            own.Write(value, row, column + 1 + _mapping.Offsets[own.Number]);
        }
    }

    internal override T Read(NestedReader row, int column) =>
        row.Take(column).IsPresent ? _mapping.ReadRecord(new FieldReader(new Cursor(_mapping, row, column + 1)))
        : default(T) is null ? default!
        : throw row.Damaged(column, "has no value. The record that holds it is null, or the data is damaged");

    internal override bool AreEqual(T a, T b, bool exactly) =>
        a is null || b is null ? a is null && b is null : Array.TrueForAll(_mapping.Fields, own => own.AreEqual(a, b, exactly));

    internal override int HashOf(T value) =>
        value is null ? 0 : _mapping.HashOf(value);

    private sealed class Cursor(RecordMappingAttribute<T> mapping, NestedReader row, int first) : InnerRecord
    {
        public override TField Read<TField>(int number) =>
            ((RecordField<T, TField>)mapping.Fields[number]).Type!.Read(row, first + mapping.Offsets[number]);
    }
}

/// <summary>The fields of one record within another.</summary>
internal abstract class InnerRecord
{
    public abstract TField Read<TField>(int number);
}
