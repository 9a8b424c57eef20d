using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Succinct.Internals.Serialization;

/// <summary>Collects the body of a frame, and gives it its length and its checksum.</summary>
internal sealed class FrameWriter
{
    /// <summary>The room before a body, for its length.</summary>
    private const int BodyStart = 16;

    /// <summary>The room after what is reserved, for the checksum and for stores of whole words.</summary>
    private const int Slack = 16;

    private byte[] _bytes = new byte[256];
    private int _end = BodyStart;

    /// <summary>The bytes of the body so far. Lowering it takes back the last.</summary>
    public int Length
    {
        get => _end - BodyStart;
        set => _end = BodyStart + value;
    }

    /// <summary>The body so far, until the next write. Its array has the slack that a reader needs.</summary>
    public ArraySegment<byte> Body => new(_bytes, BodyStart, Length);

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

    /// <summary>Frames what was written as a frame for a place in a file. The bytes are valid until the next write.</summary>
    public ArraySegment<byte> EndFrame(uint salt, long offset, out uint checksum)
    {
        Span<byte> length = stackalloc byte[Envelope.MaxLengthBytes];
        length = length[..Varint.Write(Length, length)];
        length.CopyTo(_bytes.AsSpan(BodyStart - length.Length));
        checksum = Envelope.Checksum(salt, offset, Body);
        BinaryPrimitives.WriteUInt32LittleEndian(_bytes.AsSpan(_end), checksum);
        var frame = new ArraySegment<byte>(_bytes, BodyStart - length.Length, length.Length + Length + sizeof(uint));
        Length = 0;
        return frame;
    }
}
