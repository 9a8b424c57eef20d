using ICSharpCode.SharpZipLib.BZip2;
using Succinct.Graphs;
using Succinct.IO;

namespace StreamCpi.Input;

/// <summary>Adds bzip2, xz, zstd, zip and tar to the gzip that the library reads.</summary>
/// <param name="file">The input, which spares a zip archive a copy if it can seek.</param>
/// <param name="tempFolder">Where copies go.</param>
internal sealed class Unpackers(Stream file, string? tempFolder)
{
    /// <inheritdoc cref="Unpacker"/>
    public Stream? Unpack(Stream packed, ReadOnlySpan<byte> start, out string? entryName)
    {
        entryName = null;
        return Packings.Of(start) switch
        {
            Packings.Bzip2 => Members(Packings.Bzip2, packed, bytes => new BZip2InputStream(bytes) { IsStreamOwner = false }),
            Packings.Xz => Members(Packings.Xz, packed, bytes => new UnpackedStream(Packings.Xz, XzBlocks.Read(bytes))),
            Packings.Zstd => Members(Packings.Zstd, packed, bytes => new ZstdFrame(bytes)),
            Packings.Zip => new Archive(Packings.Zip, tempFolder).OpenGraph(
                ZipEntries.Read(IsFile(start) ? file : null, packed, tempFolder),
                out entryName
            ),
            Packings.Tar => new Archive(Packings.Tar, tempFolder).OpenGraph(TarEntries.Read(packed), out entryName),
            _ => null,
        };
    }

    /// <summary>Parallel compressors write many members in a row, and a decoder stops after one.</summary>
    private static UnpackedStream Members(string packing, Stream packed, Func<LookaheadStream, Stream> decode)
    {
        return new UnpackedStream(packing, All());

        IEnumerable<Stream> All()
        {
            for (var bytes = new LookaheadStream(packed); Packings.HasMember(bytes, packing);)
            {
                using Stream member = decode(bytes);
                yield return member;
            }
        }
    }

    /// <summary>Whether the bytes are those of the input itself, and not of a layer within it.</summary>
    private bool IsFile(ReadOnlySpan<byte> start)
    {
        byte[] own = new byte[start.Length];
        return file is FileStream { CanSeek: true } stream
            && RandomAccess.Read(stream.SafeFileHandle, own, 0) == own.Length
            && start.SequenceEqual(own);
    }
}
