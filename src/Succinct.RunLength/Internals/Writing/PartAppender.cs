using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Appends full parts to a log's files. Those grow with the log, so that there are few and none is much of it.</summary>
/// <param name="folder">The log's folder.</param>
/// <param name="files">Opens them.</param>
/// <param name="id">The log's own number.</param>
/// <param name="entries">The files so far.</param>
/// <param name="mostFileBytes">A file of this size takes no further part.</param>
internal sealed class PartAppender(IFolder folder, LogFiles files, uint id, FileEntry[] entries, long mostFileBytes)
{
    private const int LeastCapacity = 8;
    private const int OriginTag = 2;
    private const int SchemaTag = 4;

    private readonly HashSet<LogFile> _unsynced = [];
    private DirectoryWriter? _directories;
    private bool _isTrimmed;

    public List<FileEntry> Entries { get; } = [.. entries];

    /// <summary>Whether parts were appended since the last <see cref="TakeSync"/>.</summary>
    public bool HasNewParts { get; private set; }

    /// <summary>The log's number and the fields, from the start of a file of parts, unless that is damaged.</summary>
    public static (uint Id, Schema Schema)? TryReadHeader(ReadOnlySpan<byte> bytes, string path)
    {
        if (
            bytes.Length < Envelope.HeaderBytes
            || FrameReader.TryRead(bytes[Envelope.HeaderBytes..], HeaderSalt, Envelope.HeaderBytes, out _)
                is not FrameReader frame
        )
        {
            return null;
        }

        frame.Path = path;
        ILookup<long, FrameReader> items = frame.ReadItems(SchemaTag);
        return (
            (uint)items.Item(OriginTag, frame).ReadNumber(0, uint.MaxValue, "the log's number"),
            SchemaFormat.Read(items.Item(SchemaTag, frame))
        );
    }

    private static uint HeaderSalt => Envelope.FirstSalt(Envelope.BaseVersion, SavedKind.LogParts);

    /// <summary>At most by how many bytes a part makes the files grow, if it starts a new one.</summary>
    public long GrowthFor(EncodedPart part) =>
        HeaderOf(part, NextCapacity()).Length
        + (16L * NextCapacity())
        + part.Bytes.Count
        + 64
        + part.Schema.Fields.Sum(field => field.Kind == FieldKind.String ? 1300 : 200);

    /// <summary>An appender for the same log that has no files yet.</summary>
    public PartAppender CreateEmpty() => new(folder, files, id, [], mostFileBytes);

    /// <param name="part">The part.</param>
    /// <param name="endRun">The runs up to its end, or -1.</param>
    public void Append(EncodedPart part, long endRun)
    {
        TrimLastFile();

        // An entry changes only once its part is written, so that a log that has failed can still be read.
        if (Entries is [.., FileEntry last] && Takes(last, part))
        {
            _directories ??= Resume(last);
            Entries[^1] = Write(last, _directories, part, endRun);
        }
        else
        {
            _directories = new DirectoryWriter(part.Schema, id, count: 0);
            Entries.Add(Write(Create(part, NextCapacity(), FileMode.Create, offset: 0), _directories, part, endRun));
        }

        _unsynced.Add(files.FileOf(Entries[^1]));
        HasNewParts = true;
    }

    /// <summary>Writes and syncs one part and its index at an offset of the file that exists under its name.</summary>
    /// <returns>An entry for just that part, which is not on the list.</returns>
    public FileEntry WriteAlone(EncodedPart part, long offset)
    {
        FileEntry entry = Create(part, capacity: 1, FileMode.Open, offset);
        entry = Write(entry, new DirectoryWriter(part.Schema, id, count: 0), part, endRun: -1);
        files.FileOf(entry).Sync(isDataOnly: false);
        return entry;
    }

    /// <summary>Lists files that are on the disk in the place of one with the same elements.</summary>
    public void Replace(FileEntry entry, IEnumerable<FileEntry> others)
    {
        int number = Entries.IndexOf(entry);
        Entries.RemoveAt(number);
        Entries.InsertRange(number, others);
        _directories = null;
    }

    /// <summary>
    /// Drops what an earlier opening wrote to the last file and never flushed. Other elements get those positions now, and a
    /// repair without the manifest could not tell.
    /// </summary>
    public void TrimLastFile()
    {
        if (!_isTrimmed && Entries is [.., FileEntry last])
        {
            Trim(last, files.FileOf(last).Length);
        }

        _isTrimmed = true;
    }

    /// <summary>Drops all bytes that the list of files does not count.</summary>
    public void TrimAllFiles()
    {
        Dictionary<string, long> lengths = folder.List();
        Entries.ForEach(entry => Trim(entry, lengths[entry.Name]));
    }

    /// <summary>What puts the parts so far on the disk, with their files' names. Appends may go on while it runs.</summary>
    public Action TakeSync()
    {
        LogFile[] unsynced = [.. _unsynced];
        _unsynced.Clear();
        HasNewParts = false;
        return () =>
        {
            Array.ForEach(unsynced, file => file.Sync(isDataOnly: false));
            if (unsynced.Length > 0)
            {
                folder.Sync();
            }
        };
    }

    /// <summary>Takes the first file off the list. It is the caller's to close.</summary>
    public LogFile RemoveFirst()
    {
        LogFile file = files.Take(Entries[0]);
        _unsynced.Remove(file);
        Entries.RemoveAt(0);
        return file;
    }

    private int NextCapacity() =>
        (int)
            Math.Clamp(
                Math.Min(Entries.Sum(entry => (long)entry.Count) / 4, mostFileBytes / 128),
                LeastCapacity,
                FileEntry.MostCapacity
            );

    private byte[] HeaderOf(EncodedPart part, int capacity)
    {
        var writer = new FrameWriter();
        writer.WriteItem(OriginTag, own => Array.ForEach([id, part.Start, capacity], own.WriteNumber));
        writer.WriteItem(SchemaTag, own => SchemaFormat.Write(own, part.Schema));
        return
        [
            .. Envelope.HeaderOf(SavedKind.LogParts, part.Schema.Version),
            .. writer.EndFrame(HeaderSalt, Envelope.HeaderBytes, out _).AsSpan(),
        ];
    }

    /// <remarks>An element that is too large for the cap gets a file of its own.</remarks>
    private bool Takes(FileEntry file, EncodedPart part) =>
        file.Version == part.Schema.Version
        && file.Count < file.Capacity
        && file.End.Offset < mostFileBytes
        && part.Bytes.Count <= mostFileBytes
        && file.Schema.Equals(part.Schema);

    private void Trim(FileEntry entry, long length)
    {
        if (length > entry.End.Offset)
        {
            files.FileOf(entry).Length = entry.End.Offset;
            files.FileOf(entry).Sync(isDataOnly: false);
        }
    }

    private FileEntry Create(EncodedPart part, int capacity, FileMode mode, long offset)
    {
        byte[] header = HeaderOf(part, capacity);
        var start = new Border(part.Start, offset + header.Length + (16L * capacity), part.FirstRun);
        var entry = new FileEntry(part.Schema.Version, part.Schema, capacity, 0, start, start);
        files.FileOf(entry with { End = start with { Position = part.End } }).Open(mode).Write(header, offset);
        return entry;
    }

    private FileEntry Write(FileEntry entry, DirectoryWriter directories, EncodedPart part, long endRun)
    {
        LogFile file = files.FileOf(entry);
        bool fillsFile = entry.Count + 1 == entry.Capacity || entry.End.Offset + part.Bytes.Count >= mostFileBytes;
        ArraySegment<byte> directory = directories.Write(part, fillsFile);
        var end = new Border(part.End, entry.End.Offset + directory.Count + part.Bytes.Count, endRun);
        Span<byte> indexEntry = stackalloc byte[entry.Index.EntryBytes];
        entry.Index.Write(indexEntry, end);
        file.Write(directory, entry.End.Offset);
        file.Write(part.Bytes, entry.End.Offset + directory.Count);
        file.Write(indexEntry, entry.Index.Offset + (entry.Count * indexEntry.Length));
        return entry with { Count = entry.Count + 1, End = end };
    }

    /// <summary>Goes on with the statistics of the last group of a file that is there already.</summary>
    private DirectoryWriter Resume(FileEntry entry)
    {
        FilledFile filled = files.Fill(entry);
        int first = entry.Count - (entry.Count % PartDirectory.GroupSize);
        try
        {
            var directories = new DirectoryWriter(entry.Schema, id, first);
            for (int number = first; number < entry.Count; number++)
            {
                Part part = filled[number];
                directories.Include(
                    part.Start.Position,
                    [.. entry.Schema.Fields.Select((_, field) => filled.File.StatisticsOf(part, field))]
                );
            }

            return directories;
        }
        catch (InvalidDataException)
        {
            // Damage to old parts must not stop the appends. This group gets no statistics.
            return new DirectoryWriter(entry.Schema, id, entry.Count);
        }
    }
}
