using System.Buffers;
using System.Runtime.CompilerServices;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength;

/// <summary>Makes fields for elements that are no records.</summary>
public static class RecordField
{
    /// <summary>The field that stands for the element itself, as in <c>RecordField.Element&lt;int&gt;().AtLeast(5)</c>.</summary>
    public static RecordField<T, T> Element<T>() =>
        new(
            number: -1,
            new Field(Schema.PlainName, FieldCodec<T>.Kind, default(T) is null),
            static element => element,
            type: null
        );
}

/// <summary>A field of a record, of any type. Immutable.</summary>
public abstract class RecordField<TRecord>
{
    private protected RecordField(int number, Field stored) => (Number, Stored) = (number, stored);

    /// <summary>The name under which it is stored.</summary>
    public string Name => Stored.Name;

    internal int Number { get; }

    internal Field Stored { get; }

    /// <summary>Whether it is bytes, a record, a list or a dictionary.</summary>
    internal bool IsNested => Stored.Kind.IsNested();

    /// <summary>Code that version 1.3 has generated gives no type.</summary>
    internal abstract bool HasType { get; }

    /// <summary>Those of its stored fields.</summary>
    internal abstract IEnumerable<ColumnType> ColumnTypes { get; }

    /// <summary>Those of its stored fields where its record lies within another.</summary>
    internal abstract IEnumerable<ColumnType> InnerColumnTypes { get; }

    /// <summary>The field's name.</summary>
    public override string ToString() => Name;

    internal abstract TResult Accept<TResult>(IFieldVisitor<TRecord, TResult> visitor);

    internal abstract RunSource SourceOver(ColumnRange range);

    internal abstract void Write(TRecord record, NestedWriter row, int column);

    internal abstract (bool Continues, long TextBytes) Measure(NestedStores stores, TRecord record);

    internal abstract bool AreEqual(TRecord a, TRecord b, bool exactly);

    internal abstract int HashOf(TRecord record);

    internal abstract object? BoxedValueOf(TRecord record);

    internal abstract bool AreIdentical(TRecord a, TRecord b);

    internal abstract bool Continues(IRunStore store, TRecord record);

    internal abstract void AddRange(IRunStore store, NestedStores? nested, ReadOnlySpan<TRecord> records);

    internal abstract Array RentColumn(int length);

    internal abstract void Fill(Array column, int length, RunSource source, long position);

    internal abstract void FillAt(Array column, RunSource source, long position, ReadOnlySpan<int> offsets);

    internal abstract void ReturnColumn(Array column);
}

/// <summary>
/// A field of a record, for queries and for <see cref="RunLengthView{T}.Field"/>. The record's class <c>Fields</c> has them.
/// Immutable.
/// </summary>
public sealed partial class RecordField<TRecord, TField> : RecordField<TRecord>
{
    private readonly Func<TRecord, TField> _valueOf;

    internal RecordField(int number, Field stored, Func<TRecord, TField> valueOf, FieldType<TField>? type)
        : base(number, stored) => (_valueOf, Type) = (valueOf, type);

    internal FieldType<TField>? Type { get; }

    /// <summary>For a field within a nested record: finds its source, and how far from the outer record's first it is stored.</summary>
    internal (Func<RunSource<TRecord>, RunSource<TField>> Find, int Offset)? Path { get; init; }

    /// <summary>The number of its first stored field.</summary>
    internal int Offset => Path?.Offset ?? ((RecordShape<TRecord>)Shape<TRecord>.Instance).Mapping.Offsets[Number];

    internal override bool HasType => Type is not null;

    internal override IEnumerable<ColumnType> ColumnTypes => IsNested ? Type!.ColumnTypes : [ColumnType.Of<TField>()];

    internal override IEnumerable<ColumnType> InnerColumnTypes => Type!.ColumnTypes;

    internal TField ValueOf(TRecord record) => _valueOf(record);

    /// <summary>This field of some records. Without a number or a path it is the element itself.</summary>
    internal RunSource<TField> In(RunSource<TRecord> records) =>
        Path?.Find(records) ?? (RunSource<TField>)(Number < 0 ? records : records.Fields[Number]);

    internal override TResult Accept<TResult>(IFieldVisitor<TRecord, TResult> visitor) => visitor.Visit(this);

    internal override RunSource SourceOver(ColumnRange range) => new NestedSource<TField>(Type!, range);

    internal override void Write(TRecord record, NestedWriter row, int column) => Type!.Write(_valueOf(record), row, column);

    internal override (bool Continues, long TextBytes) Measure(NestedStores stores, TRecord record) =>
        stores.Measure(Number, Type!, _valueOf(record));

    internal override bool AreEqual(TRecord a, TRecord b, bool exactly) => Type!.AreEqual(_valueOf(a), _valueOf(b), exactly);

    internal override int HashOf(TRecord record) => Type!.HashOf(_valueOf(record));

    internal override object? BoxedValueOf(TRecord record) => _valueOf(record);

    internal override bool AreIdentical(TRecord a, TRecord b) =>
        IsNested ? AreEqual(a, b, exactly: true) : Element<TField>.AreIdentical(_valueOf(a), _valueOf(b));

    internal override bool Continues(IRunStore store, TRecord record) => ((PlainStore<TField>)store).Continues(_valueOf(record));

    internal override void AddRange(IRunStore store, NestedStores? nested, ReadOnlySpan<TRecord> records)
    {
        if (IsNested)
        {
            foreach (TRecord record in records)
            {
                nested!.Add(Number, Type!, _valueOf(record), count: 1);
            }

            return;
        }

        TField[] column = ArrayPool<TField>.Shared.Rent(records.Length);
        Span<TField> values = column.AsSpan(0, records.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _valueOf(records[i]);
        }

        ((PlainStore<TField>)store).AddRange(values);
        ReturnColumn(column);
    }

    internal override Array RentColumn(int length) => ArrayPool<TField>.Shared.Rent(length);

    internal override void Fill(Array column, int length, RunSource source, long position) =>
        Unsafe.As<RunSource<TField>>(source).CopyTo(position, Unsafe.As<TField[]>(column).AsSpan(0, length));

    internal override void FillAt(Array column, RunSource source, long position, ReadOnlySpan<int> offsets) =>
        Unsafe.As<RunSource<TField>>(source).CopyAt(position, offsets, Unsafe.As<TField[]>(column));

    internal override void ReturnColumn(Array column) =>
        ArrayPool<TField>.Shared.Return(
            Unsafe.As<TField[]>(column),
            clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<TField>()
        );
}

/// <summary>Work on a field that needs its type.</summary>
internal interface IFieldVisitor<TRecord, out TResult>
{
    TResult Visit<TField>(RecordField<TRecord, TField> field);
}
