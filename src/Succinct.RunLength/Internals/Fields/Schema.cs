using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The fields of an element type. Immutable.</summary>
/// <param name="typeName">The name of a type that is no record, which has one field. It is null for a record.</param>
/// <param name="declared">The fields as the type declares them.</param>
internal sealed class Schema(string? typeName, Field[] declared) : IEquatable<Schema>
{
    /// <summary>The name of the one field of an element that is no record.</summary>
    public const string PlainName = "Value";

    public string? TypeName => typeName;

    public Field[] Declared => declared;

    /// <summary>The stored fields.</summary>
    public Field[] Fields { get; } = Flattening.Of(declared);

    public bool IsRecord => typeName is null;

    /// <summary>
    /// Whether the names are those of imported columns, which a record's fields may spell in another letter case.
    /// </summary>
    public bool IsImported { get; init; }

    /// <summary>The oldest format that has such fields.</summary>
    public int Version => Array.Exists(declared, own => own.Kind.IsNested() || own.IsIndexed) ? 5 : Envelope.BaseVersion;

    /// <summary>The stored values that can be read by name: the fields, and for bytes the members within them.</summary>
    public IEnumerable<(Field Field, int Number, Member? Member)> Named =>
        Fields.SelectMany(
            (own, number) =>
                own.Kind != FieldKind.Bytes
                    ? [(own, number, null)]
                    : own.Members.Select(member =>
                        (new Field(member.Name, member.Kind, member.IsNullable), number, (Member?)member)
                    )
        );

    /// <summary>Those of them that lie within no other, as they are declared.</summary>
    public Field[] Outermost => field ??= [.. Named.Where(own => own.Field.Parent < 0).Select(own => own.Field.Declared)];

    public Schema WithMembers(Member[] members) => new(typeName, [declared[0] with { Members = members }]);

    public Schema WithoutEnums() =>
        new(typeName, Array.ConvertAll(declared, own => own.WithoutEnums())) { IsImported = IsImported };

    /// <summary>Whether one of these fields' names stands for another name.</summary>
    public bool Matches(string own, string name) => own == name || (IsImported && NameLookup.IsSpelling(own, name));

    public bool Equals(Schema? other) =>
        other is not null
        && typeName == other.TypeName
        && IsImported == other.IsImported
        && declared.SequenceEqual(other.Declared);

    public override bool Equals(object? obj) => Equals(obj as Schema);

    public override int GetHashCode() => HashCode.Combine(declared.Length, declared[0]);
}
