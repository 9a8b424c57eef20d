using SharpCompress.Archives.Zip;
using SharpCompress.Common;
using SharpCompress.Readers;

namespace StreamCpi.Input;

/// <summary>The files of a zip archive, by its central directory, which alone is sure to give their sizes.</summary>
internal static class ZipEntries
{
    /// <summary>Names the last file of a split archive, which starts in the middle of some data. Its end tells.</summary>
    public static void RequireOneVolume(Stream input)
    {
        byte[] end = new byte[22];
        if (
            input is FileStream { CanSeek: true } file
            && file.Length >= end.Length
            && RandomAccess.Read(file.SafeFileHandle, end, file.Length - end.Length) == end.Length
            && end is [(byte)'P', (byte)'K', 5, 6, .., 0, 0]
            && BitConverter.ToUInt16(end, 4) is > 0 and < ushort.MaxValue
        )
        {
            throw Split();
        }
    }

    /// <param name="file">The archive as a file, or null if a copy has to be made.</param>
    /// <param name="packed">The archive from its first byte.</param>
    /// <param name="tempFolder">Where the copy goes.</param>
    public static IEnumerable<Archive.Entry> Read(Stream? file, Stream packed, string? tempFolder)
    {
        using Stream? copy = file is null ? UnpackedStream.CopyToFile(packed, tempFolder) : null;
        Stream archive = file ?? copy!;
        RequireOneVolume(archive);
        RequireDirectory(archive);
        archive.Position = 0;
        using var zip = ZipArchive.Open(archive, new ReaderOptions { LeaveStreamOpen = true });
        List<ZipArchiveEntry> entries = [.. zip.Entries.Where(entry => !entry.IsDirectory && entry.Key is not [.., '\\'])];
        if (entries.Exists(entry => entry.Key is "[Content_Types].xml" or "META-INF/manifest.xml"))
        {
            throw new NotSupportedException("this is a spreadsheet, which is not read. Save the sheet as CSV");
        }

        if (entries.Exists(entry => entry.Key?.EndsWith(".npy", StringComparison.Ordinal) == true) && entries.Count > 1)
        {
            entries = [entries.First(entry => entry.Key?.EndsWith(".npy", StringComparison.Ordinal) == true)];
        }

        foreach (ZipArchiveEntry entry in entries)
        {
            // Some of Windows' tools write its own separator.
            yield return new Archive.Entry(entry.Key?.Replace('\\', '/') ?? "", () => Open(entry));
        }
    }

    private static NotSupportedException Split() =>
        new("this is one file of a split or spanned zip archive, which is unsupported: join the files, or unpack it first");

    /// <summary>An archive that is marked as split is whole if it has its directory.</summary>
    private static void RequireDirectory(Stream archive)
    {
        byte[] bytes = new byte[Math.Min(archive.Length, 1 << 17)];
        archive.Position = 0;
        archive.ReadExactly(bytes, 0, 4);
        if (bytes is [_, _, 7, 8, ..])
        {
            archive.Position = archive.Length - bytes.Length;
            archive.ReadExactly(bytes);
            _ = bytes.AsSpan().IndexOf("PK\u0005\u0006"u8) >= 0 ? 0 : throw Split();
        }
    }

    private static CheckedStream Open(ZipArchiveEntry entry) =>
        entry.IsEncrypted || entry.CompressionType == CompressionType.Unknown
            ? throw new NotSupportedException(
                $"the zip entry '{entry.Key}' is {(entry.IsEncrypted ? "encrypted" : "packed by a rare method")}, "
                    + "which is unsupported: unpack it first"
            )
            : new CheckedStream(entry.OpenEntryStream(), new Crc(32), () => BitConverter.GetBytes((uint)entry.Crc));
}
