using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals;

/// <summary>The saved form of the element type and the heads. docs/file-formats.md specifies it.</summary>
internal static class HeadFormat<T>
{
    private const int GroupSize = 1024;

    private static bool IsString => typeof(T) == typeof(string);

    private static int ElementBytes => IsString ? 0 : Unsafe.SizeOf<T>();

    public static void RequireSupported()
    {
        if (!IsString && RuntimeHelpers.IsReferenceOrContainsReferences<T>())
        {
            throw new NotSupportedException(
                $"Only vectors of strings and of unmanaged types can be saved, and {typeof(T)} is neither."
            );
        }
    }

    public static void WriteType(FrameWriter writer)
    {
        writer.WriteString(typeof(T).ToString());
        writer.WriteNumber(ElementBytes);
    }

    public static void ReadType(FrameReader reader)
    {
        string? name = reader.ReadString();
        long size = reader.ReadNumber(0, int.MaxValue, "the element size");
        if (name != typeof(T).ToString() || size != ElementBytes)
        {
            throw new InvalidDataException(
                $"The saved vector holds {name} ({size} bytes), not {typeof(T)} ({ElementBytes} bytes)."
            );
        }
    }

    public static void Write(FrameWriter writer, in Heads<T> heads, long count)
    {
        if (Element<T>.IsInteger)
        {
            for (long start = 0; start < count; start += GroupSize)
            {
                WriteGroup(writer, in heads, start, Math.Min(count, start + GroupSize));
            }

            return;
        }

        for (long run = 0; run < count; run++)
        {
            T head = heads[run];
            if (IsString)
            {
                writer.WriteString(head as string);
                continue;
            }

            foreach (byte value in Element<T>.BytesOf(ref head))
            {
                writer.WriteBits(value, 8);
            }
        }
    }

    public static Heads<T> Read(FrameReader reader, long count)
    {
        var heads = new Heads<T>();
        for (long start = 0; start < count; start += GroupSize)
        {
            int size = (int)Math.Min(GroupSize, count - start);
            if (Element<T>.IsInteger)
            {
                ReadGroup(reader, ref heads, size);
                continue;
            }

            while (size-- > 0)
            {
                heads.Add(IsString ? (T)(object)reader.ReadString()! : ReadBytes(reader));
            }
        }

        return heads;
    }

    private static void WriteGroup(FrameWriter writer, in Heads<T> heads, long start, long end)
    {
        long lowest = long.MaxValue;
        long highest = long.MinValue;
        for (long run = start; run < end; run++)
        {
            lowest = Math.Min(lowest, Element<T>.ToInteger(heads[run]));
            highest = Math.Max(highest, Element<T>.ToInteger(heads[run]));
        }

        int width = Math.Max(1, Bits.Width((ulong)(highest - lowest)));
        writer.WriteNumber(width);
        writer.WriteBits((ulong)lowest, 8 * ElementBytes);
        for (long run = start; run < end; run++)
        {
            writer.WriteBits((ulong)(Element<T>.ToInteger(heads[run]) - lowest), width);
        }
    }

    private static void ReadGroup(FrameReader reader, ref Heads<T> heads, int size)
    {
        int width = (int)reader.ReadNumber(1, 8 * ElementBytes, "the width of a group of heads");
        ulong lowest = reader.ReadBits(8 * ElementBytes);
        while (size-- > 0)
        {
            ulong head = lowest + reader.ReadBits(width);
            if (typeof(T) == typeof(bool) && (byte)head > 1)
            {
                throw reader.Damaged($"a bool has the value {(byte)head}");
            }

            heads.Add(Element<T>.FromInteger((long)head));
        }
    }

    private static T ReadBytes(FrameReader reader)
    {
        T head = default!;
        foreach (ref byte value in Element<T>.BytesOf(ref head))
        {
            value = (byte)reader.ReadBits(8);
        }

        return head;
    }
}
