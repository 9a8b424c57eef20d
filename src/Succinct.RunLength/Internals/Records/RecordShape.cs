using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Records;

/// <summary>An element that generated code takes apart into fields.</summary>
internal sealed class RecordShape<T>(RecordMappingAttribute<T> mapping, string[]? siblings = null) : Shape<T>
{
    public RecordMappingAttribute<T> Mapping => mapping;

    public override Schema Schema => mapping.Schema;

    public override SchemaBinder CreateBinder() => new(Schema, Describe, siblings);

    public override RunStore<T> CreateStore(LearnedBitVectorOptions options, IEqualityComparer<T>? comparer) =>
        new RecordStore<T>(mapping, options, comparer);

    public override RunSource<T> Open(StoredParts parts, RunSource<T>? tail)
    {
        var columns = new RunSource[mapping.ColumnTypes.Length];
        for (int number = 0; number < columns.Length; number++)
        {
            columns[number] = mapping.ColumnTypes[number].Open(parts, number, tail?.Columns[number]);
        }

        return new RecordSource<T>(mapping, columns, parts.Options, comparer: null);
    }

    /// <remarks>The properties show best which bytes are which field, whatever the fields behind them are called.</remarks>
    protected override Schema Describe(Schema stored) =>
        IsOwnBytes(stored) && (stored.Fields[0].Members is [] || stored.Fields[0].Members.SequenceEqual(Members))
            ? stored.WithMembers(ProbeProperties())
            : stored;

    /// <summary>Only a property that gives a field's bytes as they are can be read from those bytes.</summary>
    private Member[] ProbeProperties()
    {
        try
        {
            return
            [
                .. MemberProbe
                    .Of<T>(record => mapping.Fields.Except(mapping.Nested).Select(own => (own.Name, own.BoxedValueOf(record))))
                    .Where(member =>
                        Array.Exists(Members, seen => seen with { Name = member.Name } == member)
                        || Members is [] or [{ Kind: FieldKind.Bytes }]
                    ),
            ];
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return Members;
        }
    }
}
