using System.Buffers.Binary;

namespace Succinct.Graphs.Internals.Parhip;

/// <summary>The three words that start a ParHIP file, and the layout that follows from them.</summary>
/// <remarks><code>| version | n | arcs | n + 1 byte offsets | targets | node weights | edge weights |</code></remarks>
internal readonly record struct ParhipHeader(ulong Version, long NodeCount, long ArcCount)
{
    public const int Size = 24;
    public const ulong NoEdgeWeights = 1,
        NoNodeWeights = 2;

    /// <summary>Keeps every sum of sizes within a long.</summary>
    private const ulong MaxCount = 1UL << 57;

    public int OffsetBytes => (Version & 4) != 0 ? 4 : 8;

    public int IdBytes => (Version & 8) != 0 ? 4 : 8;

    public int NodeWeightBytes =>
        (Version & NoNodeWeights) != 0 ? 0
        : (Version & 16) != 0 ? 4
        : 8;

    public int EdgeWeightBytes =>
        (Version & NoEdgeWeights) != 0 ? 0
        : (Version & 32) != 0 ? 4
        : 8;

    public long TargetsStart => Size + ((NodeCount + 1) * OffsetBytes);

    public long NodeWeightsStart => TargetsStart + (ArcCount * IdBytes);

    public long EdgeWeightsStart => NodeWeightsStart + (NodeCount * NodeWeightBytes);

    public long FileLength => EdgeWeightsStart + (ArcCount * EdgeWeightBytes);

    /// <summary>There is no magic number, but no text starts with a small byte and seven zeros.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= 8 && BinaryPrimitives.ReadUInt64LittleEndian(bytes) < 64;

    public static ParhipHeader Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Size || !Starts(bytes))
        {
            throw new GraphFormatException(
                0,
                bytes.Length < Size
                    ? $"a ParHIP file starts with {Size} bytes of header, but this one has only {bytes.Length}"
                    : "byte 0: this is no ParHIP file, whose first 64-bit word is a version below 64"
            );
        }

        (ulong nodes, ulong arcs) = (
            BinaryPrimitives.ReadUInt64LittleEndian(bytes[8..]),
            BinaryPrimitives.ReadUInt64LittleEndian(bytes[16..])
        );
        return Math.Max(nodes, arcs) <= MaxCount
            ? new ParhipHeader(bytes[0], (long)nodes, (long)arcs)
            : throw new GraphFormatException(
                0,
                $"byte 8: the ParHIP header says {nodes} nodes and {arcs} arcs, above the limit of 2^57"
            );
    }
}
