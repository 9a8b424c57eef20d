using System.Buffers.Binary;

namespace Succinct.Internals.Serialization;

/// <summary>Reads a saved vector from its first byte to its last, and none after.</summary>
internal sealed class SavedStream(Transport transport, SavedKind kind)
{
    private readonly List<IndexEntry> _index = [];
    private byte[] _bytes = new byte[256];
    private long _offset;
    private uint _salt;

    /// <summary>It is known once the stream is open.</summary>
    public int Version { get; private set; }

    /// <summary>The bytes read so far.</summary>
    public long Offset => _offset;

    /// <summary>Loads from a file, and names it if its data is refused.</summary>
    public static T Load<T>(string path, Func<Stream, T> load)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        try
        {
            return load(stream);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException($"'{path}' cannot be loaded. {exception.Message}", exception);
        }
    }

    /// <summary>Reads the header. Returns all the frames of version 1, and null for any later one.</summary>
    public async Task<PacketReader?> OpenAsync()
    {
        await FillAsync(0, Envelope.HeaderBytes).ConfigureAwait(false);
        Version = Envelope.ReadHeader(_bytes, kind);
        _salt = Envelope.FirstSalt(Version, kind);
        if (Version > 1)
        {
            return null;
        }

        var frames = new PacketReader(_bytes.AsSpan(0, Envelope.HeaderBytes));
        int length;
        do
        {
            await FillAsync(0, 2).ConfigureAwait(false);
            length = frames.LengthOf(_bytes);
            await FillAsync(2, length + sizeof(uint)).ConfigureAwait(false);
            frames.Add(_bytes.AsSpan(0, 2 + length + sizeof(uint)));
        } while (length > 0);
        return frames;
    }

    /// <summary>
    /// Reads the next frame, before which lie that many positions and ones or runs. The frame before it becomes void.
    /// </summary>
    public async ValueTask<FrameReader> ReadFrameAsync(long position, long rank)
    {
        long offset = _offset;
        FrameReader frame = await ReadSaltedAsync(_salt, offset).ConfigureAwait(false);
        _index.Add(new IndexEntry(position, rank, offset, frame.Checksum));
        _salt = _index[0].Checksum;
        return frame;
    }

    /// <summary>Reads a frame that no entry describes, whose checksum covers the given salt and offset.</summary>
    public async ValueTask<FrameReader> ReadSaltedAsync(uint salt, long saltedOffset)
    {
        long offset = _offset;
        int? length = null;
        for (int count = 0; length is null; length = Envelope.ReadLength(_bytes.AsSpan(0, ++count), offset))
        {
            await FillAsync(count, 1).ConfigureAwait(false);
        }

        await FillAsync(0, length.Value + sizeof(uint)).ConfigureAwait(false);
        return
            BinaryPrimitives.ReadUInt32LittleEndian(_bytes.AsSpan(length.Value))
            == Envelope.Checksum(salt, saltedOffset, _bytes.AsSpan(0, length.Value))
            ? new FrameReader(_bytes, length.Value, salt, saltedOffset).Reset(_bytes, 0, length.Value, offset)
            : throw Envelope.Damaged(offset, "its checksum is wrong");
    }

    /// <summary>Reads bytes as they are. They are valid until the next read, and their array has a reader's slack.</summary>
    public async ValueTask<ArraySegment<byte>> ReadBytesAsync(int count)
    {
        await FillAsync(0, count).ConfigureAwait(false);
        return new ArraySegment<byte>(_bytes, 0, count);
    }

    /// <summary>Requires an index that agrees with the frames, and with the vector's totals.</summary>
    public async Task FinishAsync(long length, long count)
    {
        if (_index.Count == 1)
        {
            return;
        }

        _index.Add(new IndexEntry(length, count, _offset, 0));
        foreach (IndexEntry[] entries in _index.Chunk(1024))
        {
            long offset = _offset;
            await FillAsync(0, entries.Length * IndexEntry.Size).ConfigureAwait(false);
            for (int i = 0; i < entries.Length; i++, offset += IndexEntry.Size)
            {
                if (IndexEntry.Read(_bytes.AsSpan(i * IndexEntry.Size), _salt, offset) != entries[i])
                {
                    throw Envelope.Damaged(offset, "the index does not agree with the data");
                }
            }
        }
    }

    /// <summary>The buffer grows with the bytes that come, not with those that a length announces.</summary>
    private async ValueTask FillAsync(int start, int count)
    {
        for (int end = start + count; start < end;)
        {
            if (start + FrameReader.Slack >= _bytes.Length)
            {
                Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, 2L * _bytes.Length));
            }

            int wanted = Math.Min(end, _bytes.Length - FrameReader.Slack) - start;
            int read = await transport.ReadAsync(_bytes.AsMemory(start, wanted)).ConfigureAwait(false);
            _offset += read;
            start += read == wanted ? read : throw Envelope.Truncated(_offset);
        }
    }
}
