using System.Buffers.Binary;
using System.Numerics;

namespace Succinct.Internals.Serialization;

internal enum SavedKind : byte
{
    BitVector = 1,
    RunLengthVector = 2,
}

/// <summary>The envelope of every saved vector. docs/file-formats.md specifies it.</summary>
/// <remarks>
/// <code>
/// | magic (6) | version (1) | kind (1) |  then frames:  | length (2) | body (length) | CRC-32C (4) |
/// </code>
/// Each checksum covers all that came before it except checksums. An empty frame is the last.
/// </remarks>
internal static class Frames
{
    public const byte Version = 1;
    public const int HeaderBytes = 8;
    public const int MaxBodyBytes = 1 << 14;
    public const uint InitialChecksum = uint.MaxValue;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'U', (byte)'C', (byte)'C', (byte)'\n'];

    public static uint Accumulate(uint checksum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            checksum = BitOperations.Crc32C(checksum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte value in bytes)
        {
            checksum = BitOperations.Crc32C(checksum, value);
        }

        return checksum;
    }
}
