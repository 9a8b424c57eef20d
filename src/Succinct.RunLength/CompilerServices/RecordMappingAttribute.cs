using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.CompilerServices;

/// <summary>For generated code only: takes a record apart and puts it together.</summary>
/// <remarks>
/// It is an attribute of the record, since that can be found without reflection over members, under Native AOT too.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public abstract class RecordMappingAttribute<TRecord> : Attribute
{
    /// <summary>Takes the fields in the order of their numbers.</summary>
    protected RecordMappingAttribute(RecordField<TRecord>[] fields) =>
        (Fields, Texts) = (fields, [.. fields.OfType<RecordField<TRecord, string?>>()]);

    internal RecordField<TRecord>[] Fields { get; }

    internal RecordField<TRecord, string?>[] Texts { get; }

    internal void AddRecord(in TRecord record, FieldWriter fields) => Add(in record, fields);

    internal TRecord ReadRecord(FieldReader fields) => Read(fields);

    internal void JoinRecords(Array[] columns, Span<TRecord> records) => Join(columns, records);

    /// <summary>Describes a field.</summary>
    /// <param name="number">Its place among the fields.</param>
    /// <param name="name">The name under which it is stored.</param>
    /// <param name="valueOf">Reads it.</param>
    /// <param name="isNullable">Whether it is declared nullable, or null for a string without annotations.</param>
    /// <param name="hasDefault">Whether it declares a default.</param>
    /// <param name="defaultValue">That default.</param>
    protected static RecordField<TRecord, TField> Describe<TField>(
        int number,
        string name,
        Func<TRecord, TField> valueOf,
        bool? isNullable,
        bool hasDefault,
        TField defaultValue
    ) =>
        new(
            number,
            new Field(name, FieldCodec<TField>.Kind, isNullable == true)
            {
                AcceptsNull = isNullable != false,
                Enums = EnumNames.Of(name, typeof(TField)),
                Default = hasDefault ? FieldCodec<TField>.ToScalar(defaultValue) : null,
            },
            valueOf
        );

    /// <summary>The start of a column, which is checked to have so many values. A loop then needs no check of its own.</summary>
    protected static ref TField ColumnOf<TField>(Array column, int length) =>
        ref MemoryMarshal.GetReference(new ReadOnlySpan<TField>((TField[])column, 0, length));

    /// <summary>Gives each field of a record to the writer.</summary>
    protected abstract void Add(in TRecord record, FieldWriter fields);

    /// <summary>Makes a record of the fields that the reader gives.</summary>
    protected abstract TRecord Read(FieldReader fields);

    /// <summary>Fills the records from an array for each field.</summary>
    protected abstract void Join(Array[] columns, Span<TRecord> records);
}

/// <summary>For generated code only: appends the fields of one record.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct FieldWriter
{
    private readonly IRunStore[] _stores;
    private readonly long _count;

    internal FieldWriter(IRunStore[] stores, long count) => (_stores, _count) = (stores, count);

    /// <summary>Appends the field with that number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TField>(int number, TField value)
    {
        var store = (PlainStore<TField>)_stores[number];
        if (_count != 1 || !store.TryRepeat(value))
        {
            store.Add(value, _count);
        }
    }
}

/// <summary>For generated code only: reads the fields of one record.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct FieldReader
{
    private readonly RunSource[] _sources;
    private readonly long _position;

    internal FieldReader(RunSource[] sources, long position) => (_sources, _position) = (sources, position);

    /// <summary>Reads the field with that number.</summary>
    public TField Read<TField>(int number) => ((RunSource<TField>)_sources[number]).ValueAt(_position);
}
