using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength;

/// <summary>Reaches the numbers, times and structs within nested records.</summary>
public static class NestedValueFields
{
    /// <summary>A field of a record that is itself a field. It is null where that record is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TOuter, TInner, TField>(
        this RecordField<TRecord, TOuter> record,
        RecordField<TInner, TField> field
    )
        where TOuter : TInner?
        where TField : struct => InnerFields.Of(record, field, FieldType.OrNull);

    /// <summary>A field of a nullable struct that is itself a field. It is null where that struct is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner?> record,
        RecordField<TInner, TField> field
    )
        where TInner : struct
        where TField : struct => InnerFields.Of(record, field, FieldType.OrNull);

    /// <summary>A field of a record that is itself a field. It is null where that record is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TOuter, TInner, TField>(
        this RecordField<TRecord, TOuter> record,
        RecordField<TInner, TField?> field
    )
        where TOuter : TInner?
        where TField : struct => InnerFields.Of(record, field, type => type);

    /// <summary>A field of a nullable struct that is itself a field. It is null where that struct is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner?> record,
        RecordField<TInner, TField?> field
    )
        where TInner : struct
        where TField : struct => InnerFields.Of(record, field, type => type);
}

/// <summary>Reaches the strings, bytes, collections and records within nested records.</summary>
/// <remarks>Methods that differ only in their constraints need classes of their own.</remarks>
public static class NestedObjectFields
{
    /// <summary>A field of a record that is itself a field. It is null where that record is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TOuter, TInner, TField>(
        this RecordField<TRecord, TOuter> record,
        RecordField<TInner, TField> field
    )
        where TOuter : TInner?
        where TField : class? => InnerFields.Of(record, field, type => type)!;

    /// <summary>A field of a nullable struct that is itself a field. It is null where that struct is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner?> record,
        RecordField<TInner, TField> field
    )
        where TInner : struct
        where TField : class? => InnerFields.Of(record, field, type => type)!;
}
