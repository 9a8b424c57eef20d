using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>A field as a type declares it, or a stored field: one that has a chunk in each part.</summary>
/// <remarks>A record's own value is both. <see cref="Flattening"/> makes stored fields of all else.</remarks>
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

    /// <summary>Whether each part has a filter of its values.</summary>
    public bool IsIndexed { get; init; }

    /// <summary>A record's fields, a list's item, or a dictionary's key and value.</summary>
    public Field[] Children { get; init; } = [];

    /// <summary>The declared field that a stored one is for, unless it is that itself.</summary>
    public Field? Origin { get; init; }

    /// <summary>The number of the stored field for the record, list or dictionary that holds this one, or -1.</summary>
    public int Parent { get; init; } = -1;

    /// <summary>Whether it lies within a list or a dictionary, so that each element has <see cref="PackedValues"/>.</summary>
    public bool IsPacked { get; init; }

    public Field Declared => Origin ?? this;

    /// <summary>Whether a stored field's strings are binary data, with a char for each byte.</summary>
    public bool IsBinary => IsPacked || Declared.Kind == FieldKind.Binary;

    /// <summary>The stored fields that a declared one has.</summary>
    public int ColumnCount => 1 + Children.Sum(child => child.ColumnCount);

    public int LimbCount => Kind == FieldKind.Bytes ? (Size + 7) / 8 : Kind.LimbCount();

    public string TypeName =>
        Kind switch
        {
            FieldKind.Bytes => $"{Size} bytes",
            FieldKind.Record => $"({string.Join(", ", Children.Select(child => $"{child.TypeName} {child.Name}"))})",
            FieldKind.List or FieldKind.Map => $"{Kind}<{string.Join(", ", Children.Select(child => child.TypeName))}>",
            _ => $"{Kind}",
        } + (IsNullable && Kind != FieldKind.Bytes ? "?" : "");

    /// <summary>At most what a string of a stored field takes in a file.</summary>
    public long SizeOf(string text) => IsBinary ? text.Length + Varint.MaxBytes : TextTable.SizeOf(text);

    public Field Named(string name) =>
        this with
        {
            Name = name,
            Enums = Array.ConvertAll(Enums, names => names with { Field = name }),
        };

    /// <summary>The same, but that all within it that is no struct may be null, as in code without annotations.</summary>
    public Field AcceptingNulls() =>
        this with
        {
            AcceptsNull = AcceptsNull || Kind >= FieldKind.String,
            Children = Array.ConvertAll(Children, child => child.AcceptingNulls()),
        };

    /// <summary>The same, but nullable at every depth.</summary>
    public Field OrNull() => this with { IsNullable = true, Children = Array.ConvertAll(Children, child => child.OrNull()) };

    public Field WithoutEnums() => this with { Enums = [], Children = Array.ConvertAll(Children, child => child.WithoutEnums()) };

    /// <summary>Whether two declared fields are stored alike.</summary>
    public bool Equals(Field? other) =>
        (Name, Kind, IsNullable, Default ?? default) == (other?.Name, other?.Kind, other?.IsNullable, other?.Default ?? default)
        && IsIndexed == other!.IsIndexed
        && Enums.SequenceEqual(other.Enums)
        && Children.SequenceEqual(other.Children)
        && (Kind != FieldKind.Bytes || (Size == other.Size && Members.SequenceEqual(other.Members)));

    public override int GetHashCode() => HashCode.Combine(Name, Kind);
}
