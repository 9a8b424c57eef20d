using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Internals.Serialization;

/// <summary>Reads the body of one part, whose checksum it has verified.</summary>
internal sealed class PartReader
{
    /// <summary>What the array needs after the body: the checksum, and room for loads of whole words.</summary>
    public const int Slack = 16;

    private readonly byte[] _bytes;
    private readonly int _length;
    private int _next;

    /// <param name="bytes">The body, its checksum and the slack.</param>
    /// <param name="length">The bytes of the body.</param>
    /// <param name="seal">The checksum of the first part.</param>
    /// <param name="offset">Where the part lies in the file.</param>
    public PartReader(byte[] bytes, int length, uint seal, long offset)
    {
        _bytes = bytes;
        _length = length;
        Offset = offset;
        Checksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(length));
        if (Checksum != Envelope.Checksum(seal, offset, bytes.AsSpan(0, length)))
        {
            throw Damaged("its checksum is wrong");
        }
    }

    public long Offset { get; }

    public uint Checksum { get; }

    /// <summary>The bytes not yet read. A word may be loaded from any of them, or from just after them.</summary>
    public ReadOnlySpan<byte> Rest => _bytes.AsSpan(_next.._length);

    /// <summary>The part that some bytes start with and its size, or null if there is none with a valid checksum.</summary>
    public static PartReader? TryRead(ReadOnlySpan<byte> bytes, uint seal, long offset, out int size)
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
            == Envelope.Checksum(seal, offset, bytes.Slice(start, (int)length))
            ? new PartReader([.. bytes[start..size], .. (ReadOnlySpan<byte>)stackalloc byte[Slack]], (int)length, seal, offset)
            : null;
    }

    public InvalidDataException Damaged(string cause) => Envelope.Damaged(Offset, cause);

    public ReadOnlySpan<byte> ReadBytes(long count)
    {
        ReadOnlySpan<byte> bytes = count <= Rest.Length ? Rest[..(int)count] : throw Damaged("it ends before its data does");
        _next += bytes.Length;
        return bytes;
    }

    /// <summary>Reads a number that must lie between two bounds, both included.</summary>
    public long ReadNumber(long least, long most, string what)
    {
        int count = Varint.Read(Rest, out long value);
        _next +=
            count > 0
                ? count
                : throw Damaged(Rest.Length < Varint.MaxBytes ? "it ends before its data does" : $"{what} has more than 63 bits");
        return value >= least && value <= most ? value : throw Damaged($"{what} is {value}, outside {least} to {most}");
    }

    /// <inheritdoc cref="PartWriter.WriteSigned"/>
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
}
