using SharpCompress.Archives.Zip;
using SharpCompress.Common;
using SharpCompress.Readers;

namespace StreamCpi.Input;

/// <summary>The files of a zip archive, by its central directory, which alone is sure to give their sizes.</summary>
internal static class ZipEntries
{
    /// <param name="file">The archive as a file, or null if a copy has to be made.</param>
    /// <param name="packed">The archive from its first byte.</param>
    /// <param name="tempFolder">Where the copy goes.</param>
    public static IEnumerable<Archive.Entry> Read(Stream? file, Stream packed, string? tempFolder)
    {
        using Stream? copy = file is null ? TempFile.CopyOf(packed, tempFolder) : null;
        (file ?? copy)!.Position = 0;
        using var zip = ZipArchive.Open(file ?? copy!, new ReaderOptions { LeaveStreamOpen = true });
        List<ZipArchiveEntry> entries = [.. zip.Entries.Where(entry => !entry.IsDirectory)];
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
            yield return new Archive.Entry(entry.Key ?? "", () => Open(entry));
        }
    }

    private static CheckedStream Open(ZipArchiveEntry entry) =>
        entry.IsEncrypted || entry.CompressionType == CompressionType.Unknown
            ? throw new NotSupportedException(
                $"the zip entry '{entry.Key}' is {(entry.IsEncrypted ? "encrypted" : "packed by a rare method")}, "
                    + "which is unsupported: unpack it first"
            )
            : new CheckedStream(entry.OpenEntryStream(), 32) { Agrees = checksum => checksum == (uint)entry.Crc };
}
