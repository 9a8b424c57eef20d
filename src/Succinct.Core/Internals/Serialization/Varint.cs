using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Serialization;

/// <summary>Numbers below 2^63 in groups of 7 bits, lowest first. The top bit of a byte says that more come.</summary>
internal static class Varint
{
    public const int MaxBytes = 9;

    /// <summary>Writes a number, and returns how many bytes it took.</summary>
    public static int Write(long value, Span<byte> bytes)
    {
        int count = 0;
        for (; value >= 0x80; value >>= 7)
        {
            bytes[count++] = (byte)(value | 0x80);
        }

        bytes[count] = (byte)value;
        return count + 1;
    }

    /// <summary>Reads a number, and returns how many bytes it took: 0 if it does not end within them, or within nine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> bytes, out long value)
    {
        // Eight bytes at once need no branch on the number's length.
        ulong word = bytes.Length >= sizeof(ulong) ? BinaryPrimitives.ReadUInt64LittleEndian(bytes) : ulong.MaxValue;
        ulong ends = ~word & 0x8080_8080_8080_8080;
        if (ends == 0)
        {
            return ReadEach(bytes, out value);
        }

        word &= (ends ^ (ends - 1)) & 0x7F7F_7F7F_7F7F_7F7F;
        word = (word & 0x007F_007F_007F_007F) | ((word & 0x7F00_7F00_7F00_7F00) >> 1);
        word = (word & 0x0000_3FFF_0000_3FFF) | ((word & 0x3FFF_0000_3FFF_0000) >> 2);
        value = (long)((word & 0x0FFF_FFFF) | (word >> 32 << 28));
        return (BitOperations.TrailingZeroCount(ends) >> 3) + 1;
    }

    private static int ReadEach(ReadOnlySpan<byte> bytes, out long value)
    {
        value = 0;
        for (int count = 0; count < Math.Min(bytes.Length, MaxBytes); count++)
        {
            value |= (bytes[count] & 0x7FL) << (7 * count);
            if (bytes[count] < 0x80)
            {
                return count + 1;
            }
        }

        return 0;
    }
}
