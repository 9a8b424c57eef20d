using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>
/// The steps of the method that constraints change. This class has them for one limit a block and nothing else. A call chooses its
/// scheme once, and the scheme gives the first level its <see cref="LevelConstraints"/>.
/// </summary>
internal class Scheme
{
    /// <summary>Looks at the first level, and returns the problem that the phases are to solve.</summary>
    public virtual Problem Prepare(Context context, GraphSource source, Level finest, Problem problem) => problem;

    /// <summary>Gives the refiner a refined partition of the coarsest level.</summary>
    public virtual void PartitionCoarsest(InitialPartitioner initial, Refiner refiner, Level level, bool isFinest)
    {
        if (refiner.Loads.Length > 1)
        {
            initial.Partition(level, refiner.Blocks, mostAttempts: 16);
        }

        refiner.Start(level);
        refiner.Refine(level, isFinest);
    }

    public virtual void Refine(Refiner refiner, Level level, bool isFinest) => refiner.Refine(level, isFinest);

    public virtual PartitionResult Finish(ResultBuilder builder) => builder.Finish();
}
