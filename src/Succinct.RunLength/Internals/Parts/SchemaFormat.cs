using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>The saved form of a schema: the type's name, and then each field. docs/saved-vectors.md specifies it.</summary>
internal static class SchemaFormat
{
    private const int FieldTag = 2;
    private const int EnumTag = 3;
    private const int ImportedTag = 5;

    private const int IsNullable = 1;
    private const int HasDefault = 2;
    private const int IsIndexed = 4;

    /// <summary>No runtime has a larger struct in an array.</summary>
    private const int MostSize = 1 << 16;

    public static void Write(FrameWriter writer, Schema schema)
    {
        writer.WriteString(schema.TypeName);
        Array.ForEach(schema.Fields, field => writer.WriteItem(FieldTag, own => Write(own, field.Declared)));
        for (int number = 0; number < schema.Fields.Length; number++)
        {
            Array.ForEach(schema.Fields[number].Declared.Enums, names =>
                writer.WriteItem(EnumTag, own => Write(own, number, names))
            );
        }

        if (schema.IsImported)
        {
            writer.WriteItem(ImportedTag, _ => { });
        }
    }

    public static long SizeOf(Schema schema)
    {
        var writer = new FrameWriter();
        Write(writer, schema);
        return writer.Length + 4;
    }

    public static Schema Read(FrameReader frame)
    {
        string? typeName = frame.ReadString();
        ILookup<long, FrameReader> items = frame.ReadItems(FieldTag);
        (Field Field, long ChildCount)[] nodes = [.. items[FieldTag].Select(item => (ReadField(item, out long count), count))];
        foreach (FrameReader item in items[EnumTag])
        {
            ref Field owner = ref nodes[item.ReadNumber(0, nodes.Length - 1, "the field of an enum")].Field;
            owner = owner with { Enums = [.. owner.Enums, ReadEnum(item)] };
        }

        List<Field> declared = [];
        int next = 0;
        while (next < nodes.Length)
        {
            declared.Add(Gather(depth: 0));
        }

        bool isSound = typeName is null
            ? nodes.Length > 0 && Array.TrueForAll(nodes, node => node.Field.Kind != FieldKind.Bytes)
            : nodes is [{ Field: { Kind: <= FieldKind.String, IsIndexed: false } }];
        try
        {
            return isSound ? new Schema(typeName, [.. declared]) { IsImported = items.Contains(ImportedTag) } : throw Unsound();
        }
        catch (NotSupportedException exception)
        {
            throw frame.Damaged(exception.Message.TrimEnd('.'));
        }

        // A field's children follow it.
        Field Gather(int depth)
        {
            (Field own, long count) = nodes[next++];
            if (count > 0 && depth == Flattening.MostDepth)
            {
                throw frame.Damaged($"the field {own.Name} is nested more than {Flattening.MostDepth} deep");
            }

            List<Field> children = [];
            while (children.Count < count)
            {
                children.Add(next < nodes.Length ? Gather(depth + 1) : throw Unsound());
            }

            return own.Kind == FieldKind.Map && children[0].Kind != FieldKind.String
                ? throw Unsound()
                : own with
                {
                    Children = [.. children],
                };
        }

        InvalidDataException Unsound() => frame.Damaged("its fields are not those of any type");
    }

    private static void Write(FrameWriter writer, Field field)
    {
        writer.WriteString(field.Name == Schema.PlainName ? null : field.Name);
        writer.WriteNumber((int)field.Kind);
        writer.WriteNumber(
            (field.IsNullable ? IsNullable : 0)
                + (field.Default?.IsPresent == true ? HasDefault : 0)
                + (field.IsIndexed ? IsIndexed : 0)
        );
        if (field.Default is { IsPresent: true } value)
        {
            writer.WriteScalar(field.Kind, value);
        }

        if (field.Kind == FieldKind.Record)
        {
            writer.WriteNumber(field.Children.Length);
        }

        if (field.Kind == FieldKind.Bytes)
        {
            Array.ForEach([field.Size, field.Members.Length], number => writer.WriteNumber(number));
            foreach (Member member in field.Members)
            {
                writer.WriteString(member.Name);
                Array.ForEach([(int)member.Kind, member.Offset, member.Second, member.Presence + 1], number =>
                    writer.WriteNumber(number)
                );
            }
        }
    }

    private static void Write(FrameWriter writer, int field, EnumNames names)
    {
        writer.WriteNumber(field);
        writer.WriteString(names.Field);
        foreach ((string name, long number) in names.Members)
        {
            writer.WriteString(name);
            writer.WriteSigned(number);
        }
    }

    private static EnumNames ReadEnum(FrameReader frame)
    {
        string field = frame.ReadString() ?? "";
        List<(string, long)> members = [];
        while (!frame.Rest.IsEmpty)
        {
            members.Add((frame.ReadString() ?? "", frame.ReadSigned("the number of an enum's member")));
        }

        return new EnumNames(field, [.. members]);
    }

    private static Field ReadField(FrameReader frame, out long childCount)
    {
        string name = frame.ReadString() ?? Schema.PlainName;
        FieldKind kind = ReadKind(frame);
        int mostFlags = kind > FieldKind.Binary ? IsNullable : IsNullable + HasDefault + IsIndexed;
        long flags = frame.ReadNumber(0, mostFlags, "a field's flags");
        if (kind == FieldKind.Binary && (flags & HasDefault) != 0)
        {
            throw frame.Damaged($"the bytes of the field {name} have a default");
        }

        var field = new Field(name, kind, (flags & IsNullable) != 0)
        {
            Default = (flags & HasDefault) != 0 ? frame.ReadScalar(kind) : null,
            IsIndexed = (flags & IsIndexed) != 0,
        };
        childCount = kind switch
        {
            FieldKind.Record => frame.ReadNumber(1, int.MaxValue, "a record's fields"),
            FieldKind.List => 1,
            FieldKind.Map => 2,
            _ => 0,
        };
        if (kind != FieldKind.Bytes)
        {
            return field;
        }

        int size = (int)frame.ReadNumber(1, MostSize, "the element size");
        var members = new Member[frame.ReadNumber(0, frame.Rest.Length, "the number of members")];
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = new Member(frame.ReadString() ?? "", ReadKind(frame), ReadOffset(), ReadOffset(), ReadOffset() - 1);
            if (members[i].Kind >= FieldKind.String || !members[i].FitsIn(size))
            {
                throw frame.Damaged("a member lies outside its element");
            }
        }

        return field with
        {
            Size = size,
            Members = members,
        };

        int ReadOffset() => (int)frame.ReadNumber(0, size, "a member's offset");
    }

    private static FieldKind ReadKind(FrameReader frame) =>
        frame.ReadNumber(0, long.MaxValue, "a field's kind") is var kind && kind <= (int)FieldKind.Map
            ? (FieldKind)kind
            : throw ValueFormat.NeedsNewer(frame, $"a field of the kind {kind}");
}
