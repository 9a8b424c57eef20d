using Succinct.Graphs;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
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

    public PartitionResult Run(NodeStream nodes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var plan = MemoryPlan.For(nodes.Header, k, options.MemoryLimit);
        var ranges = new Ranges(nodes.Header.NodeCount, plan.RangeShift);
        using var workshop = new Workshop(plan, options, cancellationToken);
        using var source = new GraphSource(nodes, isReadAgain: !ranges.AreSingleNodes, options, meter, cancellationToken);
        (Level finest, GraphHeader header) = new GraphImporter(workshop, source, ranges).Import();
        var problem = new Problem(header, k, options.ImbalancePercent);
        finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);

        Refiner refiner = Partition(workshop, problem, finest);
        if (!ranges.AreSingleNodes && ranges.TrySplit(workshop.Arena, refiner.Band, refiner.Blocks) is Ranges finer)
        {
            finest.Dispose();
            ranges = finer;
            finest = new GraphImporter(workshop, source, ranges).Import().Level;
            finest.RunEdges = RunEdges.For(problem, options.RunCost, finest.NodeCount);
            refiner.Start(finest);
            refiner.Refine(finest, isFinest: true);
        }

        PartitionResult result = new Finisher(workshop, problem, source, ranges, finest, refiner).Finish();
        if (options.Output is not null)
        {
            result.WriteText(options.Output, cancellationToken);
        }

        meter.Finished();
        return result;
    }

    private static long AllowanceFor(long arcs) => Math.Min(SpareArcs, 100 * arcs) + (arcs / SpareShare);

    private static void PartitionCoarsest(Workshop workshop, Problem problem, Level level, long finestArcs, Labels blocks)
    {
        using Arena.Scope scope = workshop.Arena.Open();
        Slab<int> found = workshop.Arena.Take<int>(level.NodeCount);
        SmallGraph graph = CoarsestGraph.Load(workshop, level, finestArcs);
        double cost = (graph.Arcs.Length + (8.0 * graph.Count) + 1) * Labels.WidthFor(problem.BlockCount);
        new RecursiveBisection(
            workshop,
            problem,
            found,
            attempts: (int)Math.Clamp(AllowanceFor(finestArcs) / cost, 1, 16)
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

        var refiner = new Refiner(workshop, problem, finest.NodeCount, AllowanceFor(finest.ArcCount));
        if (k > 1)
        {
            PartitionCoarsest(workshop, problem, level, finest.ArcCount, refiner.Blocks);
        }

        refiner.Start(level);
        refiner.Refine(level, isFinest: finer.Count == 0);
        while (finer.TryPop(out (Level Level, Parents Parents) next))
        {
            meter.Refined(level.NodeCount, finest.NodeCount);
            refiner.Project(level, next.Parents);
            next.Parents.Dispose();
            level.Dispose();
            level = next.Level;
            refiner.Refine(level, isFinest: finer.Count == 0);
        }

        return refiner;
    }
}
