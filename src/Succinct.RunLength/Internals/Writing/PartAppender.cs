using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Log;

/// <summary>Appends full parts to a log's files. Those grow with the log, so that there are few and none is much of it.</summary>
/// <param name="folder">The log's folder.</param>
/// <param name="files">Opens them.</param>
/// <param name="manifest">The files so far.</param>
/// <param name="mostFileBytes">A file of this size takes no further part.</param>
internal sealed class PartAppender(IFolder folder, LogFiles files, Manifest manifest, long mostFileBytes)
{
    private const int LeastCapacity = 8;
    private const int OriginTag = 2;
    private const int SchemaTag = 4;

    private readonly uint _id = manifest.Id;
    private readonly HashSet<LogFile> _unsynced = [];
    private DirectoryWriter? _directories;

    public List<FileEntry> Entries { get; } = [.. manifest.Files];

    /// <summary>Whether parts were appended since the last <see cref="TakeSync"/>.</summary>
    public bool HasNewParts { get; private set; }

    /// <summary>The log's number and the fields, from the start of a file of parts, unless that is damaged.</summary>
    public static (uint Id, Schema Schema)? TryReadHeader(ReadOnlySpan<byte> bytes, string path)
    {
        if (
            bytes.Length < Envelope.HeaderBytes
            || PartReader.TryRead(bytes[Envelope.HeaderBytes..], HeaderSalt, Envelope.HeaderBytes, out _) is not PartReader part
        )
        {
            return null;
        }

        part.Path = path;
        ILookup<long, PartReader> items = part.ReadItems(SchemaTag);
        return (
            (uint)items.Item(OriginTag, part).ReadNumber(0, uint.MaxValue, "the log's number"),
            SchemaFormat.Read(items.Item(SchemaTag, part))
        );
    }

    private static uint HeaderSalt => Envelope.FirstSalt(Envelope.Version, SavedKind.LogParts);

    /// <summary>At most by how many bytes a part makes the files grow, if it starts a new one.</summary>
    public long GrowthFor(EncodedPart part) =>
        HeaderOf(part, NextCapacity()).Length
        + (16L * NextCapacity())
        + part.Bytes.Count
        + 64
        + part.Schema.Fields.Sum(field => field.Kind == FieldKind.String ? 1300 : 200);

    /// <param name="part">The part.</param>
    /// <param name="endRun">The runs up to its end, or -1.</param>
    public void Append(EncodedPart part, long endRun)
    {
        if (
            Entries is not [.., { Version: Envelope.Version } last]
            || last.Count == last.Capacity
            || last.End.Offset >= mostFileBytes
            || !last.Schema.Equals(part.Schema)
        )
        {
            last = Create(part);
        }
        else
        {
            _directories ??= Resume(last);
            Entries.RemoveAt(Entries.Count - 1);
        }

        LogFile file = files.FileOf(last);
        ArraySegment<byte> directory = _directories!.Write(part);
        var end = new Border(part.End, last.End.Offset + directory.Count + part.Bytes.Count, endRun);
        Span<byte> entry = stackalloc byte[last.Index.EntryBytes];
        last.Index.Write(entry, end);
        try
        {
            file.Write(directory, last.End.Offset);
            file.Write(part.Bytes, last.End.Offset + directory.Count);
            file.Write(entry, last.Index.Offset + (last.Count * entry.Length));
            last = last with { Count = last.Count + 1, End = end };
            _unsynced.Add(file);
            HasNewParts = true;
        }
        finally
        {
            // A log that has failed can still be read.
            Entries.AddRange(last.Count > 0 ? [last] : []);
        }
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
        var writer = new PartWriter();
        writer.WriteItem(OriginTag, own => Array.ForEach([_id, part.Start, capacity], own.WriteNumber));
        writer.WriteItem(SchemaTag, own => SchemaFormat.Write(own, part.Schema));
        return [.. Envelope.HeaderOf(SavedKind.LogParts), .. writer.EndPart(HeaderSalt, Envelope.HeaderBytes, out _).AsSpan()];
    }

    private FileEntry Create(EncodedPart part)
    {
        int capacity = NextCapacity();
        byte[] header = HeaderOf(part, capacity);
        var start = new Border(part.Start, header.Length + (16L * capacity), part.FirstRun);
        var entry = new FileEntry(Envelope.Version, part.Schema, capacity, 0, start, start);
        files.FileOf(entry with { End = start with { Position = part.End } }).Open(FileMode.Create).Write(header, 0);
        _directories = new DirectoryWriter(part.Schema, _id, count: 0);
        return entry;
    }

    /// <summary>
    /// Goes on with a file of an earlier run: with the statistics of its last group, and without what no flush covered.
    /// </summary>
    private DirectoryWriter Resume(FileEntry entry)
    {
        FilledFile filled = files.Fill(entry);
        int first = entry.Count - (entry.Count % PartDirectory.GroupSize);
        try
        {
            var directories = new DirectoryWriter(entry.Schema, _id, first);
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
            return new DirectoryWriter(entry.Schema, _id, entry.Count);
        }
        finally
        {
            files.FileOf(entry).Length = entry.End.Offset;
        }
    }
}
