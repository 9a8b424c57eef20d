using System.Formats.Tar;
using ICSharpCode.SharpZipLib.BZip2;
using ICSharpCode.SharpZipLib.Zip;
using Succinct.Graphs;
using ZstdSharp;

namespace StreamCpi.Input;

/// <summary>Adds bzip2, zstd, zip and tar to the gzip that the library reads. Each is known by its first bytes.</summary>
internal static class Unpackers
{
    /// <inheritdoc cref="Unpacker"/>
    public static Stream? Unpack(Stream packed, ReadOnlySpan<byte> start, out string? entryName)
    {
        entryName = null;
        return start switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31 or 0x17, 0x41 or 0x72, 0x59 or 0x45, ..] => new UnpackedStream(
                "bzip2",
                Bzip2Members(packed)
            ),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => new UnpackedStream(
                "zstd",
                ZstdFrames(packed)
            ),
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Archive.OpenGraph(
                "zip",
                ZipEntries(packed),
                out entryName
            ),
            { Length: > 262 } when start[257..].StartsWith("ustar"u8) && start.Contains((byte)0) => Archive.OpenGraph(
                "tar",
                TarEntries(packed),
                out entryName
            ),
            _ => null,
        };
    }

    private static IEnumerable<Stream> ZstdFrames(Stream packed)
    {
        using var frames = new DecompressionStream(packed, checkEndOfStream: true);
        yield return frames;
    }

    /// <summary>Parallel compressors write many members in a row, and the decoder stops after one.</summary>
    private static IEnumerable<Stream> Bzip2Members(Stream packed)
    {
        var bytes = new LookaheadStream(packed);
        while (bytes.HasMore)
        {
            using var member = new BZip2InputStream(bytes) { IsStreamOwner = false };
            yield return member;
        }
    }

    private static IEnumerable<Archive.Entry> ZipEntries(Stream packed)
    {
        using var zip = new ZipInputStream(packed, 1 << 16) { IsStreamOwner = false };
        while (zip.GetNextEntry() is ZipEntry entry)
        {
            if (entry.IsFile)
            {
                yield return new Archive.Entry(entry.Name, zip);
            }
        }
    }

    private static IEnumerable<Archive.Entry> TarEntries(Stream packed)
    {
        using var tar = new TarReader(packed, leaveOpen: true);
        while (tar.GetNextEntry() is TarEntry entry)
        {
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile && entry.DataStream is Stream data)
            {
                yield return new Archive.Entry(entry.Name, data);
            }
        }

        // The compression around a tar verifies its checksum only at its very end.
        packed.CopyTo(Stream.Null);
    }
}
