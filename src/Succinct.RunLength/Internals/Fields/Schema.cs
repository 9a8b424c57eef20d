namespace Succinct.RunLength.Internals.Fields;

/// <summary>One field of a schema.</summary>
internal sealed record Field(string Name, FieldKind Kind, bool IsNullable)
{
    /// <summary>The bytes of an element that is no record, in memory. Files hold it for <see cref="FieldKind.Bytes"/>.</summary>
    public int Size { get; init; }

    /// <summary>For <see cref="FieldKind.Bytes"/>: the values within them, as far as they could be seen.</summary>
    public Member[] Members { get; init; } = [];

    /// <summary>The enum that it is, or for <see cref="FieldKind.Bytes"/> those among its members, where that is known.</summary>
    public EnumNames[] Enums { get; init; } = [];

    /// <summary>What elements have that were stored without this field, if the record says.</summary>
    public Scalar? Default { get; init; }

    /// <summary>Whether a stored null may be read into it. A string without annotations may, and is not nullable.</summary>
    public bool AcceptsNull { get; init; } = IsNullable;

    public int LimbCount => Kind == FieldKind.Bytes ? (Size + 7) / 8 : Kind.LimbCount();

    public string TypeName => Kind == FieldKind.Bytes ? $"{Size} bytes" : $"{Kind}{(IsNullable ? "?" : "")}";

    /// <summary>Whether two fields are stored alike.</summary>
    public bool Equals(Field? other) =>
        (Name, Kind, IsNullable, Default ?? default) == (other?.Name, other?.Kind, other?.IsNullable, other?.Default ?? default)
        && Enums.SequenceEqual(other!.Enums)
        && (Kind != FieldKind.Bytes || (Size == other.Size && Members.SequenceEqual(other.Members)));

    public override int GetHashCode() => HashCode.Combine(Name, Kind);
}

/// <summary>The fields of an element type. Immutable.</summary>
/// <param name="typeName">The name of a type that is no record, which has one field. It is null for a record.</param>
/// <param name="fields">The fields.</param>
internal sealed class Schema(string? typeName, Field[] fields) : IEquatable<Schema>
{
    /// <summary>The name of the one field of an element that is no record.</summary>
    public const string PlainName = "Value";

    public string? TypeName => typeName;

    public Field[] Fields => fields;

    public bool IsRecord => typeName is null;

    /// <summary>The values that can be read by name: the fields, and for bytes the members within them.</summary>
    public IEnumerable<(Field Field, int Number, Member? Member)> Named =>
        fields.SelectMany(
            (own, number) =>
                own.Kind != FieldKind.Bytes
                    ? [(own, number, null)]
                    : own.Members.Select(member =>
                        (new Field(member.Name, member.Kind, member.IsNullable), number, (Member?)member)
                    )
        );

    public Schema WithMembers(Member[] members) => new(typeName, [fields[0] with { Members = members }]);

    public Schema WithoutEnums() => new(typeName, Array.ConvertAll(fields, own => own with { Enums = [] }));

    public bool Equals(Schema? other) => other is not null && typeName == other.TypeName && fields.SequenceEqual(other.Fields);

    public override bool Equals(object? obj) => Equals(obj as Schema);

    public override int GetHashCode() => HashCode.Combine(fields.Length, fields[0]);
}
