using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength.Internals.Log;

/// <summary>
/// A file of a log's full parts, after room for their index. It is only appended to, and opened when it is first needed.
/// </summary>
/// <param name="folder">Its folder.</param>
/// <param name="seal">The log's own number, which every checksum covers.</param>
/// <param name="start">The elements and the runs before it.</param>
/// <param name="capacity">The entries of its index.</param>
internal sealed class PartFile(IFolder folder, uint seal, (long Position, long Run) start, int capacity) : IDisposable
{
    public const string Extension = ".parts";

    private readonly object _gate = new();
    private readonly uint _seal = seal ^ (uint)start.Run;
    private IFile? _file;
    private bool _isDisposed;

    public string Name { get; } = $"{start.Run:x16}{Extension}";

    public int Capacity => capacity;

    /// <summary>Stands for the entry before the first.</summary>
    public IndexEntry Start => new(start.Position, start.Run, (long)IndexEntry.Size * capacity, 0);

    /// <summary>Whether a snapshot may read it. Only the writer uses this.</summary>
    public bool IsShared { get; set; }

    public IFile Open(FileMode mode = FileMode.Open)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(RunLengthLog<>));
            return _file ??= folder.Open(Name, mode, FileAccess.ReadWrite);
        }
    }

    /// <summary>Writes a part with its entry, which says where it ends.</summary>
    public FilledFile Append(FilledFile filled, PartWriter writer, long position, long run)
    {
        ReadOnlySpan<byte> part = writer.EndPart(_seal, filled.End.Offset, out uint checksum);
        var end = new IndexEntry(position, run, filled.End.Offset + part.Length, checksum);
        Span<byte> entry = stackalloc byte[IndexEntry.Size];
        end.Write(entry, _seal, IndexEntry.Size * filled.Count);
        Open().Write(part, filled.End.Offset);
        Open().Write(entry, IndexEntry.Size * filled.Count);
        return new FilledFile(this, filled.Count + 1, end);
    }

    /// <summary>Reads and checks the part that holds a position or a run.</summary>
    public DecodedPart<T> Read<T>(FilledFile filled, long key, bool isRun)
    {
        IFile file = Open();
        (IndexEntry before, IndexEntry end) = (Start, filled.End);
        for ((int low, int high) = (-1, filled.Count - 1); high - low > 1;)
        {
            int middle = (low + high) / 2;
            IndexEntry entry = ReadEntry(file, middle);
            (low, before, high, end) =
                (isRun ? entry.Rank : entry.Position) <= key ? (middle, entry, high, end) : (low, before, middle, entry);
        }

        byte[] bytes =
            end.Offset <= file.Length && before.Offset >= 0 && end.Offset - before.Offset is > 0 and <= int.MaxValue - 99
                ? new byte[end.Offset - before.Offset]
                : throw Damaged(before.Offset, "the file is truncated");
        file.Read(bytes, before.Offset);
        PartReader reader = PartReader.TryRead(bytes, _seal, before.Offset, out _)
            ?? throw Damaged(before.Offset, "a part's checksum is wrong");
        DecodedPart<T> part;
        try
        {
            part = DecodedPart<T>.Read(reader, LogHead.Version, before.Position, before.Rank, end.Rank - before.Rank);
        }
        catch (InvalidDataException exception)
        {
            throw Damaged(before.Offset, exception.Message);
        }

        return (part.Bounds[^1], part.EndRun, reader.Checksum) == (end.Position, end.Rank, end.Checksum) && part.Holds(key, isRun)
            ? part
            : throw Damaged(before.Offset, "the index does not agree with the data");
    }

    public InvalidDataException Damaged(long offset, string cause) => LogHead.Damaged(folder, Name, offset, cause);

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _file?.Dispose();
        }
    }

    private IndexEntry ReadEntry(IFile file, int number)
    {
        Span<byte> bytes = stackalloc byte[IndexEntry.Size];
        file.Read(bytes, IndexEntry.Size * number);
        return IndexEntry.Read(bytes, _seal, IndexEntry.Size * number)
            ?? throw Damaged(IndexEntry.Size * number, "the checksum of an entry of the index is wrong");
    }
}

/// <summary>A file at one moment: its count of parts, and the entry of the last.</summary>
internal readonly record struct FilledFile(PartFile File, int Count, IndexEntry End);
