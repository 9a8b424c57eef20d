using System.Text;
using Succinct.IO.Internals.Output;
using Succinct.IO.Internals.Spilling;

namespace Succinct.Graphs.Internals.Output;

internal static class MetisWriter
{
    /// <summary>
    /// Writes the graph and returns its edge count. Where that is not known beforehand, the lists wait in a temporary
    /// file.
    /// </summary>
    public static long Write(NodeStream nodes, Stream stream, string? tempFolder, CancellationToken cancellationToken)
    {
        if (nodes.HasExactEdgeCount)
        {
            WriteHeader(nodes.Header, nodes.Header.NodeCount, nodes.Header.EdgeCount, stream);
            return WriteLists(nodes, new TextOutput(stream), cancellationToken);
        }

        using var lists = new SpillFile(tempFolder);
        long edgeCount = WriteLists(nodes, new TextOutput(bytes => lists.Append(bytes)), cancellationToken);
        WriteHeader(nodes.Header, nodes.Header.NodeCount, edgeCount, stream);
        byte[] buffer = new byte[TextOutput.Capacity];
        for (long offset = 0; offset < lists.Length; offset += buffer.Length)
        {
            cancellationToken.ThrowIfCancellationRequested();
            stream.Write(buffer, 0, lists.Read(offset, buffer));
        }

        return edgeCount;
    }

    public static void WriteHeader(GraphHeader header, long nodeCount, long edgeCount, Stream stream)
    {
        int digits = (header.HasNodeSizes ? 100 : 0) + (header.HasNodeWeights ? 10 : 0) + (header.HasEdgeWeights ? 1 : 0);
        string format =
            (digits > 0 ? $" {digits}" : "") + (header.FurtherWeightCount > 0 ? $" {header.FurtherWeightCount + 1}" : "");
        stream.Write(Encoding.ASCII.GetBytes($"{nodeCount} {edgeCount}{format}\n"));
    }

    private static long WriteLists(NodeStream nodes, TextOutput output, CancellationToken cancellationToken)
    {
        long arcs = 0;
        foreach (NodeBatch batch in nodes.Batches(cancellationToken))
        {
            arcs += batch.ArcCount;
            for (int index = 0; index < batch.Count; index++)
            {
                ReadOnlySpan<long> neighbors = batch.GetNeighbors(index),
                    weights = batch.GetEdgeWeights(index);
                if (batch.Header.HasNodeWeights || batch.Header.HasNodeSizes)
                {
                    WriteNodeValues(batch, index, output, neighbors.IsEmpty ? '\n' : ' ');
                }
                else if (neighbors.IsEmpty)
                {
                    output.Write("\n"u8);
                }

                for (int i = 0; i < neighbors.Length; i++)
                {
                    char separator = i == neighbors.Length - 1 ? '\n' : ' ';
                    output.Write(neighbors[i] + 1, weights.IsEmpty ? separator : ' ');
                    if (!weights.IsEmpty)
                    {
                        output.Write(weights[i], separator);
                    }
                }
            }
        }

        output.Flush();
        return arcs / 2;
    }

    private static void WriteNodeValues(NodeBatch batch, int index, TextOutput output, char last)
    {
        GraphHeader header = batch.Header;
        int weights = header.HasNodeWeights ? 1 + header.FurtherWeightCount : 0;
        if (header.HasNodeSizes)
        {
            output.Write(batch.SizeOf(index), weights == 0 ? last : ' ');
        }

        for (int weight = 0; weight < weights; weight++)
        {
            output.Write(
                weight == 0 ? batch.GetWeight(index) : batch.ExtrasOf(index)[weight - 1],
                weight == weights - 1 ? last : ' '
            );
        }
    }
}
