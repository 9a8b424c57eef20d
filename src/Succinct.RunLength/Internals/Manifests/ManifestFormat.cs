using System.Buffers.Binary;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Manifests;

/// <summary>The file with a log's manifest and its journal, from version 4 on. docs/log.md specifies it.</summary>
/// <remarks>
/// <code>
/// | header | manifest | record | mark | record | mark | ... room ... | the manifest again | its size (4) |
/// </code>
/// </remarks>
internal static class ManifestFormat
{
    private const int LogTag = 2;
    private const int SchemaTag = 4;
    private const int FileTag = 6;
    private const int HistoryTag = 7;
    private const int ArrivalsTag = 9;

    /// <summary>It is the same in every version, so that a manifest can be read without the header before it.</summary>
    private static uint FirstSalt => Envelope.FirstSalt(Envelope.BaseVersion, SavedKind.RunLengthLog);

    /// <param name="manifest">The manifest.</param>
    /// <param name="journalBytes">The room for all records and marks.</param>
    /// <param name="salt">Its checksum, which differs from that of any earlier one.</param>
    public static byte[] ToBytes(Manifest manifest, int journalBytes, out uint salt)
    {
        List<Schema> schemas = [.. manifest.Files.Select(file => file.Schema).Prepend(manifest.Schema).Distinct()];
        var writer = new FrameWriter();
        WriteNumbers(
            LogTag,
            Random.Shared.NextInt64(),
            manifest.Id,
            journalBytes,
            manifest.FirstPosition,
            manifest.TailRun + 1,
            manifest.SafeEnd,
            manifest.RemovedCount
        );
        schemas.ForEach(schema => writer.WriteItem(SchemaTag, own => SchemaFormat.Write(own, schema)));
        foreach ((int version, Schema schema, int capacity, int count, Border start, Border end) in manifest.Files)
        {
            WriteNumbers(
                FileTag,
                version,
                schemas.IndexOf(schema),
                capacity,
                count,
                start.Offset,
                end.Offset,
                end.Position - start.Position,
                start.Run + 1,
                end.Run + 1
            );
        }

        writer.WriteItem(HistoryTag, manifest.History.Write);
        if (manifest.Arrivals is not null)
        {
            writer.WriteItem(ArrivalsTag, manifest.Arrivals.Write);
        }

        return writer.EndFrame(FirstSalt, Envelope.HeaderBytes, out salt).ToArray();

        void WriteNumbers(int tag, params long[] numbers) =>
            writer.WriteItem(tag, own => Array.ForEach(numbers, own.WriteNumber));
    }

    public static void WriteRecord(FrameWriter writer, JournalRecord record)
    {
        writer.WriteNumber(record.RemovedCount);
        if (record.Part is EncodedPart part)
        {
            writer.WriteNumber(part.Start);
            writer.WriteNumber(part.Length);
            for (int field = 0; field < part.ChunkEnds.Length; field++)
            {
                writer.WriteNumber(part.Chunk(field).Count);
            }

            writer.WriteBytes(part.Bytes[..part.ChunkEnds[^1]]);
        }
    }

    /// <summary>Reads the manifest and every whole record.</summary>
    public static LogContents Read(byte[] bytes, string path)
    {
        LogContents empty = TryReadManifest(bytes, path, isCopy: false)
            ?? throw Envelope.Damaged(Envelope.HeaderBytes, "the manifest's checksum is wrong", path);
        if (bytes.Length < empty.Limit + (long)empty.NextOffset - Envelope.HeaderBytes + sizeof(int))
        {
            throw Envelope.Damaged(bytes.Length, "the file is truncated", path);
        }

        ReadOnlySpan<byte> journal = bytes.AsSpan(0, empty.Limit);
        List<JournalRecord> records = [];
        int markedCount = 0;
        int last = 0;
        int next = empty.NextOffset;
        long end = empty.Manifest.TailStart;
        while (TryReadRecord(journal, next, empty, path, out int size) is JournalRecord record)
        {
            if ((record.Part?.Start ?? end) != end || record.RemovedCount > (end = record.Part?.End ?? end))
            {
                throw Envelope.Damaged(next, "a record does not follow the one before", path);
            }

            records.Add(record);
            markedCount = Marks.IsAt(journal, next + size, empty.Salt, Marks.Flushed) ? records.Count : markedCount;
            (last, next) = (next, next + size + Marks.Size);
        }

        if (records.Count == 0 || Marks.Find(journal, next, empty.Salt) >= 0)
        {
            throw Envelope.Damaged(next, "a flushed record's checksum is wrong", path);
        }

        return records[0].RemovedCount >= empty.Manifest.FirstPosition && empty.Manifest.SafeEnd <= end
            ? empty with
            {
                Records = [.. records],
                MarkedCount = markedCount,
                LastOffset = last,
                NextOffset = next,
            }
            : throw Envelope.Damaged(Envelope.HeaderBytes, "elements are missing before the first file", path);
    }

    /// <summary>Reads the manifest or its copy, with no records, unless its checksum is wrong.</summary>
    public static LogContents? TryReadManifest(byte[] bytes, string path, bool isCopy)
    {
        long offset =
            !isCopy || bytes.Length < 4
                ? Envelope.HeaderBytes
                : bytes.Length - 4L - BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4));
        if (
            offset < 0
            || offset > bytes.Length
            || FrameReader.TryRead(bytes.AsSpan((int)offset), FirstSalt, Envelope.HeaderBytes, out int size)
                is not FrameReader frame
        )
        {
            return null;
        }

        frame.Path = path;
        ILookup<long, FrameReader> items = frame.ReadItems(FileTag);
        FrameReader log = items.Item(LogTag, frame);
        log.ReadNumber(0, long.MaxValue, "the checkpoint's number");
        uint id = (uint)log.ReadNumber(0, uint.MaxValue, "the log's number");
        int start = Envelope.HeaderBytes + size;
        int limit = start + (int)log.ReadNumber(0, int.MaxValue - start, "the journal's size");
        long position = log.ReadNumber(0, long.MaxValue, "the first position");
        Schema[] schemas =
        [
            SchemaFormat.Read(items.Item(SchemaTag, frame)),
            .. items[SchemaTag].Skip(1).Select(SchemaFormat.Read),
        ];
        FileEntry[] files = [.. items[FileTag].Select(file => ReadFile(file, schemas, ref position))];
        long run = log.ReadNumber(0, Math.Max(position, position + 1), "the runs in the files") - 1;
        var manifest = new Manifest(
            id,
            schemas[0],
            files,
            position,
            run,
            log.ReadNumber(0, long.MaxValue, "the flushed elements"),
            log.ReadNumber(0, long.MaxValue, "the removed elements")
        )
        {
            StoredHistory = items[HistoryTag].Select(History.Read).FirstOrDefault(),
            Arrivals = items[ArrivalsTag].Select(Arrivals.Read).FirstOrDefault(),
        };
        return new LogContents(manifest.Version, manifest, [], 0)
        {
            Salt = frame.Checksum,
            NextOffset = start,
            JournalBytes = limit - start,
            Limit = limit,
        };
    }

    /// <summary>Reads the record at an offset, unless its checksum is wrong or there is no room for its mark.</summary>
    public static JournalRecord? TryReadRecord(ReadOnlySpan<byte> journal, int offset, LogContents log, string path, out int size)
    {
        size = 0;
        if (
            offset > journal.Length - Marks.Size
            || FrameReader.TryRead(journal[offset..^Marks.Size], log.Salt, offset, out size) is not FrameReader frame
        )
        {
            return null;
        }

        frame.Path = path;
        long removed = frame.ReadNumber(0, long.MaxValue, "the count of removed elements");
        if (frame.Rest.IsEmpty)
        {
            return new JournalRecord(removed, null);
        }

        long start = frame.ReadNumber(0, long.MaxValue, "the start of a record");
        long length = frame.ReadNumber(1, long.MaxValue - start, "the length of a record");
        int[] ends = new int[log.Manifest.Schema.Fields.Length];
        for (int field = 0, end = 0; field < ends.Length; field++)
        {
            ends[field] = end += (int)frame.ReadNumber(1, frame.Rest.Length - end, "the length of a chunk");
        }

        return ends[^1] == frame.Rest.Length
            ? new JournalRecord(
                removed,
                new EncodedPart(log.Manifest.Schema, start, length, frame.Remainder, ends) { Place = (path, offset) }
            )
            : throw frame.Damaged("the chunks do not fill their record");
    }

    private static FileEntry ReadFile(FrameReader frame, Schema[] schemas, ref long position)
    {
        int version = (int)frame.ReadNumber(3, byte.MaxValue, "a file's version");
        if (version > Envelope.NewestVersion)
        {
            throw ValueFormat.NeedsNewer(frame, $"a file of version {version}");
        }

        Schema schema = schemas[frame.ReadNumber(0, schemas.Length - 1, "a file's schema")];
        int capacity = (int)frame.ReadNumber(1, FileEntry.MostCapacity, "a file's capacity");
        int count = (int)frame.ReadNumber(1, capacity, "a file's parts");
        long offset = frame.ReadNumber(16L * capacity, long.MaxValue, "a file's first part");
        long end = frame.ReadNumber(offset, long.MaxValue, "a file's length");
        long start = position;
        position += frame.ReadNumber(count, long.MaxValue - position, "a file's elements");
        bool hasOwnFields = Envelope.IsLegacy(version)
            ? !schema.IsRecord && schema.Fields[0].Kind is FieldKind.Bytes or FieldKind.String
            : version == schema.Version;
        return !hasOwnFields
            ? throw frame.Damaged($"a file of version {version} has fields of another")
            : new FileEntry(version, schema, capacity, count, new(start, offset, ReadRun()), new(position, end, ReadRun()));

        long ReadRun() => frame.ReadNumber(0, long.MaxValue, "a file's runs") - 1;
    }
}
