using Succinct.Graphs.Internals.Input;

namespace StreamCpi.Input;

/// <summary>Unpacked bytes with their reflected CRC of 32 or 64 bits, which the decoders of zip and xz do not verify.</summary>
internal sealed class CheckedStream(Stream data, int width) : ForwardStream
{
    private static readonly ulong[] Narrow = TablesFor(0xEDB88320);
    private static readonly ulong[] Wide = TablesFor(0xC96C5795D7870F42);

    private readonly ulong[] _tables = width == 32 ? Narrow : Wide;
    private readonly ulong _ones = ulong.MaxValue >> (64 - width);

    /// <summary>That of the bytes read so far.</summary>
    public ulong Checksum { get; private set; }

    /// <summary>Is told the checksum at the end, and returns whether it is the stated one.</summary>
    public required Predicate<ulong> Agrees { get; init; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        count = data.Read(buffer, offset, count);
        ReadOnlySpan<byte> bytes = buffer.AsSpan(offset, count);
        (ulong sum, ulong[] tables) = (Checksum ^ _ones, _tables);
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

        Checksum = sum ^ _ones;
        return count > 0 || Agrees(Checksum) ? count : throw new InvalidDataException("a checksum is wrong");
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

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
