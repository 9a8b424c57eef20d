using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The saved form of the element type, and of single strings and wide values.</summary>
internal static class ValueFormat<T>
{
    public static bool IsString => typeof(T) == typeof(string);

    public static int ElementBytes => IsString ? 0 : Unsafe.SizeOf<T>();

    public static void RequireSupported()
    {
        if (!IsString && RuntimeHelpers.IsReferenceOrContainsReferences<T>())
        {
            throw new NotSupportedException(
                $"Only vectors of strings and of unmanaged types can be saved, and {typeof(T)} is neither."
            );
        }
    }

    public static void RequireType(string? name, long size)
    {
        if (name != typeof(T).ToString() || size != ElementBytes)
        {
            throw new InvalidDataException(
                $"The saved vector holds {name} ({size} bytes), not {typeof(T)} ({ElementBytes} bytes)."
            );
        }
    }

    public static void WriteType(PartWriter writer)
    {
        WriteString(writer, typeof(T).ToString());
        writer.WriteNumber(ElementBytes);
    }

    public static void ReadType(PartReader part) =>
        RequireType(ReadString(part), part.ReadNumber(0, int.MaxValue, "the element size"));

    /// <summary>Reads a count of up to so many values, and the values as strings or as their bytes.</summary>
    public static T[] ReadList(PartReader part, int most)
    {
        var values = new T[
            part.ReadNumber(1, Math.Min(most, part.Rest.Length / Math.Max(1, ElementBytes)), "the number of values")
        ];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = IsString ? (T)(object)ReadString(part)! : Unsafe.ReadUnaligned<T>(in part.ReadBytes(ElementBytes)[0]);
        }

        return values;
    }

    /// <summary>UTF-8, or UTF-16 for a text with surrogates, which may be lone ones.</summary>
    public static void WriteString(PartWriter writer, string? text)
    {
        if (text is null)
        {
            writer.WriteNumber(0);
        }
        else if (text.Length > int.MaxValue / 3 || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
        {
            writer.WriteNumber(2 + (2L * text.Length));
            writer.WriteBytes(MemoryMarshal.AsBytes(text.AsSpan()));
        }
        else
        {
            int count = Encoding.UTF8.GetByteCount(text);
            writer.WriteNumber(1 + (2L * count));
            writer.Advance(Encoding.UTF8.GetBytes(text, writer.Reserve(count)));
        }
    }

    private static string? ReadString(PartReader part)
    {
        long code = part.ReadNumber(0, uint.MaxValue, "a string's length");
        if (code % 2 == 0)
        {
            return code == 0 ? null : new string(MemoryMarshal.Cast<byte, char>(part.ReadBytes(code - 2)));
        }

        ReadOnlySpan<byte> bytes = part.ReadBytes(code / 2);
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : throw part.Damaged("a string is not UTF-8");
    }
}
