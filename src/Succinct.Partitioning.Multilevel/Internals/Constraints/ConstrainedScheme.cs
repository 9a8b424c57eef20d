using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>The steps of the method under several measures, given blocks or connected blocks.</summary>
internal sealed class ConstrainedScheme : Scheme
{
    /// <summary>A fresh partition hardly ever moves less than this share of the nodes.</summary>
    private const double FewestFreshMoves = 0.1;

    private const int MostRetries = 24;

    /// <summary>A coarsest level this large, as there is for many blocks, gets no second attempt.</summary>
    private const int LargeCoarsest = 100_000;

    private readonly ConstraintJob _job;
    private readonly ConstraintSet _constraints;
    private readonly ConstraintTracker _tracker;
    private readonly NodeAttributes _attributes;
    private readonly Tactic _tactic;

    /// <summary>The fewest moves, besides the forced ones, with which a retry has met all other constraints.</summary>
    private long? _fewestMoves;

    private ConstrainedScheme(
        ConstraintJob job,
        ConstraintSet constraints,
        ConstraintTracker tracker,
        NodeAttributes attributes,
        Tactic tactic
    )
        : base(ProblemOf(job.Problem, constraints, attributes)) =>
        (_job, _constraints, _tracker, _attributes, _tactic) = (job, constraints, tracker, attributes, tactic);

    public override LevelConstraints Constraints => _attributes;

    public override bool Coarsens => _tactic != Tactic.Flat;

    public override bool Bisects => !_constraints.HasStart && _tactic != Tactic.Flat;

    private bool AllowsFresh => _constraints.HasStart && _constraints.MoveBudget >= FewestFreshMoves * _constraints.StartCount;

    private int BlockCount => Problem.BlockCount;

    /// <summary>The scheme for some constraints, which is the plain one where that can keep them.</summary>
    /// <exception cref="ConstraintException">They plainly cannot be met.</exception>
    public static Scheme For(ConstraintJob job, ConstraintSet constraints, Tactic tactic = Tactic.Usual)
    {
        if (!ConstraintSet.AreIn(constraints.Options, constraints.Measures))
        {
            return new Scheme(new Problem(job.Problem.Header, job.Problem.BlockCount, constraints.Options));
        }

        var tracker = new ConstraintTracker(constraints, job.Problem.BlockCount);
        return new ConstrainedScheme(
            job,
            constraints,
            tracker,
            constraints.Describe(job.Context, job.Source, job.Finest, tracker),
            tactic
        );
    }

    public override void PartitionCoarsest(Action<int> bisect, Refiner refiner, Level level, bool isFinest, long allowance)
    {
        long attempts =
            _tactic != Tactic.Usual
                ? 1
                : Math.Clamp(
                    allowance / (1 + level.ArcCount + (8 * level.NodeCount)),
                    level.NodeCount > LargeCoarsest ? 1 : 2,
                    _constraints.HasStart ? 24 : 8
                );
        _job.Work.SpendCycle();
        new ConstrainedInitialPartitioner(_job, _constraints, refiner, RefinerFor(refiner), level, _tactic).Run(
            (int)attempts,
            Bisects ? () => bisect(2) : null
        );
    }

    public override void Refine(Refiner refiner, Level level, bool isFinest) => RefinerFor(refiner).Refine(level);

    public override Verdict Settle(ResultBuilder builder, Refiner refiner) => Judge(refiner.Blocks);

    public override bool Accepts(Verdict first) => first.IsFeasible && !AllowsFresh;

    public override IEnumerable<Scheme> Alternatives(Func<Verdict> best)
    {
        ConstraintSet fresh = _constraints with
        {
            Options = _constraints.Options with { StartFrom = null, MaxMovedPercent = null },
        };
        bool hasTime = !_job.Work.IsSpent || _job.Work.IsSmall || _constraints.Options.MaxMovedPercent is not null;
        if (AllowsFresh)
        {
            _job.Work.Restart(share: 0.3);
            yield return For(_job, fresh);
        }

        // The retries know nothing of the budget of moves, and only stop once it is kept. So a larger one cannot make them fail.
        _job.Context.Random = new SeededRandom(~(ulong)_constraints.Options.Seed);
        _job.Work.Restart(share: hasTime ? 0.6 : 0);
        for (int retry = 0; retry < MostRetries && !best().IsFeasible && !_job.Work.IsSpent; retry++)
        {
            Tactic tactic = (retry % 2 == 0) == _constraints.HasStart ? Tactic.Flat : Tactic.Careful;
            yield return _constraints.HasStart && _fewestMoves is null && retry % 4 == 3
                ? For(_job, fresh, tactic)
                : WithoutBudget(tactic);
        }

        // This tells whether it is the budget that binds.
        if (!best().IsFeasible && _constraints.Options.MaxMovedPercent is not null && _fewestMoves is null)
        {
            _job.Work.Restart(share: 0.4);
            yield return WithoutBudget(Tactic.Usual);
        }
    }

    public override Verdict Adopt(Refiner refiner)
    {
        bool isFresh = _job.Finest.Constraints != _attributes;
        if (_constraints.HasStart && !_constraints.HasFixed && _constraints.HasEqualBlocks && isFresh)
        {
            BlockNumbers.MatchGiven(_attributes, refiner.Blocks, BlockCount, _attributes.MoveCostOf);
        }

        _tracker.MoveBudget = GraphHeader.MaxTotal;
        Verdict verdict = Judge(refiner.Blocks);
        _fewestMoves =
            verdict.IsFeasible && _constraints.HasStart ? Math.Min(_fewestMoves ?? long.MaxValue, _tracker.Moved) : _fewestMoves;
        _tracker.MoveBudget = _constraints.MoveBudget;
        return verdict with { Violation = verdict.Violation + _tracker.ExcessMoves };
    }

    public override void AllowMoreWork() => _job.Work.Restart(share: 1);

    public override void Require(Verdict best, Func<Scheme, Verdict> probe)
    {
        if (!best.IsFeasible)
        {
            throw Diagnosis.Explain(_constraints, _fewestMoves, best, options =>
            {
                _job.Work.Restart(share: 0.2);
                return probe(For(_job, _constraints with { Options = options }, Tactic.Probe));
            });
        }
    }

    public override PartitionResult Finish(ResultBuilder builder, Refiner refiner)
    {
        _tracker.Open(_attributes, refiner.Blocks, _attributes.Count);
        return builder.Finish(
            [
                .. _constraints.Limits.Select(
                    (limits, measure) =>
                        new BlockLoad(
                            _constraints.Measures.NameOf(measure),
                            [.. Enumerable.Range(0, BlockCount).Select(block => _tracker[block, measure])],
                            limits
                        )
                ),
            ],
            _constraints.HasStart ? _constraints.ForcedMoves + _tracker.Moved : null
        );
    }

    private static Problem ProblemOf(Problem given, ConstraintSet constraints, NodeAttributes attributes) =>
        new(
            attributes.ChangesWeights
                ? given.Header with
                {
                    HasNodeWeights = true,
                    TotalNodeWeight = Enumerable.Range(0, attributes.Count).Sum(attributes.BlendOf),
                }

                : given.Header,
            given.BlockCount,
            constraints.Options
        );

    /// <summary>The budget is lifted until the outcome is adopted.</summary>
    private ConstrainedScheme WithoutBudget(Tactic tactic)
    {
        _tracker.MoveBudget = GraphHeader.MaxTotal;
        return new(_job, _constraints, _tracker, _attributes, tactic);
    }

    private ConstrainedRefiner RefinerFor(Refiner refiner) => new(_job, _constraints, _tracker, refiner, _tactic);

    private Verdict Judge(Labels blocks)
    {
        _tracker.Open(_attributes, blocks, _attributes.Count);
        double strays = _constraints.IsConnected ? Pieces.CountStrays(_job, _job.Finest, blocks) : 0;
        return new(
            _tracker.Miss + _tracker.ExcessMoves + strays,
            (_constraints.ForcedMoves + _tracker.Moved) / Math.Max(1.0, _constraints.StartCount)
        );
    }
}
