using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals;
using Succinct.Partitioning.Multilevel.Internals.Constraints;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Tests.Multilevel;

/// <summary>A graph as the first level of the multilevel method, for testing one part on it.</summary>
internal sealed class ImportedGraph : IDisposable
{
    private readonly GraphSource _source;

    public ImportedGraph(TestGraph graph, int k, MultilevelOptions? options = null)
    {
        options ??= new();
        NodeStream nodes = graph.ToNodes();
        var measures = new Measures(nodes.Header, options.Balance);

        // Small chunks, so that a small graph has several.
        Context = new Context(
            new MemoryPlan(RangeShift: 0, ChunkArcs: 1 << 13, ArenaBytes: 8 << 20, CopyBytes: 1 << 16),
            options,
            default
        );
        _source = new GraphSource(
            nodes,
            measures,
            isReadAgain: false,
            options,
            new ProgressMeter(null, graph.NodeCount),
            default
        );
        (Level, GraphHeader header) = new GraphImporter(Context, _source, new NodeRanges(graph.NodeCount, 0)).Import();
        Problem = new Problem(header, k, options);
        Constraints = new ConstraintSet(nodes, k, options, measures, default);
        Tracker = new ConstraintTracker(Constraints, k);
    }

    public Context Context { get; }

    public Level Level { get; }

    public Problem Problem { get; }

    public ConstraintSet Constraints { get; }

    public ConstraintTracker Tracker { get; }

    public Labels LabelsOf(int[] values, int labelCount)
    {
        var labels = new Labels(Context.Arena, values.Length, labelCount);
        for (int node = 0; node < values.Length; node++)
        {
            labels[node] = values[node];
        }

        return labels;
    }

    /// <summary>The whole level in memory, under the constraints of the options, with a partition.</summary>
    public BoundaryGraph Constrain(int[] blocks)
    {
        Level.Constraints = Constraints.Describe(Context, _source, Level, Tracker);
        Labels labels = LabelsOf(blocks, Problem.BlockCount);
        Tracker.Open(NodeAttributes.Of(Level), labels, blocks.Length);
        return new BoundaryGraph(Context, Level, labels, depth: null, new int[blocks.Length]);
    }

    public void Dispose()
    {
        _source.Dispose();
        Context.Dispose();
    }
}
