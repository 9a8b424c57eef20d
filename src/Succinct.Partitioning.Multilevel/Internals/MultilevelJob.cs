using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Constraints;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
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

    private Demands? _demands;
    private Mender? _mender;

    public PartitionResult Run(NodeStream nodes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _ = new BlockLimits(0, k, options);
        if (options is { MaxMovedPercent: not null, StartFrom: null })
        {
            throw new ArgumentException("MaxMovedPercent (--max-moved) needs a partition to start from (--start-from).");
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
            options.Connected ? "Allow more imbalance, or leave out --connected." : "Allow more imbalance, or take fewer blocks."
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
        var plan = MemoryPlan.For(nodes, k, options, Demands.AreIn(options, measures) ? Demands.BytesPerNode(measures) : 0);
        _demands = Demands.AreIn(options, measures) ? new Demands(nodes, k, options, measures, cancellationToken) : null;
        var ranges = new Ranges(nodes.Header.NodeCount, plan.RangeShift);
        using var workshop = new Workshop(plan, options, cancellationToken);
        using var source = new GraphSource(
            nodes,
            measures,
            isReadAgain: !ranges.AreSingleNodes,
            options,
            meter,
            cancellationToken
        );
        (Level finest, GraphHeader header) = new GraphImporter(workshop, source, ranges).Import();
        var problem = new Problem(header, k, options);
        finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);
        _demands?.Describe(workshop, source, finest);
        Refiner refiner = Partition(workshop, measures.Count > 1 ? Blend(problem, finest, _demands!) : problem, finest);

        if (!ranges.AreSingleNodes && ranges.TrySplit(workshop.Arena, refiner.Band, refiner.Blocks) is Ranges finer)
        {
            finest.Dispose();
            ranges = finer;
            finest = new GraphImporter(workshop, source, ranges).Import().Level;
            finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);
            refiner.Start(finest);
            refiner.Refine(finest, isFinest: true);
        }

        var finisher = new Finisher(workshop, problem, source, ranges, finest, refiner);
        return _mender is null ? finisher.Finish() : finisher.FinishMended(_demands!, _mender);
    }

    /// <summary>Makes the blend of all measures the first level's weights, and poses the problem in those.</summary>
    private Problem Blend(Problem problem, Level finest, Demands demands)
    {
        finest.Reweigh = node => demands.BlendOf(finest.Traits!, node);
        return new Problem(
            problem.Header with
            {
                HasNodeWeights = true,
                TotalNodeWeight = Enumerable.Range(0, finest.NodeCount).Sum(finest.Reweigh),
            },
            k,
            options
        );
    }

    private static long AllowanceFor(long arcs) => Math.Min(SpareArcs, 100 * arcs) + (arcs / SpareShare);

    private static void PartitionCoarsest(
        Workshop workshop,
        Problem problem,
        Level level,
        long finestArcs,
        Labels blocks,
        int mostAttempts
    )
    {
        using Arena.Scope scope = workshop.Arena.Open();
        Slab<int> found = workshop.Arena.Take<int>(level.NodeCount);
        SmallGraph graph = CoarsestGraph.Load(workshop, level, finestArcs);
        double cost = (graph.Arcs.Length + (8.0 * graph.Count) + 1) * Labels.WidthFor(problem.BlockCount);
        new RecursiveBisection(
            workshop,
            problem,
            found,
            attempts: (int)Math.Clamp(AllowanceFor(finestArcs) / cost, 1, mostAttempts)
        ).Partition(graph);
        for (int node = 0; node < level.NodeCount; node++)
        {
            blocks[node] = found[node];
        }
    }

    private Refiner Partition(Workshop workshop, Problem problem, Level finest)
    {
        var coarsener = new Coarsener(
            workshop,
            problem,
            CoarsestGraph.MostNodes(workshop.Arena.Free - Refiner.BytesFor(finest.NodeCount, k))
        );
        var finer = new Stack<(Level Level, Parents Parents)>();
        Level level = finest;
        while (k > 1 && coarsener.Coarsen(level) is (Level coarse, Parents parents))
        {
            finer.Push((level, parents));
            level = coarse;
            meter.Coarsened(level.NodeCount, finest.NodeCount);
        }

        var refiner = new Refiner(
            workshop,
            problem,
            finest.NodeCount,
            AllowanceFor(finest.ArcCount),
            _demands is null ? null : new Ledger(_demands, k)
        );
        if (_demands is not null)
        {
            _mender = new Mender(workshop, _demands, refiner, finest.NodeCount);
            int attempts = (int)
                Math.Clamp(
                    AllowanceFor(finest.ArcCount) / (1 + level.ArcCount + (8 * level.NodeCount)),
                    2,
                    _demands.HasStart ? 24 : 8
                );
            new Opening(workshop, _demands, refiner, _mender, level, k).Run(attempts, () =>
                PartitionCoarsest(workshop, problem, level, finest.ArcCount, refiner.Blocks, mostAttempts: 2)
            );
        }
        else
        {
            if (k > 1)
            {
                PartitionCoarsest(workshop, problem, level, finest.ArcCount, refiner.Blocks, mostAttempts: 16);
            }

            refiner.Start(level);
            refiner.Refine(level, isFinest: finer.Count == 0);
        }

        while (finer.TryPop(out (Level Level, Parents Parents) next))
        {
            meter.Refined(level.NodeCount, finest.NodeCount);
            refiner.Project(level, next.Parents);
            next.Parents.Dispose();
            level.Dispose();
            level = next.Level;
            if (_mender is null)
            {
                refiner.Refine(level, isFinest: finer.Count == 0);
            }
            else
            {
                _mender.Improve(level);
            }
        }

        return refiner;
    }
}
