using System.Diagnostics;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>The steps of the method that constraints change. This class has them for one weight a node and nothing else.</summary>
/// <param name="problem">The problem that the phases are to solve.</param>
internal class Scheme(Problem problem)
{
    public Problem Problem => problem;

    /// <summary>Those of the first level.</summary>
    public virtual LevelConstraints Constraints => LevelConstraints.None;

    public virtual bool Coarsens => true;

    /// <summary>Whether <see cref="PartitionCoarsest"/> asks for a bisection.</summary>
    public virtual bool Bisects => true;

    /// <summary>Gives the refiner a refined partition of the coarsest level.</summary>
    /// <param name="bisect">Gives the level a partition that knows no constraints, in at most so many attempts.</param>
    /// <param name="refiner">Holds the partition.</param>
    /// <param name="level">The coarsest level.</param>
    /// <param name="isFinest">Whether that is the first.</param>
    /// <param name="allowance">The arcs that repeated attempts may look at.</param>
    public virtual void PartitionCoarsest(Action<int> bisect, Refiner refiner, Level level, bool isFinest, long allowance)
    {
        if (problem.BlockCount > 1)
        {
            bisect(16);
        }

        refiner.Start(level);
        refiner.Refine(level, isFinest);
    }

    public virtual void Refine(Refiner refiner, Level level, bool isFinest) => refiner.Refine(level, isFinest);

    /// <summary>Takes the last resorts on the first level, and judges the outcome.</summary>
    public virtual Verdict Settle(ResultBuilder builder, Refiner refiner) => new(builder.Settle() ? 0 : double.MaxValue);

    /// <summary>Whether the first partition will do, so that there are no <see cref="Alternatives"/> to try.</summary>
    public virtual bool Accepts(Verdict first) => true;

    /// <summary>Other ways to a partition, for as long as the best so far makes them worth a try.</summary>
    public virtual IEnumerable<Scheme> Alternatives(Func<Verdict> best) => [];

    /// <summary>Takes over the partition of one of the <see cref="Alternatives"/>, and judges it.</summary>
    public virtual Verdict Adopt(Refiner refiner) => throw new UnreachableException();

    /// <summary>Grants what another unit of effort may spend on the constraints.</summary>
    public virtual void AllowMoreWork() { }

    /// <summary>
    /// Refuses the best partition if it misses a constraint. To name the one that binds, it tries schemes with fewer.
    /// </summary>
    public virtual void Require(Verdict best, Func<Scheme, Verdict> probe) { }

    public virtual PartitionResult Finish(ResultBuilder builder, Refiner refiner) => builder.Finish();
}
