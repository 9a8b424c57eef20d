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
    public static int Read(ReadOnlySpan<byte> bytes, out long value)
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
