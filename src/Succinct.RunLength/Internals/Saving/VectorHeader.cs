using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>What a saved vector says of the whole, before its parts.</summary>
/// <param name="Version">The format.</param>
/// <param name="Schema">The fields.</param>
/// <param name="Options">Those of the run starts.</param>
/// <param name="Length">The elements.</param>
/// <param name="RunCount">The runs, or -1 if parts may split them.</param>
internal sealed record VectorHeader(int Version, Schema Schema, LearnedBitVectorOptions Options, long Length, long RunCount)
{
    private const int SchemaTag = 2;
    private const int TotalsTag = 4;
    private const int LabelTag = 5;

    /// <summary>
    /// A number that the vector's writer keeps with it. A partition has the fingerprint of its graph's ids there.
    /// </summary>
    public long? Label { get; init; }

    public static VectorHeader Read(FrameReader frame, int version)
    {
        ILookup<long, FrameReader>? items = Envelope.IsLegacy(version) ? null : frame.ReadItems(TotalsTag);
        Schema schema = items is null ? LegacySchema.Read(frame) : SchemaFormat.Read(items.Item(SchemaTag, frame));
        frame = items?.Item(TotalsTag, frame) ?? frame;
        LearnedBitVectorOptions options = BitVectorFormat.ReadOptions(frame);
        long length = frame.ReadNumber(0, long.MaxValue, "the length");
        long runCount = frame.ReadNumber(items is null ? Math.Min(1, length) : 0, length, "the number of runs");
        return new(version, schema, options, length, schema.IsRecord || (runCount == 0 && length > 0) ? -1 : runCount)
        {
            Label = items?[LabelTag].FirstOrDefault()?.ReadSigned("the label"),
        };
    }

    /// <summary>The first bytes of a file, and the salt of its other checksums.</summary>
    public byte[] ToBytes(out uint salt)
    {
        var writer = new FrameWriter();
        writer.WriteItem(SchemaTag, own => SchemaFormat.Write(own, Schema));
        writer.WriteItem(TotalsTag, own =>
        {
            BitVectorFormat.WriteOptions(own, Options);
            own.WriteNumber(Length);
            own.WriteNumber(Math.Max(0, RunCount));
        });
        if (Label is long label)
        {
            writer.WriteItem(LabelTag, own => own.WriteSigned(label));
        }

        const SavedKind Kind = SavedKind.RunLengthVector;
        return
        [
            .. Envelope.HeaderOf(Kind, Schema.Version),
            .. writer.EndFrame(Envelope.FirstSalt(Schema.Version, Kind), Envelope.HeaderBytes, out salt).AsSpan(),
        ];
    }
}
