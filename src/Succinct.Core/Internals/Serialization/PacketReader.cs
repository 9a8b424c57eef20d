using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Succinct.Internals.Serialization;

/// <summary>
/// Reads format version 1: one string of bits, cut into packets. All are added, and verified, before the first is read.
/// </summary>
/// <remarks>
/// <code>
/// | length (2) | body (length) | CRC-32C (4) |
/// </code>
/// Each checksum covers all that came before it except checksums. An empty packet is the last.
/// </remarks>
internal sealed class PacketReader(ReadOnlySpan<byte> header)
{
    public const int MaxBodyBytes = 1 << 14;

    /// <summary>The longest string that .NET can hold.</summary>
    private const int MaxStringLength = 0x3FFFFFDF;

    private readonly Queue<(long Start, byte[] Body)> _packets = [];
    private uint _checksum = Envelope.Accumulate(uint.MaxValue, header);
    private long _added = header.Length;
    private byte[] _body = [];
    private int _next;
    private long _packetStart;
    private ulong _pending;
    private int _pendingCount;

    /// <summary>The length of the next packet's body, from its first bytes.</summary>
    public int LengthOf(ReadOnlySpan<byte> start)
    {
        _packetStart = _added;
        int length = BinaryPrimitives.ReadUInt16LittleEndian(start);
        return length <= MaxBodyBytes ? length : throw Damaged($"it claims {length} bytes, more than a packet holds");
    }

    public void Add(ReadOnlySpan<byte> packet)
    {
        _checksum = Envelope.Accumulate(_checksum, packet[..^4]);
        _packets.Enqueue(
            BinaryPrimitives.ReadUInt32LittleEndian(packet[^4..]) == ~_checksum
                ? (_added, packet[2..^4].ToArray())
                : throw Damaged("its checksum is wrong")
        );
        _added += packet.Length;
    }

    public InvalidDataException Damaged(string cause) =>
        new($"The saved vector is damaged in the packet at byte {_packetStart}: {cause}.");

    public ulong ReadBits(int width)
    {
        if (width > 32)
        {
            return ReadBits(32) | (ReadBits(width - 32) << 32);
        }

        while (_pendingCount < width)
        {
            PullByte();
        }

        ulong value = _pending & Bits.Mask(width);
        _pending >>= width;
        _pendingCount -= width;
        return value;
    }

    /// <summary>Reads a number that must lie between two bounds, both included.</summary>
    public long ReadNumber(long least, long most, string what)
    {
        Span<byte> bytes = stackalloc byte[Varint.MaxBytes];
        for (int count = 0; count < bytes.Length;)
        {
            bytes[count++] = (byte)ReadBits(8);
            if (Varint.Read(bytes[..count], out long value) > 0)
            {
                return value >= least && value <= most ? value : throw Damaged($"{what} is {value}, outside {least} to {most}");
            }
        }

        throw Damaged($"{what} has more than 63 bits");
    }

    public long ReadUnary()
    {
        long zeros = 0;
        while (_pending == 0)
        {
            zeros += _pendingCount;
            _pendingCount = 0;
            PullByte();
        }

        int rest = BitOperations.TrailingZeroCount(_pending);
        ReadBits(rest + 1);
        return zeros + rest;
    }

    public string? ReadString()
    {
        long length = ReadNumber(0, MaxStringLength + 1L, "a string's length") - 1;
        var text = new StringBuilder();
        while (text.Length < length)
        {
            text.Append((char)ReadNumber(0, char.MaxValue, "a character"));
        }

        return length < 0 ? null : text.ToString();
    }

    /// <summary>Requires that nothing is left but padding and the closing packet.</summary>
    public void Finish()
    {
        if (_pending != 0 || _next < _body.Length || ReadPacket())
        {
            throw Damaged("data follows the end of the vector");
        }
    }

    private void PullByte()
    {
        if (_next == _body.Length && !ReadPacket())
        {
            throw Damaged("the packets end before the vector does");
        }

        _pending |= (ulong)_body[_next++] << _pendingCount;
        _pendingCount += 8;
    }

    private bool ReadPacket()
    {
        (_packetStart, _body) = _packets.Dequeue();
        _next = 0;
        return _body.Length > 0;
    }
}
