using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>All that coarsening and refinement ask about constraints on one level. This class itself has none.</summary>
internal class LevelConstraints
{
    /// <summary>The lane of moves among all blocks, which are made while the two lanes rest.</summary>
    public const int NoLane = 2;

    public static LevelConstraints None { get; } = new();

    /// <summary>Whether there are any. Balancing is then left to those who know them.</summary>
    public virtual bool AreActive => false;

    /// <summary>Whether <see cref="Reweigh"/> changes anything.</summary>
    public virtual bool ChangesWeights => false;

    /// <summary>Gives the nodes of a chunk that was just loaded the weights that the phases are to see.</summary>
    public virtual void Reweigh(Chunk chunk) { }

    /// <summary>Whether a node may join the cluster that another one began.</summary>
    public virtual bool MayJoin(int node, int founder) => true;

    /// <summary>The constraints of the level whose nodes are these clusters.</summary>
    public virtual LevelConstraints Contract(Labels parents, int count) => this;

    public virtual bool IsFixed(int node) => false;

    /// <summary>A block outside of which a node counts as cutting some weight, which is 0 if there is none.</summary>
    public virtual (int Block, long Weight) PreferenceOf(int node) => default;

    public virtual bool Allows(int node, int from, int to, int lane) => true;

    public virtual void Move(int node, int from, int to, int lane) { }

    /// <summary>Gives each lane half of the moves that may still be made, so that neither depends on the other's timing.</summary>
    public virtual void SplitBudget() { }

    public virtual void MergeBudgets() { }

    /// <summary>No constraints, but the same weights.</summary>
    public LevelConstraints WeightsOnly() => ChangesWeights ? new Weights(this) : None;

    private sealed class Weights(LevelConstraints constraints) : LevelConstraints
    {
        public override bool ChangesWeights => true;

        public override void Reweigh(Chunk chunk) => constraints.Reweigh(chunk);

        public override LevelConstraints Contract(Labels parents, int count) => None;
    }
}
