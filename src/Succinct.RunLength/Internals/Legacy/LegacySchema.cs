using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>Versions 1 to 3 store a type's name and size, and each element as its bytes.</summary>
internal static class LegacySchema
{
    public static Schema Read(FrameReader frame) => Of(frame.ReadString(), frame.ReadNumber(0, 1 << 16, "the element size"));

    /// <summary>The name of a built-in type tells where its value lies.</summary>
    public static Schema Of(string? name, long size)
    {
        if (size == 0)
        {
            return new(name ?? "", [new Field(Schema.PlainName, FieldKind.String, IsNullable: true)]);
        }

        Member[] members =
        [
            .. from kind in Enum.GetValues<FieldKind>()
            where kind.Size() > 0
            where
                (name == $"{kind.ToType()}" && size == kind.Size())
                || (name == $"System.Nullable`1[{kind.ToType()}]" && size > kind.Size())
            select Member.Sole(kind, (int)size),
        ];
        return new(
            name ?? "",
            [new Field(Schema.PlainName, FieldKind.Bytes, IsNullable: false) { Size = (int)size, Members = members }]
        );
    }

    /// <summary>Whether heads were stored as integers.</summary>
    public static bool IsInteger(this Schema schema) => schema.Fields[0].Size is 1 or 2 or 4 or 8;

    /// <summary>The value of a bool that is neither false nor true, if a batch has one.</summary>
    public static byte? FindBadBoolean(this Schema schema, RunBatch batch)
    {
        foreach (long limb in schema.TypeName == "System.Boolean" ? batch.Low : default)
        {
            if ((byte)limb > 1)
            {
                return (byte)limb;
            }
        }

        return null;
    }
}
