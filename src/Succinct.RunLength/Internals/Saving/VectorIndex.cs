using System.Buffers.Binary;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>
/// The end of a saved vector: an entry for each part but the last, and a trailer that says how many parts there are.
/// </summary>
/// <remarks>
/// <code>
/// | entries | count of parts (5) | bytes of an offset (1) | CRC-32C (4) |
/// </code>
/// </remarks>
internal static class VectorIndex
{
    public const int TrailerBytes = 10;

    /// <param name="ends">Where each part ends.</param>
    /// <param name="length">The elements.</param>
    /// <param name="offset">The bytes before the index.</param>
    /// <param name="salt">The header's checksum.</param>
    public static byte[] ToBytes(List<Border> ends, long length, long offset, uint salt)
    {
        var layout = new IndexLayout(offset, BytesFor(length), BytesFor(offset));
        byte[] bytes = new byte[(Math.Max(0, ends.Count - 1) * layout.EntryBytes) + TrailerBytes];
        for (int number = 0; number < ends.Count - 1; number++)
        {
            layout.Write(bytes.AsSpan(number * layout.EntryBytes), ends[number]);
        }

        Span<byte> trailer = bytes.AsSpan(^TrailerBytes);
        IndexLayout.WriteNumber(trailer[..5], ends.Count);
        trailer[5] = (byte)layout.OffsetBytes;
        BinaryPrimitives.WriteUInt32LittleEndian(trailer[6..], Envelope.Checksum(salt, offset + bytes.Length, trailer[..6]));
        return bytes;
    }

    /// <summary>The layout and the count of parts that the last bytes of a file give, unless they are no trailer.</summary>
    public static (IndexLayout Layout, long Count)? Read(ReadOnlySpan<byte> trailer, long length, long fileLength, uint salt)
    {
        long count = IndexLayout.ReadNumber(trailer[..5]);
        var layout = new IndexLayout(0, BytesFor(length), trailer[5]);
        return
            BinaryPrimitives.ReadUInt32LittleEndian(trailer[6..]) == Envelope.Checksum(salt, fileLength, trailer[..6])
            && layout.OffsetBytes <= 8
            && count == 0 == (length == 0)
            ? (layout with { Offset = fileLength - TrailerBytes - (Math.Max(0, count - 1) * layout.EntryBytes) }, count)
            : null;
    }

    private static int BytesFor(long number) => (Bits.Width((ulong)number) + 7) / 8;
}
