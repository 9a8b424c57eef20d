using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Constraints;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>One call of the multilevel method: read, coarsen, partition the coarsest level, refine back, finish.</summary>
internal sealed class MultilevelJob(int k, MultilevelOptions options, ProgressMeter meter, CancellationToken cancellationToken)
{
    /// <summary>
    /// What repeated bisections may spend, and what overloading may: so many arcs, and a share of the graph's. So the extra
    /// time stays in proportion, and a small graph gets more care.
    /// </summary>
    private const long SpareArcs = 1_000_000;
    private const int SpareShare = 6;

    public PartitionResult Run(NodeStream nodes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _ = new BlockLimits(0, k, options);
        if (options is { MaxMovedPercent: not null, StartFrom: null })
        {
            throw new ArgumentException(
                "MultilevelOptions.MaxMovedPercent needs a partition to start from (MultilevelOptions.StartFrom)."
            );
        }

        using NodeStream? prepared = options.Balance switch
        {
            Balance.Edges => new DegreeWeightedGraph(nodes, options.Reading, cancellationToken),
            Balance.Both => nodes.Complete(options.Reading, cancellationToken),
            _ => null,
        };
        var measures = new Measures(nodes.Header, options.Balance);
        PartitionResult result = Run(prepared ?? nodes, measures);
        result.RequireBalance(
            options,
            options.Connected
                ? "Allow more imbalance, or leave out MultilevelOptions.Connected."
                : "Allow more imbalance, or take fewer blocks."
        );
        if (options.Output is not null)
        {
            result.WriteText(options.Output, cancellationToken);
        }

        meter.Finished();
        return result;
    }

    private PartitionResult Run(NodeStream nodes, Measures measures)
    {
        options.Reading.ReportMemoryReleased();
        bool isConstrained = ConstraintSet.AreIn(options, measures);
        var plan = MemoryPlan.For(nodes, k, options, isConstrained ? ConstraintSet.BytesPerNode(measures) : 0);
        Scheme scheme = isConstrained
            ? new ConstrainedScheme(new ConstraintSet(nodes, k, options, measures, cancellationToken), k)
            : new Scheme();
        var ranges = new NodeRanges(nodes.Header.NodeCount, plan.RangeShift);
        using var context = new Context(plan, options, cancellationToken);
        using var source = new GraphSource(
            nodes,
            measures,
            isReadAgain: !ranges.AreSingleNodes,
            options,
            meter,
            cancellationToken
        );
        (Level finest, GraphHeader header) = new GraphImporter(context, source, ranges).Import();
        var problem = new Problem(header, k, options);
        finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);
        Refiner refiner = Partition(context, scheme, scheme.Prepare(context, source, finest, problem), finest);
        if (!ranges.AreSingleNodes && ranges.TrySplit(context.Arena, refiner.Boundary, refiner.Blocks) is NodeRanges finer)
        {
            finest.Dispose();
            ranges = finer;
            finest = new GraphImporter(context, source, ranges).Import().Level;
            finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);
            refiner.Start(finest);
            refiner.Refine(finest, isFinest: true);
        }

        return scheme.Finish(new ResultBuilder(context, problem, source, ranges, finest, refiner));
    }

    private Refiner Partition(Context context, Scheme scheme, Problem problem, Level finest)
    {
        Invariants.CheckLevel(context, finest, problem, "Importing");
        var coarsener = new Coarsener(
            context,
            problem,
            CoarsestGraph.MostNodes(context.Arena.Free - Refiner.BytesFor(finest.NodeCount, k))
        );
        var finer = new Stack<(Level Level, CoarseMapping Mapping)>();
        Level level = finest;
        while (k > 1 && coarsener.Coarsen(level) is (Level coarse, CoarseMapping mapping))
        {
            finer.Push((level, mapping));
            level = coarse;
            Invariants.CheckLevel(context, level, problem, "Contraction");
            meter.Coarsened(level.NodeCount, finest.NodeCount);
        }

        long allowance = Math.Min(SpareArcs, 100 * finest.ArcCount) + (finest.ArcCount / SpareShare);
        var refiner = new Refiner(context, problem, finest.NodeCount, allowance);
        scheme.PartitionCoarsest(
            new InitialPartitioner(context, problem, finest.ArcCount, allowance),
            refiner,
            level,
            isFinest: finer.Count == 0
        );
        Invariants.CheckPartition(context, level, problem, refiner, "Initial partitioning");
        while (finer.TryPop(out (Level Level, CoarseMapping Mapping) next))
        {
            meter.Refined(level.NodeCount, finest.NodeCount);
            refiner.Project(level, next.Mapping);
            next.Mapping.Dispose();
            level.Dispose();
            level = next.Level;
            Invariants.CheckPartition(context, level, problem, refiner, "Projection");
            scheme.Refine(refiner, level, isFinest: finer.Count == 0);
            Invariants.CheckPartition(context, level, problem, refiner, "Refinement");
        }

        return refiner;
    }
}
