using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>Bytes that a part has after its chunks, and that no value depends on. A reader skips a tag that it does not know.</summary>
/// <param name="Tag">What they are.</param>
/// <param name="Field">The stored field that they are about.</param>
/// <param name="Start">Where they start, counted from the first chunk.</param>
/// <param name="End">Where they end.</param>
internal readonly record struct TaggedBlock(long Tag, int Field, int Start, int End);

/// <summary>A part in memory, as it is stored: a chunk for each field. The chunks do not depend on where it starts.</summary>
/// <param name="Schema">Its fields.</param>
/// <param name="Start">The position of its first element.</param>
/// <param name="Length">Its elements.</param>
/// <param name="Bytes">The chunks and the blocks. Their array has a reader's slack.</param>
/// <param name="ChunkEnds">Where each chunk ends within the bytes.</param>
internal sealed record EncodedPart(Schema Schema, long Start, long Length, ArraySegment<byte> Bytes, int[] ChunkEnds)
{
    public long End => Start + Length;

    /// <summary>The runs before it, or -1 if they are not counted.</summary>
    public long FirstRun { get; init; } = -1;

    /// <summary>Those of each field, or none.</summary>
    public Statistics[] Statistics { get; init; } = [];

    public TaggedBlock[] Blocks { get; init; } = [];

    /// <summary>The file and the byte that errors name.</summary>
    public (string? Path, long Offset) Place { get; init; }

    public ArraySegment<byte> Chunk(int field) => Bytes[(field == 0 ? 0 : ChunkEnds[field - 1])..ChunkEnds[field]];

    public void Decode(int field, RunBatch batch)
    {
        ArraySegment<byte> chunk = Chunk(field);
        FrameReader reader = new FrameReader().Reset(
            chunk.Array!,
            chunk.Offset,
            chunk.Offset + chunk.Count,
            Place.Offset,
            Place.Path
        );
        ChunkFormat.Read(reader, Schema.Fields[field], Start, End, batch);
    }

    /// <summary>Fills a batch with a field that a program wants.</summary>
    public RunBatch Read(FieldBinding binding, RunBatch batch)
    {
        if (!binding.TryFillDefault(batch, Start, End))
        {
            Decode(binding.Number, batch);
            binding.Convert(batch, Schema.Fields[binding.Number]);
        }

        return batch;
    }

    /// <summary>A copy that outlives the buffer that this one is in.</summary>
    public EncodedPart Detach()
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(Bytes.Count + FrameReader.Slack);
        Bytes.CopyTo(bytes);
        return this with { Bytes = new(bytes, 0, Bytes.Count) };
    }
}
