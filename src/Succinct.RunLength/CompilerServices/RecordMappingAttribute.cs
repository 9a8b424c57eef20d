using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Records;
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
    protected RecordMappingAttribute(RecordField<TRecord>[] fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        Fields = fields;
        Texts = [.. fields.OfType<RecordField<TRecord, string?>>()];
        Nested = Array.FindAll(fields, own => own.IsNested);
        Offsets = new int[fields.Length + 1];
        for (int number = 0; number < fields.Length; number++)
        {
            Offsets[number + 1] = Offsets[number] + fields[number].Stored.ColumnCount;
        }
    }

    internal RecordField<TRecord>[] Fields { get; }

    internal RecordField<TRecord, string?>[] Texts { get; }

    /// <summary>Those that are bytes, records, lists or dictionaries.</summary>
    internal RecordField<TRecord>[] Nested { get; }

    /// <summary>The number of each field's first stored field, and the count of all.</summary>
    internal int[] Offsets { get; }

    internal Schema Schema => field ??= new(null, Array.ConvertAll(Fields, own => own.Stored));

    internal ColumnType[] ColumnTypes => field ??= [.. Fields.SelectMany(own => own.ColumnTypes)];

    /// <summary>A source for each field, given one for each stored field.</summary>
    internal RunSource[] SourcesOver(RunSource[] columns, LearnedBitVectorOptions options)
    {
        return Nested.Length == 0 ? columns : Array.ConvertAll(Fields, SourceOf);

        RunSource SourceOf(RecordField<TRecord> own) =>
            own.IsNested
                ? own.SourceOver(new(Schema.Fields, columns, Offsets[own.Number], options))
                : columns[Offsets[own.Number]];
    }

    /// <summary>A hash of what the fields hold, for a record whose fields have types.</summary>
    internal int HashOf(TRecord record)
    {
        int hash = 1;
        foreach (RecordField<TRecord> own in Fields)
        {
            hash = HashCode.Combine(hash, own.HashOf(record));
        }

        return hash;
    }

    internal void AddRecord(in TRecord record, FieldWriter fields) => Add(in record, fields);

    internal TRecord ReadRecord(FieldReader fields) => Read(fields);

    internal void JoinRecords(Array[] columns, Span<TRecord> records) => Join(columns, records);

    /// <summary>Describes a field, for code that version 1.3 has generated.</summary>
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
            valueOf,
            type: null
        );

    /// <summary>Describes a field.</summary>
    /// <param name="number">Its place among the fields.</param>
    /// <param name="name">The name under which it is stored.</param>
    /// <param name="valueOf">Reads it.</param>
    /// <param name="type">Its type.</param>
    /// <param name="isIndexed">Whether each part gets a filter of its values.</param>
    /// <param name="hasDefault">Whether it declares a default.</param>
    /// <param name="defaultValue">That default.</param>
    protected static RecordField<TRecord, TField> Describe<TField>(
        int number,
        string name,
        Func<TRecord, TField> valueOf,
        FieldType<TField> type,
        bool isIndexed,
        bool hasDefault,
        TField defaultValue
    )
    {
        ArgumentNullException.ThrowIfNull(type);

        // The only constant of a nested type is stored as null, which a struct with fields cannot be.
        hasDefault &= type.Declared.Kind != FieldKind.Record || default(TField) is null;
        Scalar? initial = hasDefault ? FieldCodec<TField>.ToScalar(defaultValue) : null;
        return new(number, type.Declared.Named(name) with { IsIndexed = isIndexed, Default = initial }, valueOf, type);
    }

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
    private readonly NestedStores? _nested;

    /// <param name="stores">The first store of each field.</param>
    /// <param name="nested">Appends to the nested fields, if there are any.</param>
    /// <param name="count">The copies of the record.</param>
    internal FieldWriter(IRunStore[] stores, NestedStores? nested, long count) =>
        (_stores, _nested, _count) = (stores, nested, count);

    /// <summary>Appends a field that is bytes, a record, a list or a dictionary.</summary>
    public void AddNested<TRecord, TField>(RecordField<TRecord, TField> field, TField value)
    {
        ArgumentNullException.ThrowIfNull(field);
        _nested!.Add(field.Number, field.Type!, value, _count);
    }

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
    private readonly RunSource[]? _sources;
    private readonly long _position;
    private readonly InnerRecord? _inner;

    internal FieldReader(RunSource[] sources, long position) => (_sources, _position) = (sources, position);

    internal FieldReader(InnerRecord inner) => _inner = inner;

    /// <summary>Reads the field with that number.</summary>
    public TField Read<TField>(int number) =>
        _sources is null ? _inner!.Read<TField>(number) : ((RunSource<TField>)_sources[number]).ValueAt(_position);
}
