using System.Buffers.Binary;
using System.Numerics;

namespace Succinct.Internals.Serialization;

internal enum SavedKind : byte
{
    BitVector = 1,
    RunLengthVector = 2,
    RunLengthLog = 3,
    LogParts = 4,
    Partitioner = 5,
    PackedIntVector = 6,
}

/// <summary>What surrounds the data of every saved vector. docs/saved-vectors.md specifies it.</summary>
/// <remarks>
/// <code>
/// | magic (6) | version (1) | kind (1) | frame | frame | ... | index, if there are several frames |
/// frame:  | length, a number | body | CRC-32C (4) |
/// </code>
/// Each checksum also covers the first frame's checksum and its own place in the file, so each can be verified alone.
/// </remarks>
internal static class Envelope
{
    public const byte NewestVersion = 5;

    /// <summary>The first version with schemas and directories. It is still written for all that needs nothing newer.</summary>
    public const byte BaseVersion = 4;
    public const int HeaderBytes = 8;
    public const int MaxLengthBytes = 5;

    /// <summary>Leaves room in one array for what a reader and a writer put around a body.</summary>
    public const int MaxBodyBytes = int.MaxValue - 1024;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'U', (byte)'C', (byte)'C', (byte)'\n'];

    public static byte[] HeaderOf(SavedKind kind) => HeaderOf(kind, VersionOf(kind));

    public static byte[] HeaderOf(SavedKind kind, int version) => [.. Magic, (byte)version, (byte)kind];

    /// <summary>Whether a version has readers of its own. One reader serves all later ones, which only add to it.</summary>
    public static bool IsLegacy(int version) => version < BaseVersion;

    /// <summary>Checks a header, and returns its version.</summary>
    public static int ReadHeader(ReadOnlySpan<byte> header, SavedKind kind)
    {
        if (!header.StartsWith(Magic))
        {
            throw new InvalidDataException("The data is not a saved Succinct vector: its first bytes are wrong.");
        }

        int newest = kind is SavedKind.BitVector or SavedKind.Partitioner ? BaseVersion : NewestVersion;
        if (header[6] == 0 || header[6] > newest)
        {
            throw new InvalidDataException(
                $"The data has format version {header[6]}, and this library reads up to version {newest}. It is damaged, "
                    + "or needs a newer library."
            );
        }

        return header[7] == (byte)kind
            ? header[6]
            : throw new InvalidDataException($"The data holds kind {(SavedKind)header[7]}, not {kind}.");
    }

    /// <summary>
    /// The least version that is written. Bit vectors are the same from version 2 on, so older libraries can read them.
    /// </summary>
    public static byte VersionOf(SavedKind kind) => kind switch
    {
        SavedKind.BitVector => 2,
        SavedKind.PackedIntVector => 5,
        _ => BaseVersion,
    };

    /// <summary>What the first frame's checksum covers in place of itself: the version and the kind.</summary>
    public static uint FirstSalt(int version, SavedKind kind) => (uint)version | ((uint)kind << 8);

    /// <param name="salt">The checksum of the first frame.</param>
    /// <param name="offset">Where the bytes lie in the file.</param>
    /// <param name="bytes">A frame's body, or an entry of the index.</param>
    public static uint Checksum(uint salt, long offset, ReadOnlySpan<byte> bytes) =>
        ~Accumulate(BitOperations.Crc32C(BitOperations.Crc32C(uint.MaxValue, salt), (ulong)offset), bytes);

    public static uint Accumulate(uint checksum, ReadOnlySpan<byte> bytes)
    {
#if FUZZING
        // No mutation would get past a real checksum.
        checksum = 0;
        bytes = default;
#endif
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

    /// <summary>The length of a body from the bytes that give it, or null if more are needed.</summary>
    public static int? ReadLength(ReadOnlySpan<byte> bytes, long offset)
    {
        bool isWhole = Varint.Read(bytes, out long length) > 0;
        return !isWhole && bytes.Length < MaxLengthBytes ? null
            : isWhole && bytes[^1] > 0 && length <= MaxBodyBytes ? (int)length
            : throw Damaged(offset, "its length is not one that a part can have");
    }

    public static InvalidDataException Damaged(long offset, string cause, string? path = null) =>
        new(
            path is null
                ? $"The saved vector is damaged in the part at byte {offset}: {cause}."
                : $"'{path}' is damaged at byte {offset}: {cause}."
        );

    public static InvalidDataException Truncated(long length) =>
        new($"The saved vector is truncated: the data ends after {length} bytes.");
}
