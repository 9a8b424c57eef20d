using System.Buffers.Binary;
using Succinct.IO.Internals.Output;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Parhip;

internal static class ParhipWriter
{
    /// <summary>
    /// Writes the graph with 64-bit words, and returns its edge count. The four arrays wait in temporary files.
    /// </summary>
    public static long Write(NodeStream nodes, Stream stream, string? tempFolder, CancellationToken cancellationToken)
    {
        GraphHeader header = nodes.Header;
        ulong version =
            (header.HasEdgeWeights ? 0 : ParhipHeader.NoEdgeWeights) | (header.HasNodeWeights ? 0 : ParhipHeader.NoNodeWeights);
        long targetsStart = new ParhipHeader(version, header.NodeCount, 0).TargetsStart,
            arcs = 0;
        using Spool offsets = new(tempFolder),
            targets = new(tempFolder),
            nodeWeights = new(tempFolder),
            edgeWeights = new(tempFolder);
        foreach (NodeBatch batch in nodes.Batches(cancellationToken))
        {
            foreach (int end in batch.Offsets.AsSpan(1, batch.Count))
            {
                offsets.Write((ulong)(targetsStart + (8 * (arcs + end))));
            }

            WriteAll(targets, batch.Targets.AsSpan(0, batch.ArcCount));
            WriteAll(nodeWeights, batch.NodeWeights.AsSpan(0, header.HasNodeWeights ? batch.Count : 0));
            WriteAll(edgeWeights, batch.EdgeWeights.AsSpan(0, header.HasEdgeWeights ? batch.ArcCount : 0));
            arcs += batch.ArcCount;
        }

        var output = new TextOutput(stream);
        Array.ForEach([version, (ulong)header.NodeCount, (ulong)arcs, (ulong)targetsStart], WriteWord);
        foreach (Spool column in new[] { offsets, targets, nodeWeights, edgeWeights })
        {
            for (column.Rewind(); column.TryRead(out ulong word);)
            {
                cancellationToken.ThrowIfCancellationRequested();
                WriteWord(word);
            }
        }

        output.Flush();
        return arcs / 2;

        void WriteWord(ulong word)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(output.Reserve(8), word);
            output.Advance(8);
        }
    }

    private static void WriteAll(Spool spool, ReadOnlySpan<long> numbers)
    {
        foreach (long number in numbers)
        {
            spool.Write((ulong)number);
        }
    }
}
