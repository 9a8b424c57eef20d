namespace Succinct.Internals.Serialization;

/// <summary>Sends a file in the layout of version 2 a frame at a time, and then its index.</summary>
internal sealed class FrameSender(Transport transport, SavedKind kind)
{
    private readonly List<IndexEntry> _index = [];
    private long _offset = Envelope.HeaderBytes;
    private uint _salt = Envelope.FirstSalt(Envelope.VersionOf(kind), kind);

    /// <summary>Sends what was written as a frame, before which lie that many positions and ones.</summary>
    public ValueTask SendAsync(FrameWriter writer, long position, long rank)
    {
        ArraySegment<byte> frame = writer.EndFrame(_salt, _offset, out uint checksum);
        _index.Add(new IndexEntry(position, rank, _offset, checksum));
        _offset += frame.Count;
        _salt = _index[0].Checksum;
        return transport.WriteAsync(_index.Count == 1 ? (byte[])[.. Envelope.HeaderOf(kind), .. frame.AsSpan()] : frame);
    }

    /// <summary>Writes the index, given the vector's totals.</summary>
    public async Task FinishAsync(long length, long count)
    {
        if (_index.Count == 1)
        {
            return;
        }

        _index.Add(new IndexEntry(length, count, _offset, 0));
        foreach (IndexEntry[] entries in _index.Chunk(1024))
        {
            byte[] bytes = new byte[entries.Length * IndexEntry.Size];
            for (int i = 0; i < entries.Length; i++, _offset += IndexEntry.Size)
            {
                entries[i].Write(bytes.AsSpan(i * IndexEntry.Size), _salt, _offset);
            }

            await transport.WriteAsync(bytes).ConfigureAwait(false);
        }
    }
}
