using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Succinct.Internals.Serialization;

/// <summary>
/// Reads what <see cref="FrameWriter"/> wrote. No bit is handed out before its frame's checksum has been verified.
/// </summary>
internal sealed class FrameReader
{
    /// <summary>The longest string that .NET can hold.</summary>
    private const int MaxStringLength = 0x3FFFFFDF;

    private readonly Stream _stream;
    private readonly byte[] _frame = new byte[2 + Frames.MaxBodyBytes + 4];
    private int _length;
    private int _next;
    private long _frameStart;
    private long _consumed;
    private uint _checksum;
    private ulong _pending;
    private int _pendingCount;

    public FrameReader(Stream stream, SavedKind kind)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _stream = stream;
        Span<byte> header = stackalloc byte[Frames.HeaderBytes];
        ReadExactly(header);
        if (!header.StartsWith(Frames.Magic))
        {
            throw new InvalidDataException("The data is not a saved Succinct vector: its first bytes are wrong.");
        }

        if (header[6] != Frames.Version)
        {
            throw new InvalidDataException(
                $"The data has format version {header[6]}, and this library reads version {Frames.Version}. It is damaged, or needs a newer library."
            );
        }

        if (header[7] != (byte)kind)
        {
            throw new InvalidDataException($"The data holds kind {(SavedKind)header[7]}, not {kind}.");
        }

        _checksum = Frames.Accumulate(Frames.InitialChecksum, header);
    }

    public InvalidDataException Damaged(string cause) =>
        new($"The saved vector is damaged in the frame at byte {_frameStart}: {cause}.");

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
        long value = 0;
        for (int shift = 0; shift < 63; shift += 7)
        {
            long group = (long)ReadBits(8);
            value |= (group & 0x7F) << shift;
            if (group < 0x80)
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

    /// <summary>Requires that nothing is left but padding and the closing frame.</summary>
    public void Finish()
    {
        if (_pending != 0 || _next < _length || ReadFrame())
        {
            throw Damaged("data follows the end of the vector");
        }
    }

    private void PullByte()
    {
        if (_next == _length && !ReadFrame())
        {
            throw Damaged("the frames end before the vector does");
        }

        _pending |= (ulong)_frame[2 + _next++] << _pendingCount;
        _pendingCount += 8;
    }

    private bool ReadFrame()
    {
        _frameStart = _consumed;
        ReadExactly(_frame.AsSpan(0, 2));
        _length = BinaryPrimitives.ReadUInt16LittleEndian(_frame);
        _next = 0;
        if (_length > Frames.MaxBodyBytes)
        {
            throw Damaged($"it claims {_length} bytes, more than a frame holds");
        }

        ReadExactly(_frame.AsSpan(2, _length + 4));
        _checksum = Frames.Accumulate(_checksum, _frame.AsSpan(0, 2 + _length));
        return BinaryPrimitives.ReadUInt32LittleEndian(_frame.AsSpan(2 + _length)) == ~_checksum
            ? _length > 0
            : throw Damaged("its checksum is wrong");
    }

    private void ReadExactly(Span<byte> bytes)
    {
        int read = _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        _consumed += read;
        if (read < bytes.Length)
        {
            throw new InvalidDataException($"The saved vector is truncated: the data ends after {_consumed} bytes.");
        }
    }
}
