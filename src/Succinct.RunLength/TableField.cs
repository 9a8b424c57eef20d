using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength;

/// <summary>A field that a <see cref="RunLengthTableWriter"/> writes. Immutable.</summary>
public sealed class TableField
{
    /// <summary>Describes a field of a new table. It becomes nullable if it is declared so, or if it gets a null.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="type">See <see cref="Type"/>. A nullable struct declares the field nullable.</param>
    /// <param name="children">See <see cref="Children"/>.</param>
    /// <exception cref="ArgumentException">No field has such a type, or such children.</exception>
    public TableField(string name, Type type, params TableField[] children)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(children);
        Type? underlying = Nullable.GetUnderlyingType(type);
        FieldKind kind = Enum.GetValues<FieldKind>().FirstOrDefault(own => TypeOf(own) == (underlying ?? type));
        Field[] stored = Array.ConvertAll(children, child => child.Stored);
        stored = (kind, stored) switch
        {
            (FieldKind.List, [Field item]) => [item.Named("item")],
            (FieldKind.Map, [Field value]) => [new Field("key", FieldKind.String, IsNullable: false), value.Named("value")],
            (FieldKind.Record, [_, ..]) or ( > FieldKind.Bytes and <= FieldKind.Binary, []) => stored,
            _ => throw new ArgumentException($"The field {name} cannot be {type} with {children.Length} children.", nameof(type)),
        };
        Stored = new Field(name, kind, underlying is not null) { AcceptsNull = true, Children = stored };
    }

    internal TableField(Field stored) => Stored = stored;

    /// <summary>Its name.</summary>
    public string Name => Stored.Name;

    /// <summary>
    /// The type of its values, an enum's being its integers. A list is <c>object[]</c>, and a dictionary
    /// <c>Dictionary&lt;string, object&gt;</c>. A nested record is <see cref="object"/>, and its values are such dictionaries
    /// too.
    /// </summary>
    public Type Type => TypeOf(Stored.Kind)!;

    /// <summary>A record's fields, a list's item or a dictionary's value.</summary>
    public IReadOnlyList<TableField> Children =>
        field ??= [.. Stored.Children.Skip(Stored.Kind == FieldKind.Map ? 1 : 0).Select(child => new TableField(child))];

    /// <summary>Whether it takes nulls. Only a field of a log that exists may not.</summary>
    public bool AcceptsNull => Stored.AcceptsNull;

    /// <summary>The number of each member, if a log knows the field to be an enum.</summary>
    public IReadOnlyDictionary<string, long> EnumMembers => Stored.Enums.SelectMany(names => names.Members).ToDictionary();

    internal Field Stored { get; }

    /// <summary>The same field, declared nullable.</summary>
    public TableField OrNull() => new(Stored with { IsNullable = true, AcceptsNull = true });

    private static Type? TypeOf(FieldKind kind) =>
        kind switch
        {
            FieldKind.List => typeof(object[]),
            FieldKind.Map => typeof(Dictionary<string, object>),
            _ => kind.ToType(),
        };
}
