using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength;

// Without annotations, one method takes fields of both Origin and Origin?. Methods that differ only in their constraints need
// classes of their own.
#nullable disable annotations
#pragma warning disable RS0041

/// <summary>Reaches the numbers, times and structs within nested records.</summary>
public static class NestedValueFields
{
    /// <summary>A field of a record that is itself a field. It is null where that is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner> record,
        RecordField<TInner, TField> field
    )
        where TField : struct => InnerFields.Of(record, field, FieldType.OrNull);

    /// <summary>A field of a nullable struct that is itself a field. It is null where that is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner?> record,
        RecordField<TInner, TField> field
    )
        where TInner : struct
        where TField : struct => InnerFields.Of(record, field, FieldType.OrNull);

    /// <summary>A field of a record that is itself a field. It is null where that is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner> record,
        RecordField<TInner, TField?> field
    )
        where TField : struct => InnerFields.Of(record, field, type => type);

    /// <summary>A field of a nullable struct that is itself a field. It is null where that is null.</summary>
    public static RecordField<TRecord, TField?> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner?> record,
        RecordField<TInner, TField?> field
    )
        where TInner : struct
        where TField : struct => InnerFields.Of(record, field, type => type);
}

/// <summary>Reaches the strings, bytes, collections and records within nested records.</summary>
public static class NestedObjectFields
{
    /// <summary>A field of a record that is itself a field. It is null where that is null.</summary>
    public static RecordField<TRecord, TField> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner> record,
        RecordField<TInner, TField> field
    )
        where TField : class => InnerFields.Of(record, field, type => type);

    /// <summary>A field of a nullable struct that is itself a field. It is null where that is null.</summary>
    public static RecordField<TRecord, TField> Field<TRecord, TInner, TField>(
        this RecordField<TRecord, TInner?> record,
        RecordField<TInner, TField> field
    )
        where TInner : struct
        where TField : class => InnerFields.Of(record, field, type => type);
}
