using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Makes a level's partition keep the constraints: as far as its grain allows, and on the first level wholly.</summary>
internal sealed class ConstrainedRefiner(
    ConstraintJob job,
    ConstraintSet constraints,
    ConstraintTracker tracker,
    Refiner refiner,
    Tactic tactic
)
{
    /// <summary>A level this small is loaded whole. Of a larger one only the boundaries are loaded, at first.</summary>
    private const int SmallLevel = 50_000;

    private const int CoarsePasses = 12;
    private const int FinestPasses = 300;

    /// <summary>A violation of this share of the nodes.</summary>
    private const double NearlyDone = 0.0005;

    private readonly Context _context = job.Context;
    private readonly int _finestCount = job.Finest.NodeCount;

    /// <summary>Whether each block is known to be one piece, or need not be.</summary>
    private bool _isWhole;

    /// <summary>By about how many nodes the partition misses the constraints.</summary>
    public double Violation => tracker.Miss + tracker.ExcessMoves + (_isWhole ? 0 : 1);

    private bool IsFrugal => tactic != Tactic.Usual && constraints.Options.MaxMovedPercent is not null;

    /// <summary>Restores the constraints, searches for a better cut, and reconnects what the searches have disconnected.</summary>
    public void Refine(Level level)
    {
        NodeAttributes attributes = NodeAttributes.Of(level);
        Labels blocks = refiner.Blocks;
        for (int node = 0; node < attributes.Count && attributes.IsFinest && constraints.HasFixed; node++)
        {
            if (attributes.IsFixed(node) && blocks[node] != attributes.GivenBlockOf(node))
            {
                blocks[node] = attributes.GivenBlockOf(node);
                refiner.Boundary.Add(node);
            }
        }

        bool connects =
            constraints.IsConnected && (tactic != Tactic.Usual || (attributes.IsFinest && attributes.Count <= SmallLevel));
        Restore(level, connects);
        double violation = Violation;

        // A search does not mend a violation, and its own damage would take work that is not there.
        bool isLost = IsFrugal ? violation > 0 : job.Work.IsSpent && violation > NearlyDone * _finestCount && !job.Work.IsSmall;
        if (tactic == Tactic.Probe || (attributes.IsFinest && isLost))
        {
            return;
        }

        using var before = new StoredLabels(_context.Storage, blocks, level.NodeCount);
        if (IsFrugal)
        {
            tracker.HoldBack();
        }

        refiner.Refine(level, isFinest: false);
        job.Work.Spend(level.ArcCount);
        if (constraints.IsConnected || constraints.HasStart)
        {
            Restore(level, constraints.IsConnected);
        }

        tracker.Open(attributes, blocks, _finestCount);

        // A search may disconnect a block beyond repair, and is then taken back. Finer levels can mend about a node a block.
        double mendable =
            attributes.IsFinest || tactic != Tactic.Usual
                ? 0
                : violation + ((double)refiner.Loads.Length * _finestCount / attributes.Count);
        if (Violation > violation + mendable)
        {
            before.CopyTo(blocks);
            refiner.Start(level);
            Restore(level, constraints.IsConnected);
        }
    }

    private void Restore(Level level, bool connects)
    {
        NodeAttributes attributes = NodeAttributes.Of(level);
        double tolerance = attributes.IsFinest ? 0 : 0.5 / attributes.Count;
        int?[] depths =
            attributes.Count <= SmallLevel || tactic == Tactic.Flat ? [null]
            : attributes.IsFinest ? [1, 3, null]
            : [1, 2];
        tracker.Open(attributes, refiner.Blocks, _finestCount);
        _isWhole = !connects;
        double before = double.MaxValue;
        foreach (int? depth in depths)
        {
            // Without work left, only what is nearly done goes on.
            bool isPromising =
                attributes.IsFinest
                && tactic != Tactic.Probe
                && (WorkBudget.IsProgress(before, Violation) || Violation < NearlyDone * _finestCount);
            if (_isWhole && job.Work.IsSpent && depth != depths[0] && !isPromising)
            {
                break;
            }

            before = Violation;

            if (_isWhole && tracker.IsBalanced(tolerance) && tracker.ExcessMoves == 0 && tracker.EmptyBlocks == 0)
            {
                break;
            }

            var graph = new BoundaryGraph(_context, level, refiner.Blocks, depth, job.Buffer);
            job.Work.Spend((3 + (depth + 2 ?? 0)) * level.ArcCount / 2);
            if (constraints.IsConnected)
            {
                _isWhole = new Connector(graph, constraints, attributes.IsFinest).Run() < 0;
                Apply(graph, level);
            }

            var balancer = new MultiConstraintBalancer(graph, constraints, tracker, _context.Random, job.Work, IsFrugal);
            balancer.SeedEmptyBlocks();
            balancer.Run(
                tolerance * _finestCount,
                (attributes.IsFinest && depth != 1) || IsFrugal ? FinestPasses : CoarsePasses,
                allowsFarMoves: depth != 1,
                _context.CancellationToken
            );
            Apply(graph, level);
        }

        refiner.Weigh(level);
    }

    private void Apply(BoundaryGraph graph, Level level)
    {
        graph.Apply(level.NodeCount, refiner.Blocks, refiner.Boundary);
        tracker.Open(NodeAttributes.Of(level), refiner.Blocks, _finestCount);
    }
}
