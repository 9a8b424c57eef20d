using System.Security.Cryptography;

namespace StreamCpi.Input;

/// <summary>The reflected CRC of 32 bits that zip and xz use, or xz's of 64 bits. Its bytes are little-endian.</summary>
internal sealed class Crc(int width) : HashAlgorithm
{
    private static readonly ulong[] Narrow = TablesFor(0xEDB88320);
    private static readonly ulong[] Wide = TablesFor(0xC96C5795D7870F42);

    private readonly ulong[] _tables = width == 32 ? Narrow : Wide;
    private readonly ulong _ones = ulong.MaxValue >> (64 - width);
    private ulong _checksum;

    public override void Initialize() => _checksum = 0;

    protected override void HashCore(byte[] array, int ibStart, int cbSize)
    {
        ReadOnlySpan<byte> bytes = array.AsSpan(ibStart, cbSize);
        (ulong sum, ulong[] tables) = (_checksum ^ _ones, _tables);
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            ulong word = sum ^ BitConverter.ToUInt64(bytes);
            sum = 0;
            for (int table = 7 * 256; table >= 0; table -= 256, word >>= 8)
            {
                sum ^= tables[table + (byte)word];
            }
        }

        foreach (byte next in bytes)
        {
            sum = tables[(byte)sum ^ next] ^ (sum >> 8);
        }

        _checksum = sum ^ _ones;
    }

    protected override byte[] HashFinal() => BitConverter.GetBytes(_checksum)[..(width / 8)];

    /// <summary>Eight tables, for a byte and up to seven zeros after it.</summary>
    private static ulong[] TablesFor(ulong polynomial)
    {
        ulong[] tables = new ulong[8 * 256];
        for (int index = 0; index < tables.Length; index++)
        {
            ulong sum = index < 256 ? (ulong)index : tables[index - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                sum = (sum >> 1) ^ ((sum & 1) * polynomial);
            }

            tables[index] = sum;
        }

        return tables;
    }
}
