using System.Collections.Concurrent;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Matches the fields that a program wants with those of stored schemas, or refuses. Thread-safe.</summary>
/// <param name="wanted">The program's schema.</param>
/// <param name="describe">Adds what the program's type knows of the members of stored bytes.</param>
/// <param name="siblings">
/// If one field of a table is wanted, the names of the table's fields. A stored schema may then lack the wanted one.
/// </param>
internal sealed class SchemaBinder(Schema wanted, Func<Schema, Schema> describe, string[]? siblings = null)
{
    private readonly ConcurrentDictionary<Schema, FieldBinding[]> _bindings = new(concurrencyLevel: 1, capacity: 1);

    public Schema Wanted => wanted;

    /// <summary>A stored schema with all that is known of its members.</summary>
    public Schema Describe(Schema stored) => describe(stored);

    /// <summary>A binding for each wanted field. The same schema always gets the same objects.</summary>
    /// <exception cref="InvalidDataException">The stored data cannot be read as the wanted type.</exception>
    public FieldBinding[] Bind(Schema stored) =>
        _bindings.GetOrAdd(stored, static (stored, binder) => binder.BindAnew(stored), this);

    /// <summary>The first member that two layouts disagree on. A mere renaming is no disagreement.</summary>
    private static Member? FirstConflict(Member[] one, Member[] other)
    {
        bool seesAll = other.Length > 0 && Array.TrueForAll(other, member => member.Kind != FieldKind.Bytes);
        foreach (Member member in one.Where(member => member.Kind != FieldKind.Bytes))
        {
            Member[] seen = Array.FindAll(other, match => match.Kind != FieldKind.Bytes);
            Member? match = Array.Find(seen, match => match.Name == member.Name)
                ?? Array.Find(seen, match => match with { Name = member.Name } == member)
                ?? Array.Find(seen, match => match.Offset == member.Offset);
            if (match is null ? seesAll : match with { Name = member.Name } != member)
            {
                return member;
            }
        }

        return null;
    }

    private static string NamesOf(Schema schema) => string.Join(", ", schema.Outermost.Select(field => field.Name));

    private FieldBinding[] BindAnew(Schema stored)
    {
        FieldBinding[] bindings = wanted.IsRecord ? BindRecord(Describe(stored)) : [BindPlain(stored)];
        foreach (EnumNames theirs in stored.Fields.SelectMany(field => field.Enums))
        {
            foreach (EnumNames own in wanted.Fields.SelectMany(field => field.Enums))
            {
                // The members of a plain struct may have been renamed.
                if (
                    NameIn(stored, own.Field) == theirs.Field
                    || (OffsetOf(wanted, own) is int offset && offset == OffsetOf(stored, theirs))
                )
                {
                    theirs.RequireSameNumbers(own);
                }
            }
        }

        return bindings;

        static int? OffsetOf(Schema schema, EnumNames names) =>
            Array.Find(schema.Fields[0].Members, member => member.Name == names.Field)?.Offset;
    }

    private FieldBinding BindPlain(Schema stored)
    {
        (Field own, Field theirs) = (wanted.Fields[0], stored.Fields[0]);
        if (stored.IsRecord)
        {
            throw new InvalidDataException(
                $"The data holds records with the fields {NamesOf(stored)}. {wanted.TypeName} has no [RunLengthRecord] attribute."
            );
        }

        bool isSame = theirs.Kind == FieldKind.Bytes ? theirs.Size == own.Size : theirs.Kind == own.Kind;
        if (stored.TypeName != wanted.TypeName || !isSame)
        {
            throw new InvalidDataException(
                $"The saved vector holds {stored.TypeName} ({theirs.TypeName}), not {wanted.TypeName} ({own.TypeName})."
            );
        }

        if (
            own.Kind == FieldKind.Bytes
            && (FirstConflict(theirs.Members, own.Members) ?? FirstConflict(own.Members, theirs.Members)) is Member moved
        )
        {
            throw new InvalidDataException(
                $"The field {moved.Name} of {wanted.TypeName} has another place or type than when the data was stored. "
                    + "With the [RunLengthRecord] attribute, a struct's fields are found by their names."
            );
        }

        return new FieldBinding(own, 0, own.Kind, theirs.Kind == own.Kind ? null : Member.Sole(own.Kind, own.Size));
    }

    private FieldBinding[] BindRecord(Schema stored)
    {
        (Field Field, int Number, Member? Member)[] named = [.. stored.Named];
        string[] names = Array.ConvertAll(wanted.Fields, own => NameIn(stored, own.Name));
        if (siblings is null && !Array.Exists(named, theirs => names.Contains(theirs.Field.Name)))
        {
            throw new InvalidDataException(
                $"The data has none of the fields {NamesOf(wanted)}. It holds "
                    + (stored.IsRecord ? $"records with the fields {NamesOf(stored)}." : $"{stored.TypeName}.")
            );
        }

        var bindings = new FieldBinding[wanted.Fields.Length];
        for (int number = 0; number < bindings.Length; number++)
        {
            Field own = wanted.Fields[number];
            FieldBinding? parent = own.Parent < 0 ? null : bindings[own.Parent];
            (Field? theirs, int place, Member? member) = Array.Find(named, other =>
                other.Field.Name == names[number] && other.Field.Parent == (parent?.Number ?? -1)
            );
            bindings[number] =
                parent?.IsMissing == true ? new FieldBinding(own, -1, own.Kind, null)
                : theirs is null ? BindMissing(own, parent, stored)
                : CanBeRead(theirs.Declared, own.Declared) ? new FieldBinding(own, place, theirs.Declared.Kind, member)
                : throw new InvalidDataException(
                    $"The field {own.Name} is stored as {theirs.Declared.TypeName}, which cannot be read as "
                        + $"{own.Declared.TypeName} without loss."
                );
        }

        return bindings;
    }

    /// <summary>
    /// The name that a wanted field is stored under: its own, or that of an imported column in another letter case.
    /// </summary>
    private string NameIn(Schema stored, string name)
    {
        if (!stored.IsImported)
        {
            return name;
        }

        string[] columns = Array.ConvertAll(stored.Fields, field => field.Name);
        int found = NameLookup.ColumnOf(name, [.. wanted.Fields.Select(field => field.Name), .. siblings ?? []], columns);
        return found < 0 ? name : columns[found];
    }

    private static bool CanBeRead(Field stored, Field own) =>
        Widening.IsExact(stored.Kind, own.Kind) && (own.AcceptsNull || !stored.IsNullable);

    private static FieldBinding BindMissing(Field own, FieldBinding? parent, Schema stored)
    {
        if (!own.Declared.AcceptsNull && own.Declared.Default is null)
        {
            throw new InvalidDataException(
                $"The data has no field {own.Name}. Make it nullable, declare a default that is a constant, or name the field "
                    + "that it replaces with [RunLengthField]. Old elements get the default that the type has when they "
                    + "are read, so changing it changes them. The data has "
                    + $"{string.Join(", ", stored.Named.Select(named => named.Field.Name))}."
            );
        }

        // Under a null record a field is null, whatever its default. So that follows the record's own stored field.
        Scalar value = own.Declared.Default ?? default;
        return own.IsPacked
                ? new(own, -1, own.Kind, null) { Default = Scalar.Of(PackedValues.Repeating(own.Declared.Kind, value)) }
            : parent is not null && value.IsPresent ? new(own, parent.Number, FieldKind.Record, null) { Default = value }
            : new(own, -1, own.Kind, null) { Default = value };
    }
}
