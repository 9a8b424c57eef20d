using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Writing;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>What can be told of a log's manifest and journal, however they are damaged.</summary>
/// <param name="Manifest">The manifest, or one that is made up of what the files say.</param>
/// <param name="Records">The journal's records that are whole.</param>
/// <param name="LacksEnd">Whether flushes may be lost after the last of them.</param>
internal sealed record LogRemains(Manifest Manifest, JournalRecord[] Records, bool LacksEnd)
{
    /// <summary>Headers are far shorter.</summary>
    private const int MostHeaderBytes = 1 << 20;

    /// <summary>Whether the manifest is made up, so that nobody knows where the log started.</summary>
    public bool LacksManifest { get; private init; }

    /// <summary>The files whose fields or positions only the lost manifest knew.</summary>
    public string[] UnreadableFiles { get; private init; } = [];

    /// <summary>Reads a log that does not open, or returns null if nothing tells its fields.</summary>
    public static LogRemains? Of(IFolder folder) => OfManifest(folder) ?? OfFiles(folder);

    /// <summary>The manifest or its copy, and every record whose checksum holds, wherever it lies.</summary>
    private static LogRemains? OfManifest(IFolder folder)
    {
        string path = ManifestFile.PathIn(folder);
        using TolerantFile? file = TryOpen(folder, Manifest.Name);
        if (file is null || file.Length < Envelope.HeaderBytes)
        {
            return null;
        }

        byte[] bytes = ManifestFile.ReadBytes(folder, file);
        LogContents? log = ManifestFormat.TryReadManifest(bytes, path, isCopy: false)
            ?? ManifestFormat.TryReadManifest(bytes, path, isCopy: true);
        if (log is null)
        {
            return OfVersion3(bytes, path, lacksEnd: file.HasFailedWithin(0, bytes.Length));
        }

        List<JournalRecord> records = [];
        int after = log.NextOffset;
        ReadOnlySpan<byte> journal = bytes.AsSpan(0, Math.Min(bytes.Length, log.Limit));
        for (int offset = after; offset < journal.Length; offset++)
        {
            if (journal[offset] != 0 && ManifestFormat.TryReadRecord(journal, offset, log, path, out int size) is { } record)
            {
                records.Add(record);
                after = offset + size + Marks.Size;
                offset = after - 1;
            }
        }

        // A further record would start right after the last. Its mark may be lost with it.
        bool mayGoOn = after < journal.Length && (journal[after] != 0 || file.HasFailedWithin(after, after + 1));
        bool lacksEnd = records.Count == 0 || bytes.Length < log.Limit || mayGoOn || Marks.Find(journal, after, log.Salt) >= 0;
        return new LogRemains(log.Manifest, [.. records], lacksEnd);
    }

    private static LogRemains? OfVersion3(byte[] bytes, string path, bool lacksEnd)
    {
        if (!bytes.AsSpan().StartsWith(Envelope.Magic) || bytes[Envelope.Magic.Length] != Version3Manifest.Version)
        {
            return null;
        }

        try
        {
            LogContents old = Version3Manifest.Read(bytes, path, onDamage: _ => lacksEnd = true);
            return new LogRemains(old.Manifest, old.Records, lacksEnd);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Without a manifest, the files say what they are. What was removed is not known, and the journal is lost.</summary>
    private static LogRemains? OfFiles(IFolder folder)
    {
        string[] all = [.. folder.Names().Where(FileEntry.IsName).Order(StringComparer.Ordinal)];
        string[] names = Array.FindAll(all, name => !Envelope.IsLegacy(FileEntry.VersionIn(name)));
        (uint Id, Schema Schema)?[] headers = Array.ConvertAll(names, name => HeaderOf(folder, name));
        if (Array.FindLast(headers, header => header is not null) is not (uint id, Schema schema))
        {
            return null;
        }

        long[] starts = [.. names.Select(name => Convert.ToInt64(name[..16], 16) & long.MaxValue), long.MaxValue];
        FileEntry[] files =
        [
            .. headers.Select(
                (header, number) =>
                    new FileEntry(
                        FileEntry.VersionIn(names[number]),
                        header?.Schema ?? schema,
                        Capacity: 0,
                        Count: 0,
                        new Border(starts[number], 0),
                        new Border(starts[number + 1], long.MaxValue)
                    )
            ),
        ];
        return new LogRemains(new Manifest(id, schema, files, starts[^2] + 1, -1, 0, 0), [], LacksEnd: true)
        {
            LacksManifest = true,
            UnreadableFiles = [.. all.Except(names.Where((_, number) => headers[number] is not null))],
        };
    }

    private static (uint Id, Schema Schema)? HeaderOf(IFolder folder, string name)
    {
        using TolerantFile? file = TryOpen(folder, name);
        if (file is null)
        {
            return null;
        }

        byte[] bytes = new byte[Math.Min(file.Length, MostHeaderBytes)];
        return PartAppender.TryReadHeader(bytes.AsSpan(0, file.Read(bytes, 0)), Path.Join(folder.Path, name));
    }

    private static TolerantFile? TryOpen(IFolder folder, string name)
    {
        try
        {
            return new TolerantFile(folder.Open(name, FileMode.Open, FileAccess.Read), Path.Join(folder.Path, name));
        }
        catch (IOException)
        {
            return null;
        }
    }
}
