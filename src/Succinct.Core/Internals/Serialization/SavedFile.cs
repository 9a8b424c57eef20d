using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Serialization;

/// <summary>Reads any part of a file of version 2 or later, and finds it through the index on disk. Thread-safe.</summary>
internal sealed class SavedFile
{
    private readonly SafeFileHandle _file;
    private readonly long _length;
    private readonly uint _seal;
    private readonly long _firstEnd;
    private IndexEntry _closing;

    public SavedFile(SafeFileHandle file, int version, SavedKind kind)
    {
        _file = file;
        _length = RandomAccess.GetLength(file);
        FirstPart = ReadPart(Envelope.HeaderBytes, Envelope.FirstSeal(version, kind), out _firstEnd);
        _seal = FirstPart.Checksum;
    }

    public PartReader FirstPart { get; }

    public static int ReadVersion(SafeFileHandle file, SavedKind kind)
    {
        Span<byte> header = stackalloc byte[Envelope.HeaderBytes];
        Fill(file, header, 0);
        return Envelope.ReadHeader(header, kind);
    }

    /// <summary>
    /// Requires that the file ends as the first part says: with that part, or with an index that has these totals.
    /// </summary>
    public void CheckEnd(bool hasIndex, long length, long count)
    {
        long last = _length - IndexEntry.Size;
        IndexEntry? closing = hasIndex && last >= _firstEnd ? TryReadEntry(last) : null;
        _closing = closing.GetValueOrDefault();
        if (
            hasIndex
                ? closing != new IndexEntry(length, count, _closing.Offset, 0)
                    || _closing.Offset < _firstEnd
                    || _closing.Offset >= last
                    || (last - _closing.Offset) % IndexEntry.Size != 0
                : _firstEnd != _length
        )
        {
            throw new InvalidDataException(
                $"The saved vector does not end as it should after {_length} bytes: it is truncated or damaged, "
                    + "or other data follows it."
            );
        }
    }

    /// <summary>Reads the part that holds a position or a rank, and gives the entries of that part and the next.</summary>
    public PartReader Find(long key, bool isRank, out IndexEntry start, out IndexEntry end)
    {
        long low = 0;
        long high = ((_length - _closing.Offset) / IndexEntry.Size) - 1;
        start = new IndexEntry(0, 0, Envelope.HeaderBytes, _seal);
        end = _closing;
        while (high - low > 1)
        {
            long middle = (low + high) / 2;
            long offset = _closing.Offset + (middle * IndexEntry.Size);
            IndexEntry entry = TryReadEntry(offset)
                ?? throw Envelope.Damaged(offset, "the checksum of an entry of the index is wrong");
            if (
                entry.Position <= start.Position
                || entry.Position >= end.Position
                || entry.Rank <= start.Rank
                || entry.Rank >= end.Rank
                || entry.Offset <= start.Offset
                || entry.Offset >= end.Offset
            )
            {
                throw Envelope.Damaged(offset, "the index is out of order");
            }

            if ((isRank ? entry.Rank : entry.Position) <= key)
            {
                (low, start) = (middle, entry);
            }
            else
            {
                (high, end) = (middle, entry);
            }
        }

        PartReader part = ReadPart(start.Offset, _seal, out long partEnd);
        return part.Checksum == start.Checksum && partEnd == end.Offset
            ? part
            : throw part.Damaged("the index does not agree with the data");
    }

    private static void Fill(SafeFileHandle file, Span<byte> bytes, long offset)
    {
        for (int read; !bytes.IsEmpty; bytes = bytes[read..], offset += read)
        {
            read = RandomAccess.Read(file, bytes, offset);
            if (read == 0)
            {
                throw Envelope.Truncated(RandomAccess.GetLength(file));
            }
        }
    }

    private IndexEntry? TryReadEntry(long offset)
    {
        Span<byte> bytes = stackalloc byte[IndexEntry.Size];
        Fill(_file, bytes, offset);
        return IndexEntry.Read(bytes, _seal, offset);
    }

    private PartReader ReadPart(long offset, uint seal, out long end)
    {
        Span<byte> start = stackalloc byte[Envelope.MaxLengthBytes];
        Fill(_file, start, offset);
        int count = 0;
        int? length = null;
        while (length is null)
        {
            length = Envelope.ReadLength(start[..++count], offset);
        }

        end = offset + count + length.Value + sizeof(uint);
        byte[] bytes = end <= _length ? new byte[length.Value + PartReader.Slack] : throw Envelope.Truncated(_length);
        Fill(_file, bytes.AsSpan(0, length.Value + sizeof(uint)), offset + count);
        return new PartReader(bytes, length.Value, seal, offset);
    }
}
