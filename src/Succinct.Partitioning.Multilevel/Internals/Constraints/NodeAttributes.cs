using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>What constraints know of each node of one level. Unlike the level's edges, it stays in memory.</summary>
/// <param name="tracker">What the moves on all levels are entered in.</param>
/// <param name="weights">For each measure, what each node has of it.</param>
/// <param name="givenBlocks">The block that each node is fixed to or starts from, plus 1.</param>
/// <param name="moveCosts">The nodes of the graph that count as moved if the node is not in its given block.</param>
/// <param name="fixedWeights">The edge weight that its fixed nodes would be cut off by, if it were not in its given block.</param>
internal sealed class NodeAttributes(
    ConstraintTracker tracker,
    PackedIntVector[] weights,
    PackedIntVector givenBlocks,
    PackedIntVector moveCosts,
    PackedIntVector fixedWeights
) : LevelConstraints
{
    public int Count => (int)givenBlocks.Length;

    public int MeasureCount => weights.Length;

    /// <summary>
    /// Whether this is the first level, where a node with a fixed weight is fixed. A cluster is merely drawn to its given block.
    /// </summary>
    public bool IsFinest { get; init; }

    /// <summary>Whether clusters keep to one given block, which keeps the count of moved nodes exact on every level.</summary>
    public bool KeepsGivenBlocksApart { get; init; }

    /// <summary>The total of each measure, if a node is to weigh a blend of all in which the totals count alike.</summary>
    public long[] BlendedTotals { get; init; } = [];

    public override bool AreActive => true;

    public override bool ChangesWeights => BlendedTotals.Length > 0;

    public static NodeAttributes Of(Level level) => (NodeAttributes)level.Constraints;

    /// <summary>Packs values that are not negative. They are asked for twice.</summary>
    public static PackedIntVector Pack(IEnumerable<long> values)
    {
        var packed = new PackedIntVector(1 + (int)long.Log2(values.DefaultIfEmpty().Max()));
        foreach (long value in values)
        {
            packed.Add((ulong)value);
        }

        return packed;
    }

    public long WeightOf(int node, int measure) => (long)weights[measure][node];

    /// <summary>A block, or -1.</summary>
    public int GivenBlockOf(int node) => (int)givenBlocks[node] - 1;

    public long MoveCostOf(int node) => (long)moveCosts[node];

    public long FixedWeightOf(int node) => (long)fixedWeights[node];

    /// <summary>All measures as one weight, for the phases that know only one.</summary>
    public long BlendOf(int node)
    {
        double blend = 0;
        for (int measure = 0; measure < BlendedTotals.Length; measure++)
        {
            blend += WeightOf(node, measure) / Math.Max(1.0, BlendedTotals[measure]);
        }

        return 1 + (long)(64.0 * Count * blend);
    }

    public override void Reweigh(Chunk chunk)
    {
        for (int index = 0; ChangesWeights && index < chunk.Count; index++)
        {
            chunk.NodeWeights[index] = BlendOf(chunk.First + index);
        }
    }

    public override (int Block, long Weight) PreferenceOf(int node) => (GivenBlockOf(node), FixedWeightOf(node));

    public override bool Allows(int node, int from, int to, int lane) => tracker.Allows(node, from, to, lane);

    public override void Move(int node, int from, int to, int lane) => tracker.Move(node, from, to, lane);

    public override void SplitBudget() => tracker.SplitBudget();

    public override void MergeBudgets() => tracker.MergeBudgets();

    public override bool IsFixed(int node) => IsFinest && fixedWeights[node] > 0;

    public override bool MayJoin(int node, int founder) =>
        !KeepsGivenBlocksApart || GivenBlockOf(node) < 0 || givenBlocks[node] == givenBlocks[founder];

    /// <summary>
    /// The attributes of the clusters. Where the given blocks of its members differ, their fixed weights work against each other.
    /// </summary>
    public override NodeAttributes Contract(Labels parents, int count)
    {
        int[] coarseGivenBlocks = new int[count];
        long[] coarseFixedWeights = new long[count];
        for (int node = 0; node < Count; node++)
        {
            if (GivenBlockOf(node) >= 0)
            {
                int parent = parents[node];
                coarseFixedWeights[parent] +=
                    coarseGivenBlocks[parent] == GivenBlockOf(node) + 1 ? FixedWeightOf(node) : -FixedWeightOf(node);
                if (coarseFixedWeights[parent] < 0 || coarseGivenBlocks[parent] == 0)
                {
                    coarseGivenBlocks[parent] = GivenBlockOf(node) + 1;
                    coarseFixedWeights[parent] = -coarseFixedWeights[parent];
                }
            }
        }

        PackedIntVector packedFixedWeights = Pack(coarseFixedWeights);
        return new NodeAttributes(
            tracker,
            [.. weights.Select(Sum)],
            Pack(coarseGivenBlocks.Select(given => (long)given)),
            Sum(moveCosts),
            packedFixedWeights
        )
        {
            KeepsGivenBlocksApart = KeepsGivenBlocksApart,
        };

        PackedIntVector Sum(PackedIntVector values)
        {
            long[] sums = coarseFixedWeights;
            Array.Clear(sums);
            for (int node = 0; node < Count; node++)
            {
                sums[parents[node]] += (long)values[node];
            }

            return Pack(sums);
        }
    }
}
