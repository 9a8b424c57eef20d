using System.Buffers.Binary;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Log;

/// <summary>
/// The file that says what a log holds: a checkpoint, and a journal of the flushes since. docs/log.md specifies it.
/// </summary>
/// <remarks>
/// A flush syncs its records once, and only then writes a mark after them. So a record that is broken and has a mark anywhere
/// after it was damaged, and one without was torn by a crash.
/// </remarks>
internal sealed class LogHead(IFolder folder) : IDisposable
{
    public const string Name = "succinct.head";
    public const string DraftName = "succinct.head.new";
    public const int Version = 3;

    /// <summary>More would take fewer checkpoints, and make each opening slower.</summary>
    private const int JournalBytes = 1 << 16;
    private const int MarkBytes = 8;

    private IFile? _file;
    private uint _seal;
    private long _end;
    private long _limit;

    /// <summary>Whether anything follows the checkpoint.</summary>
    public bool HasJournal { get; private set; }

    private static ReadOnlySpan<byte> Flushed => "\0ok\0"u8;

    private static ReadOnlySpan<byte> Last => "\0end"u8;

    public static InvalidDataException Damaged(IFolder folder, string name, long offset, string cause) =>
        new($"The log is damaged in '{Path.Join(folder.Path, name)}' at byte {offset}: {cause.TrimEnd('.')}.");

    /// <summary>Reads the checkpoint's first part, and then every whole record. It changes nothing.</summary>
    public List<PartReader> Read()
    {
        using IFile file = folder.Open(Name, FileMode.Open, FileAccess.ReadWrite);
        byte[] bytes = file.Length is >= JournalBytes and <= int.MaxValue - 99
            ? new byte[file.Length]
            : throw Damaged(folder, Name, file.Length, "the file is truncated");
        file.Read(bytes, 0);
        int version;
        try
        {
            version = Envelope.ReadHeader(bytes, SavedKind.RunLengthLog);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException($"'{Path.Join(folder.Path, Name)}' cannot be read. {exception.Message}", exception);
        }

        int next = Envelope.HeaderBytes;
        List<PartReader> parts =
        [
            PartReader.TryRead(bytes.AsSpan(next), Envelope.FirstSeal(version, SavedKind.RunLengthLog), next, out int size)
                ?? throw Damaged(folder, Name, next, "the checkpoint's checksum is wrong"),
        ];
        _seal = parts[0].Checksum;
        int checkpointEnd = 0;
        for (next += size; ; next += size)
        {
            if (IsMark(bytes, next, Flushed))
            {
                size = MarkBytes;
                checkpointEnd = checkpointEnd == 0 ? next + size : checkpointEnd;
            }
            else if (PartReader.TryRead(bytes.AsSpan(next), _seal, next, out size) is PartReader record)
            {
                parts.Add(record);
            }
            else
            {
                break;
            }
        }

        HasJournal = next > checkpointEnd;
        return checkpointEnd == 0 || HasMarkFrom(bytes, next)
                ? throw Damaged(folder, Name, next, "a flushed record's checksum is wrong")
            : !IsMark(bytes, bytes.Length - MarkBytes, Last)
                ? throw Damaged(folder, Name, bytes.Length - MarkBytes, "the file does not end as it should")
            : parts;
    }

    /// <summary>Replaces the file by one with a new checkpoint and an empty journal.</summary>
    /// <param name="writer">Holds the checkpoint's first part.</param>
    /// <param name="records">Puts a record into the writer at each step.</param>
    public void Replace(PartWriter writer, IEnumerable<PartWriter> records)
    {
        Dispose();
        using (IFile draft = folder.Open(DraftName, FileMode.Create, FileAccess.ReadWrite))
        {
            using var bytes = new MemoryStream();
            bytes.Write([.. Envelope.Magic, Version, (byte)SavedKind.RunLengthLog]);
            bytes.Write(writer.EndPart(Envelope.FirstSeal(Version, SavedKind.RunLengthLog), bytes.Length, out _seal));
            foreach (PartWriter record in records)
            {
                bytes.Write(record.EndPart(_seal, bytes.Length, out _));
            }

            bytes.Write(MarkAt(bytes.Length, Flushed));
            (_end, _limit) = (bytes.Length, bytes.Length + JournalBytes);
            draft.Write(bytes.GetBuffer().AsSpan(0, (int)_end), 0);
            draft.Write(MarkAt(_limit, Last), _limit);
            Replacement.Commit(folder, draft, DraftName, Name);
        }
        _file = folder.Open(Name, FileMode.Open, FileAccess.ReadWrite);
        HasJournal = false;
    }

    /// <summary>Puts records on the disk, if the journal is one that this object has started and they all fit.</summary>
    /// <remarks>After a crash, an earlier journal may hold records beyond its end, and its name may not be on the disk.</remarks>
    public bool TryAppend(IEnumerable<PartWriter> records)
    {
        if (_file is null)
        {
            return false;
        }

        foreach (PartWriter record in records)
        {
            ReadOnlySpan<byte> bytes = record.EndPart(_seal, _end, out _);
            if (_end + bytes.Length + MarkBytes > _limit)
            {
                return false;
            }

            _file.Write(bytes, _end);
            _end += bytes.Length;
        }

        HasJournal = true;
        _file.Sync();
        _file.Write(MarkAt(_end, Flushed), _end);
        _end += MarkBytes;
        return true;
    }

    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
    }

    private byte[] MarkAt(long offset, ReadOnlySpan<byte> kind)
    {
        byte[] mark = [.. kind, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(mark.AsSpan(kind.Length), Envelope.Checksum(_seal, offset, kind));
        return mark;
    }

    private bool IsMark(ReadOnlySpan<byte> bytes, int offset, ReadOnlySpan<byte> kind) =>
        bytes[offset..].StartsWith(kind) && bytes[offset..].StartsWith(MarkAt(offset, kind));

    private bool HasMarkFrom(ReadOnlySpan<byte> bytes, int offset)
    {
        for (int found; (found = bytes[offset..].IndexOf(Flushed)) >= 0; offset += found + 1)
        {
            if (IsMark(bytes, offset + found, Flushed))
            {
                return true;
            }
        }

        return false;
    }
}
