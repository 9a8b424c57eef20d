using System.Buffers.Binary;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Internals.Serialization;

/// <summary>Reads the body of one frame, whose checksum it has verified.</summary>
internal sealed class FrameReader
{
    /// <summary>What the array needs after the body: the checksum, and room for loads of whole words.</summary>
    public const int Slack = 16;

    private byte[] _bytes = [];
    private int _length;
    private int _next;

    /// <summary>A reader that has no bytes until it is <see cref="Reset"/>.</summary>
    public FrameReader() { }

    /// <param name="bytes">The body, its checksum and the slack.</param>
    /// <param name="length">The bytes of the body.</param>
    /// <param name="salt">What the checksum covers beside the bytes and the offset.</param>
    /// <param name="offset">Where the frame lies in the file.</param>
    public FrameReader(byte[] bytes, int length, uint salt, long offset)
    {
        Reset(bytes, 0, length, offset);
        Checksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(length));
        if (Checksum != Envelope.Checksum(salt, offset, bytes.AsSpan(0, length)))
        {
            throw Damaged("its checksum is wrong");
        }
    }

    public long Offset { get; private set; }

    public uint Checksum { get; }

    /// <summary>The file that errors name, if there is one.</summary>
    public string? Path { get; set; }

    /// <summary>Where the bytes not yet read lie in their array.</summary>
    public ArraySegment<byte> Remainder => new(_bytes, _next, _length - _next);

    /// <summary>The bytes not yet read. A word may be loaded from any of them, or from just after them.</summary>
    public ReadOnlySpan<byte> Rest => _bytes.AsSpan(_next.._length);

    /// <summary>The frame that some bytes start with and its size, or null if there is none with a valid checksum.</summary>
    public static FrameReader? TryRead(ReadOnlySpan<byte> bytes, uint salt, long offset, out int size)
    {
        int start = Varint.Read(bytes, out long length);
        size = 0;
        if (length == 0 || start == 0 || length > bytes.Length - start - sizeof(uint))
        {
            return null;
        }

        size = start + (int)length + sizeof(uint);
        return
            BinaryPrimitives.ReadUInt32LittleEndian(bytes[(size - sizeof(uint))..])
            == Envelope.Checksum(salt, offset, bytes.Slice(start, (int)length))
            ? new FrameReader([.. bytes[start..size], .. (ReadOnlySpan<byte>)stackalloc byte[Slack]], (int)length, salt, offset)
            : null;
    }

    /// <summary>A reader of a copy of some bytes that have been verified.</summary>
    public static FrameReader Of(byte[] bytes, string? path) =>
        new FrameReader().Reset([.. bytes, .. new byte[Slack]], 0, bytes.Length, 0, path);

    /// <summary>Turns to other bytes, which the caller has verified, and after which the array has the slack.</summary>
    public FrameReader Reset(byte[] bytes, int start, int end, long offset, string? path = null)
    {
        Debug.Assert(start == end || end + Slack <= bytes.Length, "Whole words are loaded from the last bytes.");
        (_bytes, _next, _length, Offset, Path) = (bytes, start, end, offset, path);
        return this;
    }

    /// <summary>A reader of the next bytes alone.</summary>
    public FrameReader ReadSection(long count)
    {
        int start = _next;
        return new FrameReader().Reset(_bytes, start, start + ReadBytes(count).Length, Offset, Path);
    }

    public InvalidDataException Damaged(string cause) => Envelope.Damaged(Offset, cause, Path);

    public ReadOnlySpan<byte> ReadBytes(long count)
    {
        ReadOnlySpan<byte> bytes = count <= Rest.Length ? Rest[..(int)count] : throw Damaged("it ends before its data does");
        _next += bytes.Length;
        return bytes;
    }

    /// <summary>Reads a number that must lie between two bounds, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadNumber(long least, long most, string what)
    {
        int count = Varint.Read(new ReadOnlySpan<byte>(_bytes, _next, _length - _next), out long value);
        if (count == 0 || value < least || value > most)
        {
            throw WrongNumber(least, most, what);
        }

        _next += count;
        return value;
    }

    /// <inheritdoc cref="FrameWriter.WriteSigned"/>
    public long ReadSigned(string what)
    {
        long code = ReadNumber(0, long.MaxValue, what) - 1;
        return code < 0 ? BinaryPrimitives.ReadInt64LittleEndian(ReadBytes(8)) : (code >> 1) ^ -(code & 1);
    }

    /// <summary>Reads a bit string. Two words may be loaded from any of its bytes.</summary>
    public ref ulong ReadWords(long bits) =>
        ref Unsafe.As<byte, ulong>(ref MemoryMarshal.GetReference(ReadBytes((bits + 7) >> 3)));

    public void Finish()
    {
        if (!Rest.IsEmpty)
        {
            throw Damaged("data follows its last field");
        }
    }

    private InvalidDataException WrongNumber(long least, long most, string what) =>
        Damaged(
            Varint.Read(Rest, out long value) > 0 ? $"{what} is {value}, outside {least} to {most}"
            : Rest.Length < Varint.MaxBytes ? "it ends before its data does"
            : $"{what} has more than 63 bits"
        );
}
