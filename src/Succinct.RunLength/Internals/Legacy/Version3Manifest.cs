using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>Reads the manifest and the journal of a log of version 3. Its records come out in the newest format.</summary>
internal static class Version3Manifest
{
    public const int Version = 3;

    /// <param name="bytes">The file.</param>
    /// <param name="path">The name for errors.</param>
    /// <param name="onDamage">Is told of damage to the journal, which then ends there. Without it, damage throws.</param>
    public static LogContents Read(byte[] bytes, string path, Action<InvalidDataException>? onDamage = null)
    {
        int next = Envelope.HeaderBytes;
        FrameReader first = FrameReader.TryRead(
            bytes.AsSpan(next),
            Envelope.FirstSalt(Version, SavedKind.RunLengthLog),
            next,
            out int size
        ) ?? throw Envelope.Damaged(next, "the checkpoint's checksum is wrong", path);
        first.Path = path;
        Manifest manifest = ReadManifest(first);
        using var encoder = new PartEncoder(manifest.Schema);
        (List<JournalRecord> records, int markedCount, long end) = ([], 0, manifest.TailStart);
        for (next += size; ; next += size)
        {
            if (Marks.IsAt(bytes, next, first.Checksum, Marks.Flushed))
            {
                (size, markedCount) = (Marks.Size, records.Count);
            }
            else if (FrameReader.TryRead(bytes.AsSpan(next), first.Checksum, next, out size) is FrameReader record)
            {
                record.Path = path;
                EncodedPart? part =
                    record.ReadNumber(0, 1, "a record's kind") == 0
                        ? null
                        : encoder
                            .Encode((_, batch) => LegacyRuns.Read(record, Version, manifest.Schema, end, RunBatch.MaxRuns, batch))
                            .Detach();
                end = part?.End ?? end;
                records.Add(new JournalRecord(record.ReadNumber(0, end, "the count of removed elements"), part));
                record.Finish();
            }
            else
            {
                break;
            }
        }

        string? cause =
            markedCount == 0 || Marks.Find(bytes, next, first.Checksum) >= 0 ? "a flushed record's checksum is wrong"
            : !Marks.IsAt(bytes, bytes.Length - Marks.Size, first.Checksum, "\0end"u8) ? "the file does not end as it should"
            : records.Take(markedCount).Max(record => record.RemovedCount) < manifest.FirstPosition
                ? "elements are missing before the first file"
            : null;
        if (cause is not null)
        {
            (onDamage ?? (damage => throw damage))(Envelope.Damaged(next, cause, path));
        }

        return new LogContents(Version, manifest, [.. records], markedCount)
        {
            Salt = first.Checksum,
            NextOffset = next,
            JournalBytes = bytes.Length,
        };
    }

    private static Manifest ReadManifest(FrameReader frame)
    {
        Schema schema = LegacySchema.Read(frame);
        uint id = (uint)frame.ReadNumber(0, uint.MaxValue, "the log's number");
        long position = frame.ReadNumber(0, long.MaxValue, "the first position");
        long run = frame.ReadNumber(0, position, "the first run");
        var files = new FileEntry[frame.ReadNumber(0, frame.Rest.Length, "the number of files")];
        for (int number = 0; number < files.Length; number++)
        {
            int capacity = (int)frame.ReadNumber(1, FileEntry.MostCapacity, "a file's capacity");
            int count = (int)frame.ReadNumber(1, capacity, "a file's parts");
            var start = new Border(position, (long)IndexEntry.Size * capacity, run);
            position +=
                frame.ReadNumber(position, long.MaxValue, "a file's end") - position is var length && length >= count
                    ? length
                    : throw frame.Damaged("a file is empty");
            run = frame.ReadNumber(run, position, "a file's last run");
            files[number] = new(
                Version,
                schema,
                capacity,
                count,
                start,
                new(position, frame.ReadNumber(start.Offset, long.MaxValue, "a file's length"), run)
            );
            frame.ReadNumber(0, uint.MaxValue, "a checksum");
        }

        frame.Finish();
        return new Manifest(id, schema, files, position, run, SafeEnd: position, RemovedCount: 0);
    }
}
