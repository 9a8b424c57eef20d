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

    /// <summary>About how many bytes a value takes.</summary>
    public static int SizeOf(T value) => IsString ? (value as string)?.Length ?? 0 : ElementBytes;

    public static void Write(PartWriter writer, Span<T> values)
    {
        if (!IsString && !Element<T>.HasPadding)
        {
            writer.WriteBytes(BytesOf(values));
            return;
        }

        foreach (T value in values)
        {
            if (IsString)
            {
                WriteString(writer, value as string);
            }
            else
            {
                Element<T>.CopyFields(value, writer.Reserve(ElementBytes));
                writer.Advance(ElementBytes);
            }
        }
    }

    public static void Read(PartReader part, Span<T> values)
    {
        if (!IsString)
        {
            part.ReadBytes(BytesOf(values).Length).CopyTo(BytesOf(values));
            return;
        }

        foreach (ref T value in values)
        {
            value = (T)(object)ReadString(part)!;
        }
    }

    private static Span<byte> BytesOf(Span<T> values) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref values[0]), values.Length * ElementBytes);

    /// <summary>UTF-8, or UTF-16 for a text with surrogates, which may be lone ones.</summary>
    private static void WriteString(PartWriter writer, string? text)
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
