using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>Parts of version 2 or 3, in a saved vector or in a file of a log.</summary>
/// <param name="file">The bytes.</param>
/// <param name="path">The name for errors.</param>
/// <param name="schema">The element's type.</param>
/// <param name="start">Where the first part starts.</param>
/// <param name="version">The format.</param>
/// <param name="indexOffset">Where the entry lies that says where the first part ends.</param>
/// <param name="salt">What checksums cover beside their bytes and their offset.</param>
internal sealed class LegacyParts(IFile file, string path, Schema schema, Border start, int version, long indexOffset, uint salt)
    : PartFile(file, path, schema, start)
{
    /// <summary>In a saved vector, the bytes of the header with which the first part starts.</summary>
    public int HeaderBytes { get; init; }

    public override bool Decode(in Part part, int field, RunBatch batch, TextPreview? preview = null)
    {
        long offset = part.Start.Offset;
        byte[] bytes = new byte[Require(part.End.Offset - offset, offset)];
        Fill(bytes, offset);
        bool isFirst = part.Number == 0 && HeaderBytes > 0;
        FrameReader reader = FrameReader.TryRead(
            bytes,
            isFirst ? Envelope.FirstSalt(version, SavedKind.RunLengthVector) : salt,
            offset,
            out int size
        ) ?? throw Damaged(offset, "a part's checksum is wrong");
        reader.Path = Path;
        reader.ReadBytes(isFirst ? HeaderBytes : 0);
        LegacyRuns.Read(reader, version, Schema, part.Start.Position, Math.Max(1, part.End.Run - part.Start.Run), batch);
        reader.Finish();
        batch.FirstRun = part.Start.Run;
        if ((batch.End, batch.FirstRun + batch.Count, size) != (part.End.Position, part.End.Run, bytes.Length))
        {
            throw Damaged(offset, "the index does not agree with the data");
        }

        return true;
    }

    public override EncodedPart Read(in Part part)
    {
        using var encoder = new PartEncoder(Schema);
        Part own = part;
        return encoder.Encode((field, batch) => Decode(own, field, batch)) with { FirstRun = part.Start.Run };
    }

    protected override Border EndOf(FilledFile filled, long number)
    {
        long offset = indexOffset + (number * IndexEntry.Size);
        Span<byte> bytes = stackalloc byte[IndexEntry.Size];
        Fill(bytes, offset);
        IndexEntry entry = IndexEntry.Read(bytes, salt, offset)
            ?? throw Damaged(offset, "the checksum of an entry of the index is wrong");
        return new Border(entry.Position, entry.Offset, entry.Rank);
    }
}
