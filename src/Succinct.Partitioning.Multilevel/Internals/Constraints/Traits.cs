using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>What constraints know of each node of one level. Unlike the level's edges, it stays in memory.</summary>
/// <param name="weights">For each measure, what each node has of it.</param>
/// <param name="homes">The block that each node is fixed to or starts from, plus 1.</param>
/// <param name="stakes">The nodes of the graph that count as moved if the node is not at home.</param>
/// <param name="pulls">The edge weight that its fixed nodes would be cut off by, if it were not at home.</param>
internal sealed class Traits(PackedIntVector[] weights, PackedIntVector homes, PackedIntVector stakes, PackedIntVector pulls)
{
    public int Count => (int)homes.Length;

    public int MeasureCount => weights.Length;

    /// <summary>Whether this is the first level, where a node with a pull is fixed. A cluster is merely drawn home.</summary>
    public bool IsFinest { get; init; }

    /// <summary>Whether clusters keep to one home, which keeps the count of moved nodes exact on every level.</summary>
    public bool KeepsHomesApart { get; init; }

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
    public int HomeOf(int node) => (int)homes[node] - 1;

    public long StakeOf(int node) => (long)stakes[node];

    public long PullOf(int node) => (long)pulls[node];

    public bool IsFixed(int node) => IsFinest && pulls[node] > 0;

    /// <summary>Whether a node may join the cluster that another one began.</summary>
    public bool MayJoin(int node, int founder) => !KeepsHomesApart || HomeOf(node) < 0 || homes[node] == homes[founder];

    /// <summary>The traits of the clusters. Where the homes of its members differ, their pulls work against each other.</summary>
    public Traits Contract(Labels parents, int count)
    {
        int[] coarseHomes = new int[count];
        long[] coarsePulls = new long[count];
        for (int node = 0; node < Count; node++)
        {
            if (HomeOf(node) >= 0)
            {
                int parent = parents[node];
                coarsePulls[parent] += coarseHomes[parent] == HomeOf(node) + 1 ? PullOf(node) : -PullOf(node);
                if (coarsePulls[parent] < 0 || coarseHomes[parent] == 0)
                {
                    coarseHomes[parent] = HomeOf(node) + 1;
                    coarsePulls[parent] = -coarsePulls[parent];
                }
            }
        }

        PackedIntVector packedPulls = Pack(coarsePulls);
        return new Traits([.. weights.Select(Sum)], Pack(coarseHomes.Select(home => (long)home)), Sum(stakes), packedPulls)
        {
            KeepsHomesApart = KeepsHomesApart,
        };

        PackedIntVector Sum(PackedIntVector values)
        {
            long[] sums = coarsePulls;
            Array.Clear(sums);
            for (int node = 0; node < Count; node++)
            {
                sums[parents[node]] += (long)values[node];
            }

            return Pack(sums);
        }
    }
}
