using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Metis;

namespace Succinct.Graphs;

/// <summary>Opens graph files as node streams. Thread-safe.</summary>
public static class GraphReader
{
    /// <summary>Opens the graph in a stream, from its current position. The stream need not seek, and stays open.</summary>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    public static NodeStream Open(Stream stream, GraphReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        cancellationToken.ThrowIfCancellationRequested();
        var source = new ByteSource(stream);
        return new MetisReader(source, source.Decode(source.Open()), options ?? new GraphReadOptions());
    }
}
