using System.Buffers.Binary;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Manifests;

/// <summary>The eight bytes that show a record of the journal to have been synced.</summary>
/// <remarks>
/// A flush syncs its record, and only then writes the mark. So a record that is broken and has a mark anywhere after it was
/// damaged, and one without was torn by a crash.
/// </remarks>
internal static class Marks
{
    public const int Size = 8;

    public static ReadOnlySpan<byte> Flushed => "\0ok\0"u8;

    public static byte[] At(long offset, uint salt, ReadOnlySpan<byte> kind)
    {
        byte[] mark = [.. kind, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(mark.AsSpan(kind.Length), Envelope.Checksum(salt, offset, kind));
        return mark;
    }

    public static bool IsAt(ReadOnlySpan<byte> bytes, int offset, uint salt, ReadOnlySpan<byte> kind) =>
        offset <= bytes.Length && bytes[offset..].StartsWith(kind) && bytes[offset..].StartsWith(At(offset, salt, kind));

    /// <summary>The offset of the first mark from an offset on, or -1.</summary>
    public static int Find(ReadOnlySpan<byte> bytes, int offset, uint salt)
    {
        for (int found; offset < bytes.Length && (found = bytes[(offset + 1)..].IndexOf(Flushed[1..])) >= 0; offset += found + 1)
        {
            if (IsAt(bytes, offset + found, salt, Flushed))
            {
                return offset + found;
            }
        }

        return -1;
    }
}
