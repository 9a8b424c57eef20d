using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Metis;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs;

/// <summary>What <see cref="GraphChecker"/> found. Immutable, and so thread-safe.</summary>
public sealed class GraphCheckResult
{
    internal GraphCheckResult(NodeStream nodes, long edgeCount, long faultCount, IReadOnlyList<string> faults)
    {
        NodeCount = nodes.Header.NodeCount;
        EdgeCount = edgeCount;
        FaultCount = faultCount;
        Faults = faults;
        Dropped = nodes.Dropped;
        Warnings = nodes.Warnings;
        Columns = nodes.Columns;
    }

    /// <inheritdoc cref="NodeStream.Columns"/>
    public IReadOnlyList<string>? Columns { get; }

    /// <summary>The number of nodes.</summary>
    public long NodeCount { get; }

    /// <summary>The number of different edges, whether they are listed at one end or both.</summary>
    public long EdgeCount { get; }

    /// <summary>Whether there is no fault.</summary>
    public bool IsValid => FaultCount == 0;

    /// <summary>The number of faults.</summary>
    public long FaultCount { get; }

    /// <summary>The first ten faults, with nodes numbered as the file does.</summary>
    public IReadOnlyList<string> Faults { get; }

    /// <inheritdoc cref="NodeStream.Dropped"/>
    public DroppedEdges Dropped { get; }

    /// <summary>What was odd about the input without being a fault.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>Names the edges that make a graph file wrong, which a single pass can only detect. Thread-safe.</summary>
public static class GraphChecker
{
    /// <summary>
    /// Finds one-way edges, repeated ones, unequal weights and a wrong edge count, by sorting the edges in external
    /// memory.
    /// </summary>
    /// <exception cref="GraphFormatException">The file cannot be read to its end.</exception>
    public static GraphCheckResult Check(
        Stream stream,
        GraphReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options = (options ?? new GraphReadOptions()) with { TrustsLists = true, Repair = false };
        using NodeStream nodes = GraphReader.Open(stream, options, cancellationToken);
        return Check(nodes, options, cancellationToken);
    }

    /// <summary>
    /// Checks a node stream from its first node. A file is better given as a stream, since its reader stops at a fault.
    /// </summary>
    /// <exception cref="GraphFormatException">The stream cannot be read to its end.</exception>
    public static GraphCheckResult Check(
        NodeStream nodes,
        GraphReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nodes);
        options ??= new GraphReadOptions();
        MemoryLimits.Require(options.MemoryLimit, MemoryLimits.LeastSorting, "checking a graph");
        if (nodes is SortedGraph)
        {
            return new GraphCheckResult(nodes, nodes.HeaderWithTotals(cancellationToken).EdgeCount, 0, []);
        }

        using EdgeSpool arcs = SortedGraph.SpoolArcs(nodes, null, options, cancellationToken);
        FaultFinder[] finders = [new(nodes is MetisReader ? 1u : 0u, nodes.Header.EarlierNeighborsOnly)];
        EdgeSorter.Sort(arcs, 0, options, finders, cancellationToken);
        FaultFinder finder = finders[0];
        long stated = nodes.Header.EdgeCount;
        if (
            finder.FaultCount == 0
            && !nodes.Header.EarlierNeighborsOnly
            && (stated < finder.EdgeCount || stated > finder.EdgeCount + nodes.Dropped.Loops)
        )
        {
            finder.Report($"the header says {stated} edges, but the file has {finder.EdgeCount}, each counted once");
        }

        return new GraphCheckResult(nodes, finder.EdgeCount, finder.FaultCount, finder.Faults);
    }

    private struct FaultFinder(ulong firstId, bool isOneWay) : IPairSink
    {
        private const int MaxNamed = 10;

        public long EdgeCount;
        public long FaultCount;

        public List<string> Faults { get; } = [];

        public void Add(in Pair pair)
        {
            EdgeCount += pair.From < pair.To ? 1 : 0;
            (ulong from, ulong to) = (pair.From + firstId, pair.To + firstId);
            if (
                pair.Forward > 1
                || (pair.Forward == 1 && !(isOneWay && from > to) && (pair.Backward == 0 || (pair.WeightsDiffer && from < to)))
            )
            {
                Report(
                    FaultCount >= MaxNamed ? ""
                    : pair.Backward == 0 && !(isOneWay && from > to)
                        ? $"edge {from}-{to} has no reverse: node {from} lists {to}, but node {to} does not list {from}"
                    : pair.Forward > 1 ? $"edge {from}-{to} is repeated: node {from} lists {to} {pair.Forward} times"
                    : $"edge {from}-{to} has different weights at its two ends"
                );
            }
        }

        public void Report(string fault)
        {
            if (FaultCount++ < MaxNamed)
            {
                Faults.Add(fault);
            }
        }
    }
}
