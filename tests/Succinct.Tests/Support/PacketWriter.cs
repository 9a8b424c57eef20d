using System.Buffers.Binary;
using Succinct.Internals;
using Succinct.Internals.Serialization;

namespace Succinct.Tests.Support;

/// <summary>Forges files of format version 1: a string of bits, lowest first, as checksummed packets.</summary>
internal sealed class PacketWriter
{
    private readonly Stream _stream;
    private readonly byte[] _packet = new byte[2 + PacketReader.MaxBodyBytes + 4];
    private int _length;
    private uint _checksum;
    private ulong _pending;
    private int _pendingCount;

    public PacketWriter(Stream stream, SavedKind kind)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _stream = stream;
        ReadOnlySpan<byte> header = [.. Envelope.Magic, 1, (byte)kind];
        _checksum = Envelope.Accumulate(uint.MaxValue, header);
        stream.Write(header);
    }

    /// <summary>Writes the low <paramref name="width"/> bits of a value.</summary>
    public void WriteBits(ulong value, int width)
    {
        if (width > 32)
        {
            WriteBits(value, 32);
            value >>= 32;
            width -= 32;
        }

        _pending |= (value & Bits.Mask(width)) << _pendingCount;
        for (_pendingCount += width; _pendingCount >= 8; _pendingCount -= 8)
        {
            _packet[2 + _length++] = (byte)_pending;
            _pending >>= 8;
            if (_length == PacketReader.MaxBodyBytes)
            {
                WritePacket();
            }
        }
    }

    /// <summary>Writes a number in groups of 7 bits, each followed by a bit that says whether more come.</summary>
    public void WriteNumber(long value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            WriteBits((ulong)value | 0x80, 8);
        }

        WriteBits((ulong)value, 8);
    }

    /// <summary>Writes that many zeros, then a one.</summary>
    public void WriteUnary(long value)
    {
        for (; value >= 32; value -= 32)
        {
            WriteBits(0, 32);
        }

        WriteBits(1UL << (int)value, (int)value + 1);
    }

    /// <summary>Writes UTF-16 code units as numbers, which keeps lone surrogates.</summary>
    public void WriteString(string? text)
    {
        WriteNumber(text is null ? 0 : text.Length + 1L);
        foreach (char unit in text ?? "")
        {
            WriteNumber(unit);
        }
    }

    public void Finish()
    {
        WriteBits(0, -_pendingCount & 7);
        if (_length > 0)
        {
            WritePacket();
        }

        WritePacket();
    }

    private void WritePacket()
    {
        BinaryPrimitives.WriteUInt16LittleEndian(_packet, (ushort)_length);
        _checksum = Envelope.Accumulate(_checksum, _packet.AsSpan(0, 2 + _length));
        BinaryPrimitives.WriteUInt32LittleEndian(_packet.AsSpan(2 + _length), ~_checksum);
        _stream.Write(_packet, 0, 2 + _length + 4);
        _length = 0;
    }
}
