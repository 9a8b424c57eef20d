using System.Text;
using Succinct.Graphs;
using Succinct.IO;

namespace StreamCpi.Input;

/// <summary>The files of a tar archive, front to back.</summary>
/// <remarks>System.Formats.Tar splits pax records at line ends, and so fails on the binary attributes that macOS writes.</remarks>
internal static class TarEntries
{
    private const int BlockBytes = 512;
    private const int MaxAttributeBytes = 1 << 24;

    public static IEnumerable<Archive.Entry> Read(Stream packed)
    {
        byte[] header = new byte[BlockBytes];
        Dictionary<string, string> attributes = [];

        // Archives that were joined have empty blocks between them, and a compressor checks its sum only at the very end.
        while (packed.ReadAtLeast(header, BlockBytes, throwOnEndOfStream: false) is > 0 and int count)
        {
            if (header.AsSpan(0, count).Trim(Packings.Padding).IsEmpty)
            {
                continue;
            }

            if (!Packings.IsTarHeader(header.AsSpan(0, count)))
            {
                throw new InvalidDataException("a header is wrong");
            }

            char kind = (char)header[156];
            long size =
                kind is not ('x' or 'L') && attributes.TryGetValue("size", out string? stated)
                    ? long.Parse(stated, null)
                    : Number(header.AsSpan(124, 12));
            var data = new Part(packed, kind is >= '1' and <= '6' ? 0 : size);
            if (kind is 'x' or 'L')
            {
                ReadAttributes(kind, data, size, attributes);
            }
            else if (kind is not ('g' or 'K'))
            {
                string prefix = header.AsSpan(257).StartsWith("ustar\0"u8) ? Text(header.AsSpan(345, 155)) : "";
                string name = attributes.GetValueOrDefault("path")
                    ?? $"{prefix}{(prefix == "" ? "" : "/")}{Text(header.AsSpan(0, 100))}";
                bool isSparse = kind == 'S' || attributes.Keys.Any(key => key.StartsWith("GNU.sparse", StringComparison.Ordinal));
                attributes.Clear();
                if (kind is '0' or '\0' or '7' or 'S' && size > 0)
                {
                    yield return new Archive.Entry(name, () =>
                        isSparse
                            ? throw new NotSupportedException(
                                $"the tar entry '{name}' is sparse, which is unsupported: unpack it first"
                            )
                            : data
                    );
                }
            }

            data.CopyTo(Stream.Null);
            packed.ReadExactly(header.AsSpan(0, kind is >= '1' and <= '6' ? 0 : (int)(-size & (BlockBytes - 1))));
        }
    }

    /// <summary>A long name, or records of <c>LENGTH key=value</c>, for the next file.</summary>
    private static void ReadAttributes(char kind, Stream data, long size, Dictionary<string, string> attributes)
    {
        byte[] bytes = new byte[
            size <= MaxAttributeBytes
                ? size
                : throw new NotSupportedException(
                    "a tar entry has over 16 MB of attributes, which is unsupported: unpack it first"
                )
        ];
        data.ReadExactly(bytes);
        if (kind == 'L')
        {
            attributes["path"] = Text(bytes);
        }

        for (ReadOnlySpan<byte> rest = bytes; kind == 'x' && rest is [not 0, ..];)
        {
            int blank = rest.IndexOf((byte)' ');
            int length = int.Parse(rest[..blank], null);
            string[] record = Encoding.UTF8.GetString(rest[(blank + 1)..(length - 1)]).Split('=', 2);
            attributes[record[0]] = record[^1];
            rest = rest[length..];
        }
    }

    private static string Text(ReadOnlySpan<byte> field) =>
        Encoding.UTF8.GetString(field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field);

    /// <summary>Octal digits, or bytes after a first one of 128.</summary>
    private static long Number(ReadOnlySpan<byte> field) =>
        field[0] == 0x80
            ? System.Buffers.Binary.BinaryPrimitives.ReadInt64BigEndian(field[^8..])
            : Convert.ToInt64("0" + Text(field).Trim(), 8);

    private sealed class Part(Stream archive, long length) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int count = archive.ReadAtLeast(buffer[..(int)Math.Min(buffer.Length, length)], length > 0 ? 1 : 0);
            length -= count;
            return count;
        }
    }
}
