using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Cycles;

/// <summary>
/// One way down the levels and up again. The refiner that it returns holds the partition, and stays in the arena.
/// </summary>
internal sealed class Cycle(Context context, Level finest, Scheme scheme, ProgressMeter meter)
{
    /// <summary>
    /// What repeated bisections may spend, and what overloading may: so many arcs, and a share of the graph's. So the extra
    /// time stays in proportion, and a small graph gets more care.
    /// </summary>
    private const long SpareArcs = 1_000_000;

    private const int SpareShare = 6;

    /// <summary>A further partition is valued for being different, and so repeats its bisections this much less.</summary>
    private const int FurtherShare = 4;

    private readonly Problem _problem = scheme.Problem;
    private readonly long _allowance = Math.Min(SpareArcs, 100 * finest.ArcCount) + (finest.ArcCount / SpareShare);

    /// <summary>Makes a partition from nothing.</summary>
    public Refiner Partition(bool isFirst)
    {
        int k = _problem.BlockCount;
        var budget = new InitialPartitioner.Budget(
            CoarsestGraph.MostNodes(context.Arena.Free - Refiner.BytesFor(finest.NodeCount, k)),
            finest.ArcCount,
            isFirst ? _allowance : _allowance / FurtherShare
        );
        using Hierarchy levels = Coarsen(
            scheme.Coarsens ? new Coarsener(context, _problem, InitialPartitioner.MostNodesFor(k, budget)) : null
        );
        Refiner refiner;
        using (
            InitialPartitioner? initial = scheme.Bisects
                ? new InitialPartitioner(context, _problem, levels.Coarsest, budget)
                : null
        )
        {
            refiner = new Refiner(context, _problem, finest.NodeCount, _allowance);
            scheme.PartitionCoarsest(
                attempts => initial!.Partition(refiner, attempts),
                refiner,
                levels.Coarsest,
                levels.Coarsest == finest,
                budget.Allowance
            );
        }

        return Uncoarsen(levels, refiner);
    }

    /// <summary>Improves the first of two partitions on levels that keep the cuts of both (Sanders and Schulz, KaFFPaE).</summary>
    public Refiner Combine(StoredLabels first, StoredLabels second)
    {
        using var overlay = new Overlay(context, finest.NodeCount, _problem.BlockCount, first, second);
        using Hierarchy levels = Coarsen(new Coarsener(context, _problem, int.MaxValue, overlay));
        var refiner = new Refiner(context, _problem, finest.NodeCount, _allowance);
        Labels blocks = refiner.Blocks;
        for (int node = 0; node < levels.Coarsest.NodeCount; node++)
        {
            blocks[node] = overlay.BlockOf(node);
        }

        refiner.Start(levels.Coarsest);
        scheme.Refine(refiner, levels.Coarsest, levels.Coarsest == finest);
        return Uncoarsen(levels, refiner);
    }

    private Hierarchy Coarsen(Coarsener? coarsener)
    {
        finest.Constraints = scheme.Constraints;
        Invariants.CheckLevel(context, finest, _problem, "Importing");
        return new(finest, coarsener, level =>
        {
            Invariants.CheckLevel(context, level, _problem, "Contraction");
            meter.Coarsened(level.NodeCount, finest.NodeCount);
        });
    }

    private Refiner Uncoarsen(Hierarchy levels, Refiner refiner)
    {
        Invariants.CheckPartition(context, levels.Coarsest, _problem, refiner, "Initial partitioning");
        foreach (Level level in levels.Uncoarsen(refiner, isLastUse: true))
        {
            Invariants.CheckPartition(context, level, _problem, refiner, "Projection");
            scheme.Refine(refiner, level, isFinest: level == finest);
            Invariants.CheckPartition(context, level, _problem, refiner, "Refinement");
            meter.Refined(level.NodeCount, finest.NodeCount);
        }

        return refiner;
    }
}
