using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Output;
using Succinct.Graphs.Internals.Parhip;

namespace Succinct.Graphs;

/// <summary>Writes node streams as graph files, in bounded memory. Thread-safe.</summary>
public static class GraphWriter
{
    /// <summary>Writes a graph from its first node. The stream need not seek, and both stay open.</summary>
    /// <param name="nodes">The graph.</param>
    /// <param name="stream">Where it goes.</param>
    /// <param name="format"><see cref="GraphFormat.Metis"/> or <see cref="GraphFormat.Parhip"/>.</param>
    /// <param name="options">The folder and the memory for temporary files.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The header that was written, with the true number of edges.</returns>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    public static GraphHeader Write(
        NodeStream nodes,
        Stream stream,
        GraphFormat format,
        GraphReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(stream);
        MemoryLimits.Require(options?.MemoryLimit, MemoryLimits.LeastSorting, "writing a graph");
        if (format is not (GraphFormat.Metis or GraphFormat.Parhip))
        {
            throw new ArgumentOutOfRangeException(nameof(format), format, "Only METIS and ParHIP can be written.");
        }

        options ??= new GraphReadOptions();
        if (format == GraphFormat.Parhip && (nodes.Header.HasNodeWeights || nodes.Header.HasEdgeWeights))
        {
            nodes.Warn("the ParHIP file has weights: KaMinPar reads it, but KaHIP reads only unweighted ones");
        }

        if (format == GraphFormat.Parhip && nodes.Header.ExtraCount > 0)
        {
            nodes.Warn("a ParHIP file has no place for node sizes or further node weights, so they are left out");
        }

        using NodeStream? completed = nodes.Complete(options, cancellationToken);
        nodes = completed ?? nodes;
        long edgeCount =
            format == GraphFormat.Metis
                ? MetisWriter.Write(nodes, stream, options.TempFolder, cancellationToken)
                : ParhipWriter.Write(nodes, stream, options.TempFolder, cancellationToken);
        return new GraphHeader(nodes.Header.NodeCount, edgeCount)
        {
            HasNodeWeights = nodes.Header.HasNodeWeights,
            HasEdgeWeights = nodes.Header.HasEdgeWeights,
        };
    }
}
