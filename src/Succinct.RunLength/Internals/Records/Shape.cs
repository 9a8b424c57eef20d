using System.Runtime.CompilerServices;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Records;

/// <summary>How an element maps to fields. All else asks this, and so does not know a record from a plain element.</summary>
internal abstract class Shape<T>
{
    public static Shape<T> Instance { get; } =
        FieldCodec<T>.Kind == FieldKind.Bytes
        && Attribute.GetCustomAttribute(typeof(T), typeof(RecordMappingAttribute<T>), inherit: false)
            is RecordMappingAttribute<T> mapping
            ? new RecordShape<T>(mapping)
            : new PlainShape<T>();

    /// <exception cref="NotSupportedException">The type cannot be saved.</exception>
    public abstract Schema Schema { get; }

    /// <summary>The members of the type's bytes as reflection shows them, or none if it has references.</summary>
    protected static Member[] Members => field ??= RuntimeHelpers.IsReferenceOrContainsReferences<T>() ? [] : MemberProbe.Of<T>();

    public abstract RunStore<T> CreateStore(LearnedBitVectorOptions options, IEqualityComparer<T>? comparer);

    /// <summary>The elements in some files, and after them those of a log's tail.</summary>
    public abstract RunSource<T> Open(StoredParts parts, RunSource<T>? tail);

    public virtual SchemaBinder CreateBinder() => new(Schema, Describe);

    /// <summary>Adds the members to the stored bytes of this very type. Files before version 4 do not have them.</summary>
    protected abstract Schema Describe(Schema stored);

    protected static bool IsOwnBytes(Schema stored) =>
        stored.TypeName == typeof(T).ToString()
        && stored.Fields[0] is { Kind: FieldKind.Bytes } theirs
        && theirs.Size == Unsafe.SizeOf<T>()
        && !RuntimeHelpers.IsReferenceOrContainsReferences<T>();
}

/// <summary>An element that is its own one field: a value of a known kind, or else its bytes.</summary>
internal class PlainShape<T> : Shape<T>
{
    public override Schema Schema => field ??= new(typeof(T).ToString(), [FieldOf(Schema.PlainName)]);

    public override RunStore<T> CreateStore(LearnedBitVectorOptions options, IEqualityComparer<T>? comparer) =>
        new PlainStore<T>(options, comparer);

    public override RunSource<T> Open(StoredParts parts, RunSource<T>? tail) => new StoredSource<T>(parts, 0, tail);

    protected static Field FieldOf(string name) =>
        typeof(T).IsDefined(typeof(RunLengthRecordAttribute), inherit: false)
            ? throw new NotSupportedException(
                $"{typeof(T)} has the [RunLengthRecord] attribute, but no code was generated for it. "
                    + "Let its project refer to the package Succinct.RunLength, with analyzers."
            )
        : !FieldCodec<T>.IsSupported
            ? throw new NotSupportedException(
                $"{typeof(T)} cannot be saved, as it is neither unmanaged nor a string. "
                    + "Declare a partial record, struct or class with the [RunLengthRecord] attribute for its values."
            )
        : new Field(name, FieldCodec<T>.Kind, default(T) is null)
        {
            Size = typeof(T).IsValueType ? Unsafe.SizeOf<T>() : 0,
            Members = FieldCodec<T>.Kind == FieldKind.Bytes ? Members : [],
            Enums = FieldCodec<T>.Kind == FieldKind.Bytes ? MemberProbe.EnumsOf<T>() : EnumNames.Of(name, typeof(T)),
        };

    protected override Schema Describe(Schema stored) =>
        IsOwnBytes(stored) && stored.Fields[0].Members is []
            ? stored.WithMembers(FieldCodec<T>.Member is Member sole ? [sole] : Members)
            : stored;
}

/// <summary>One field of stored data, found by its name.</summary>
internal sealed class NamedShape<T>(Field stored, string[] siblings) : PlainShape<T>
{
    public override Schema Schema { get; } =
        new(
            null,
            [
                FieldOf(stored.Name) with
                {
                    Default =
                        stored.Default is Scalar value && Widening.IsExact(stored.Kind, FieldCodec<T>.Kind)
                            ? Widening.Apply(stored.Kind, FieldCodec<T>.Kind, value)
                            : null,
                },
            ]
        );

    public override SchemaBinder CreateBinder() => new(Schema, schema => schema, siblings);
}
