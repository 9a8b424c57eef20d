using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Records;

/// <summary>Makes the fields that lie within a nested record.</summary>
internal static class InnerFields
{
    /// <param name="outer">The field that is a record.</param>
    /// <param name="inner">A field of that record.</param>
    /// <param name="orNull">Gives the type of its values and null.</param>
    public static RecordField<TRecord, TResult> Of<TRecord, TOuter, TInner, TField, TResult>(
        RecordField<TRecord, TOuter> outer,
        RecordField<TInner, TField> inner,
        Func<FieldType<TField>, FieldType<TResult>> orNull
    )
    {
        ArgumentNullException.ThrowIfNull(outer);
        ArgumentNullException.ThrowIfNull(inner);
        bool isOwn = (Nullable.GetUnderlyingType(typeof(TOuter)) ?? typeof(TOuter)) == typeof(TInner);
        if (!isOwn || outer.Stored.Kind != FieldKind.Record || inner.Type is null)
        {
            throw new ArgumentException($"{inner.Name} is no field of a record in the field {outer.Name}.", nameof(inner));
        }

        FieldType<TResult> type = orNull(inner.Type);
        Field declared = inner.Stored.Named($"{outer.Name}.{inner.Name}");
        return new RecordField<TRecord, TResult>(number: -1, declared, ValueOf, type)
        {
            Path = (Find, outer.Offset + 1 + inner.Offset),
        };

        TResult ValueOf(TRecord record) =>
            outer.ValueOf(record) is TInner own && inner.ValueOf(own) is TResult value ? value : default!;

        RunSource<TResult> Find(RunSource<TRecord> records)
        {
            ColumnRange range = ((NestedSource<TOuter>)outer.In(records)).Range.Inner(inner.Offset);
            return inner.IsNested ? new NestedSource<TResult>(type, range) : (RunSource<TResult>)range.Sources[range.First];
        }
    }
}
