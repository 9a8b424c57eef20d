using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Constraints;
using Succinct.Partitioning.Multilevel.Internals.Cycles;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>One call of the multilevel method: read, coarsen, partition the coarsest level, refine back, finish.</summary>
internal sealed class MultilevelJob(int k, MultilevelOptions options, ProgressMeter meter, CancellationToken cancellationToken)
{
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
        result.RequireBalance(options, "Allow more imbalance, or take fewer blocks.");
        RequireLeasts(result.Loads[0]);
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
        if (plan.SufficientLimit is long sufficient)
        {
            nodes.Warn(
                $"under this memory limit, {1L << plan.RangeShift} consecutive nodes at a time count as one, which cuts more; "
                    + $"a MemoryLimit of {sufficient} bytes would do"
            );
        }

        ConstraintSet? constraints = isConstrained ? new ConstraintSet(nodes, k, options, measures, cancellationToken) : null;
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
        Scheme scheme = constraints is null
            ? new Scheme(problem)
            : ConstrainedScheme.For(new ConstraintJob(context, source, finest, problem), constraints);
        Refiner refiner = new Cycle(context, finest, scheme, meter).Partition(isFirst: true);
        if (!ranges.AreSingleNodes && ranges.TrySplit(context.Arena, refiner.Boundary, refiner.Blocks) is NodeRanges finer)
        {
            finest.Dispose();
            ranges = finer;
            finest = new GraphImporter(context, source, ranges).Import().Level;
            finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);
            refiner.Start(finest);
            refiner.Refine(finest, isFinest: true);
        }

        new Evolution(context, finest, scheme, meter, BuilderOf).Improve(refiner, options.Effort);
        return scheme.Finish(new ResultBuilder(context, problem, source, ranges, finest, refiner), refiner);

        ResultBuilder BuilderOf(Refiner holder) => new(context, holder.Problem, source, ranges, finest, holder);
    }

    /// <summary>Only nodes of unequal weights can bring this about.</summary>
    private void RequireLeasts(BlockLoad load)
    {
        if (options.UnderloadPercent is null)
        {
            return;
        }

        var limits = new BlockLimits(load.Weights.Sum(), k, options);
        int block = Enumerable.Range(0, k).FirstOrDefault(block => load.Weights[block] < limits.LeastOf(block), -1);
        if (block >= 0)
        {
            throw new ConstraintException(
                $"No partition was found that leaves no block too light: block {block} has {load.Weights[block]} in {load.Name}, "
                    + $"and needs {limits.LeastOf(block)}. Raise MultilevelOptions.UnderloadPercent, or take fewer blocks."
            );
        }
    }
}
