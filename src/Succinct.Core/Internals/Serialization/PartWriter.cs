using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Succinct.Internals.Serialization;

/// <summary>Writes a saved vector a part at a time, and then its index.</summary>
internal sealed class PartWriter(Transport transport, SavedKind kind)
{
    /// <summary>The room before a body, for the header and the length.</summary>
    private const int BodyStart = 16;

    /// <summary>The room after what is reserved, for the checksum and for stores of whole words.</summary>
    private const int Slack = 16;

    private readonly List<IndexEntry> _index = [];
    private byte[] _bytes = new byte[256];
    private int _end = BodyStart;
    private long _offset = Envelope.HeaderBytes;
    private uint _seal = Envelope.FirstSeal(Envelope.VersionOf(kind), kind);

    /// <summary>Room for at least that many bytes, and a word more. <see cref="Advance"/> keeps what was written there.</summary>
    public Span<byte> Reserve(long count)
    {
        if (_end + count + Slack > _bytes.Length)
        {
            if (_end + count > Envelope.MaxBodyBytes)
            {
                throw new NotSupportedException("A single value of 2 GB or more cannot be saved.");
            }

            Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, 2 * (_end + count + Slack)));
        }

        return _bytes.AsSpan(_end);
    }

    public void Advance(int count) => _end += count;

    public void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        _end += bytes.Length;
    }

    public void WriteNumber(long value) => Advance(Varint.Write(value, Reserve(Varint.MaxBytes)));

    /// <summary>Writes any 64 bits, in few bytes if they are a small number of either sign.</summary>
    public void WriteSigned(long value)
    {
        bool isSmall = value is > -1L << 61 and < 1L << 61;
        WriteNumber(isSmall ? 1 + ((value << 1) ^ (value >> 63)) : 0);
        WriteBytes(isSmall ? default : MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in value)));
    }

    /// <summary>
    /// Room for a bit string, all zeros and with a spare word. <see cref="Advance"/> keeps what was written there.
    /// </summary>
    public Span<ulong> ReserveWords(long bits)
    {
        int count = Bits.Words(bits) + 1;
        Span<ulong> words = MemoryMarshal.Cast<byte, ulong>(Reserve(8L * count))[..count];
        words.Clear();
        return words;
    }

    /// <summary>Frames what was written as a part for a place in a file. The bytes are valid until the next write.</summary>
    public ReadOnlySpan<byte> EndPart(uint seal, long offset, out uint checksum)
    {
        (int start, int end) = Frame(seal, offset, out checksum);
        return _bytes.AsSpan(start..end);
    }

    /// <summary>Sends what was written as a part, before which lie that many positions and ones or runs.</summary>
    public ValueTask EndPartAsync(long position, long rank)
    {
        (int start, int end) = Frame(_seal, _offset, out uint checksum);
        _index.Add(new IndexEntry(position, rank, _offset, checksum));
        _offset += end - start;
        if (_index.Count == 1)
        {
            _seal = checksum;
            start -= Envelope.HeaderBytes;
            ReadOnlySpan<byte> header = [.. Envelope.Magic, Envelope.VersionOf(kind), (byte)kind];
            header.CopyTo(_bytes.AsSpan(start));
        }

        return transport.WriteAsync(_bytes.AsMemory(start..end));
    }

    /// <summary>Writes the index, given the vector's totals.</summary>
    public async Task FinishAsync(long length, long count)
    {
        if (_index.Count == 1)
        {
            return;
        }

        _index.Add(new IndexEntry(length, count, _offset, 0));
        foreach (IndexEntry[] entries in _index.Chunk(_bytes.Length / IndexEntry.Size))
        {
            for (int i = 0; i < entries.Length; i++, _offset += IndexEntry.Size)
            {
                entries[i].Write(_bytes.AsSpan(i * IndexEntry.Size), _seal, _offset);
            }

            await transport.WriteAsync(_bytes.AsMemory(0, entries.Length * IndexEntry.Size)).ConfigureAwait(false);
        }
    }

    private (int Start, int End) Frame(uint seal, long offset, out uint checksum)
    {
        Span<byte> length = stackalloc byte[Envelope.MaxLengthBytes];
        length = length[..Varint.Write(_end - BodyStart, length)];
        int start = BodyStart - length.Length;
        length.CopyTo(_bytes.AsSpan(start));
        checksum = Envelope.Checksum(seal, offset, _bytes.AsSpan(BodyStart.._end));
        BinaryPrimitives.WriteUInt32LittleEndian(_bytes.AsSpan(_end), checksum);
        int end = _end + sizeof(uint);
        _end = BodyStart;
        return (start, end);
    }
}
