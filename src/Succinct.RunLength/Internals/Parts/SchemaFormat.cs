using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>The saved form of a schema: the type's name, and then each field. docs/saved-vectors.md specifies it.</summary>
internal static class SchemaFormat
{
    private const int FieldTag = 2;
    private const int EnumTag = 3;

    /// <summary>No runtime has a larger struct in an array.</summary>
    private const int MostSize = 1 << 16;

    public static void Write(FrameWriter writer, Schema schema)
    {
        writer.WriteString(schema.TypeName);
        Array.ForEach(schema.Fields, field => writer.WriteItem(FieldTag, own => Write(own, field)));
        for (int number = 0; number < schema.Fields.Length; number++)
        {
            Array.ForEach(schema.Fields[number].Enums, names => writer.WriteItem(EnumTag, own => Write(own, number, names)));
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
        Field[] fields = [.. items[FieldTag].Select(ReadField)];
        foreach (FrameReader item in items[EnumTag])
        {
            ref Field owner = ref fields[item.ReadNumber(0, fields.Length - 1, "the field of an enum")];
            owner = owner with { Enums = [.. owner.Enums, ReadEnum(item)] };
        }

        bool isSound = typeName is null
            ? fields.Length > 0
                && fields.DistinctBy(field => field.Name).Count() == fields.Length
                && Array.TrueForAll(fields, field => field.Kind != FieldKind.Bytes)
            : fields.Length == 1;
        return isSound ? new Schema(typeName, fields) : throw frame.Damaged("its fields are not those of any type");
    }

    private static void Write(FrameWriter writer, Field field)
    {
        writer.WriteString(field.Name == Schema.PlainName ? null : field.Name);
        writer.WriteNumber((int)field.Kind);
        writer.WriteNumber((field.IsNullable ? 1 : 0) + (field.Default?.IsPresent == true ? 2 : 0));
        if (field.Default is { IsPresent: true } value)
        {
            writer.WriteScalar(field.Kind, value);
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

    private static Field ReadField(FrameReader frame)
    {
        (string name, FieldKind kind, long flags) = (
            frame.ReadString() ?? Schema.PlainName,
            ReadKind(frame),
            frame.ReadNumber(0, 3, "a field's flags")
        );
        var field = new Field(name, kind, flags % 2 == 1) { Default = flags >= 2 ? frame.ReadScalar(kind) : null };
        if (kind != FieldKind.Bytes)
        {
            return field;
        }

        int size = (int)frame.ReadNumber(1, MostSize, "the element size");
        var members = new Member[frame.ReadNumber(0, frame.Rest.Length, "the number of members")];
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = new Member(frame.ReadString() ?? "", ReadKind(frame), ReadOffset(), ReadOffset(), ReadOffset() - 1);
            if (!members[i].FitsIn(size) || members[i].Kind == FieldKind.String)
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
        frame.ReadNumber(0, long.MaxValue, "a field's kind") is var kind && kind <= (int)FieldKind.String
            ? (FieldKind)kind
            : throw ValueFormat.NeedsNewer(frame, $"a field of the kind {kind}");
}
