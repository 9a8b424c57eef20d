using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>The steps of the method under several measures, given blocks or connected blocks.</summary>
internal sealed class ConstrainedScheme(ConstraintSet constraints, int k) : Scheme
{
    private readonly ConstraintTracker _tracker = new(constraints, k);
    private Context _context = null!;
    private ConstrainedRefiner _refiner = null!;
    private int _finestCount;

    public override Problem Prepare(Context context, GraphSource source, Level finest, Problem problem)
    {
        (_context, _finestCount) = (context, finest.NodeCount);
        NodeAttributes attributes = constraints.Describe(context, source, finest, _tracker);
        finest.Constraints = attributes;
        return !attributes.ChangesWeights
            ? problem
            : new Problem(
                problem.Header with
                {
                    HasNodeWeights = true,
                    TotalNodeWeight = Enumerable.Range(0, finest.NodeCount).Sum(attributes.BlendOf),
                },
                k,
                problem.Options
            );
    }

    public override void PartitionCoarsest(InitialPartitioner initial, Refiner refiner, Level level, bool isFinest)
    {
        _refiner = new ConstrainedRefiner(_context, constraints, _tracker, refiner, _finestCount);
        long attempts = Math.Clamp(
            initial.Allowance / (1 + level.ArcCount + (8 * level.NodeCount)),
            2,
            constraints.HasStart ? 24 : 8
        );
        new ConstrainedInitialPartitioner(_context, constraints, refiner, _refiner, level, k).Run((int)attempts, () =>
            initial.Partition(level, refiner.Blocks, mostAttempts: 2)
        );
    }

    public override void Refine(Refiner refiner, Level level, bool isFinest) => _refiner.Refine(level);

    public override PartitionResult Finish(ResultBuilder builder) =>
        builder.Finish(
            [
                .. _refiner
                    .Finish(k)
                    .Select(
                        (weights, measure) =>
                            new BlockLoad(constraints.Measures.NameOf(measure), weights, constraints.Limits[measure])
                    ),
            ],
            constraints.HasStart ? constraints.ForcedMoves + _tracker.Moved : null
        );
}
