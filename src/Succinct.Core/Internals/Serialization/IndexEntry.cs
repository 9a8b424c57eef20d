using System.Buffers.Binary;

namespace Succinct.Internals.Serialization;

/// <summary>Where a part lies. One more entry closes the index, with the vector's totals and the index's own offset.</summary>
/// <param name="Position">The positions or elements before the part.</param>
/// <param name="Rank">The ones or runs before the part.</param>
/// <param name="Offset">The bytes before the part.</param>
/// <param name="Checksum">The part's checksum.</param>
internal readonly record struct IndexEntry(long Position, long Rank, long Offset, uint Checksum)
{
    public const int Size = 32;

    /// <summary>Reads the entry that lies at an offset, or returns null if its own checksum is wrong.</summary>
    public static IndexEntry? Read(ReadOnlySpan<byte> bytes, uint salt, long offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes[28..]) == Envelope.Checksum(salt, offset, bytes[..28])
            ? new IndexEntry(
                BinaryPrimitives.ReadInt64LittleEndian(bytes),
                BinaryPrimitives.ReadInt64LittleEndian(bytes[8..]),
                BinaryPrimitives.ReadInt64LittleEndian(bytes[16..]),
                BinaryPrimitives.ReadUInt32LittleEndian(bytes[24..])
            )
            : null;

    public void Write(Span<byte> bytes, uint salt, long offset)
    {
        BinaryPrimitives.WriteInt64LittleEndian(bytes, Position);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[8..], Rank);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[16..], Offset);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[24..], Checksum);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[28..], Envelope.Checksum(salt, offset, bytes[..28]));
    }
}
