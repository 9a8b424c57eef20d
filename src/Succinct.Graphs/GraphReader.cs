using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs;

/// <summary>Opens graph files as node streams. Thread-safe.</summary>
public static class GraphReader
{
    /// <summary>Opens the graph in a stream, from its current position. The stream need not seek, and stays open.</summary>
    /// <remarks>METIS and ParHIP are read as nodes are asked for. All other formats are read and sorted here.</remarks>
    /// <exception cref="GraphFormatException">The graph is malformed, or could be in either of two formats.</exception>
    /// <exception cref="IOException">The stream or a temporary file fails.</exception>
    public static NodeStream Open(Stream stream, GraphReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        cancellationToken.ThrowIfCancellationRequested();
        options ??= new GraphReadOptions();
        var source = new ByteSource(stream, options);
        try
        {
            NodeStream nodes = Open(source, options.Repair ? options with { TrustsLists = true } : options, cancellationToken);
            if (nodes is SortedGraph)
            {
                source.Dispose();
            }
            else if (options.Repair)
            {
                using NodeStream faulty = nodes;
                return Repair(faulty, options, cancellationToken);
            }

            return nodes;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    internal static NotSupportedException CannotResume() =>
        new(
            "A checkpoint needs a generator, or a METIS or ParHIP file that needs no repair and is no pipe. Convert the graph first."
        );

    private static NodeStream Open(ByteSource source, GraphReadOptions options, CancellationToken cancellationToken)
    {
        using IDisposable watch = source.Watch(cancellationToken);
        var input = new Evidence(source, options.Columns?.Count > 2 ? options with { Weighted = true } : options);
        KnownFormat format = FormatDetector.Detect(input);
        bool isStreamed = format.Format is GraphFormat.Metis or GraphFormat.Parhip;
        if (options.MustResume && (!isStreamed || options.Repair || !source.CanRestart))
        {
            throw CannotResume();
        }

        using IDisposable reporting = source.Watch(cancellationToken, isStreamed ? null : options.Progress);
        return format.Read(input, cancellationToken);
    }

    private static SortedGraph Repair(NodeStream faulty, GraphReadOptions options, CancellationToken cancellationToken)
    {
        SortedGraph graph = SortedGraph.Of(faulty, options, cancellationToken);
        if (graph.Header.EdgeCount - graph.Dropped.Reversed is > 0 and long oneWay)
        {
            graph.Warn($"added the missing reverse of {oneWay} edges");
        }

        graph.Dropped = graph.Dropped with { Reversed = 0, Loops = faulty.Dropped.Loops };
        return graph;
    }
}
