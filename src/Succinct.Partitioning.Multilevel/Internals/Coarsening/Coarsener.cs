using Succinct.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Coarsening;

/// <summary>Decides how far each level shrinks, and when to stop.</summary>
/// <param name="context">The memory and the lanes.</param>
/// <param name="problem">The total weight and k.</param>
/// <param name="mostCoarsest">The most nodes that the coarsest level may have, for its memory.</param>
/// <param name="overlay">The cells that clusters keep to, if any. No initial partition is needed then, so it goes further.</param>
internal sealed class Coarsener(Context context, Problem problem, int mostCoarsest, Overlay? overlay = null)
{
    /// <summary>
    /// The most that a cluster may weigh, in mean nodes of its level. Less gives more levels to refine, and to pay for.
    /// </summary>
    private const double Growth = 10;

    /// <summary>The same for a level of so many arcs that its sweeps take most of the time.</summary>
    private const double LargeGrowth = 16;
    private const long LargeArcs = 2_000_000;

    /// <summary>
    /// The same where there are hubs. A small cluster around a hub is full at once, and the hub's other neighbours then join
    /// clusters of other communities, which no refinement undoes.
    /// </summary>
    private const double HubGrowth = 240;

    /// <summary>No cluster outweighs this share of a block, unless the coarsest level would not fit the memory.</summary>
    private const double BlockShare = 1.0 / 24;

    private const double HubBlockShare = 1.0 / 8;

    /// <summary>Under an overlay, large clusters let a search take whole stretches of the second partition.</summary>
    private const double OverlayBlockShare = 1.0 / 3;

    private const double OverlayNodesPerBlock = 3;

    /// <summary>The size of the coarsest level. Bisecting a larger one is slower, and cuts no less in the end.</summary>
    private const double NodesPerBlock = 60;
    private const double FewestNodes = 4000;

    /// <summary>Up to this mean degree a second sweep changes little.</summary>
    private const int SparseDegree = 5;

    /// <summary>
    /// Only where neighbours know each other, as in a mesh, does one sweep shrink so far. A large level then stops.
    /// </summary>
    private const int LocalShrinkage = 5;

    /// <summary>A level that keeps more of its nodes than this is not worth its time.</summary>
    private const double LeastShrinkage = 0.9;

    private readonly double _enough = overlay is not null
        ? OverlayNodesPerBlock * problem.BlockCount
        : Math.Min(mostCoarsest, Math.Max(FewestNodes, NodesPerBlock * problem.BlockCount));

    /// <summary>A node's cluster, that cluster's size, and whether it is in use.</summary>
    public static int BitsPerNode(long nodeCount) =>
        Bits.WidthFor(nodeCount) + LabelPropagation.BitsPerNode + NodeSet.BitsPerNode;

    /// <summary>The least that it needs of the arena besides.</summary>
    public static long BytesFor(int chunkArcs) => Math.Max(LabelPropagation.BytesFor(chunkArcs), Contraction.BytesFor(chunkArcs));

    /// <summary>The next coarser level, or null if this one is the coarsest.</summary>
    public (Level Coarse, StoredLabels Parents)? Coarsen(Level fine)
    {
        if (fine.NodeCount <= _enough || problem.BlockCount == 1)
        {
            return null;
        }

        double mostWeight = GrowthOf(fine) * problem.NodeWeight / fine.NodeCount;
        double blockShare =
            overlay is not null ? OverlayBlockShare
            : fine.HasHubs ? HubBlockShare
            : BlockShare;
        double smallestBlock =
            (double)problem.NodeWeight
            / problem.BlockCount
            * Math.Max(0.1, problem.Limits.Smallest / Math.Max(1.0, problem.BlockLimit));
        bool mustShrink = fine.NodeCount > mostCoarsest;
        LevelAssembler assembler;
        StoredLabels parents;
        LevelConstraints constraints;
        using (context.Arena.Open())
        {
            var clusters = new Labels(context.Arena, fine.NodeCount, fine.NodeCount);
            bool shrinks =
                TryCluster(fine, clusters, Math.Min(mostWeight, blockShare * smallestBlock))
                || (mustShrink && TryCluster(fine, clusters, mostWeight));
            if (!shrinks && !mustShrink)
            {
                return null;
            }

            // The memory constraints a smaller level, so if all else fails, neighbours in the order are paired.
            for (int node = 0; !shrinks && node < fine.NodeCount; node++)
            {
                clusters[node] = node / 2;
            }

            int count = Contraction.Number(context.Arena, clusters, overlay);
            constraints = fine.Constraints.Contract(clusters, count);
            parents = new StoredLabels(context.Storage, clusters, fine.NodeCount);
            assembler = Contraction.Distribute(context, fine, clusters, count);
        }

        Level coarse = assembler.Merge(keepsCutOff: false);
        (coarse.Constraints, coarse.HasHubs) = (constraints, fine.HasHubs);
        return (coarse, parents);
    }

    /// <summary>
    /// The last step aims at the coarsest level's size. Around hubs few clusters reach their limit, so it aims lower.
    /// </summary>
    private double GrowthOf(Level level) =>
        level.HasHubs
            ? Math.Min(HubGrowth, 32 * level.NodeCount / _enough)
            : Math.Min(level.ArcCount > LargeArcs ? LargeGrowth : Growth, Math.Max(3, 2 * level.NodeCount / _enough));

    private bool TryCluster(Level level, Labels clusters, double mostWeight)
    {
        using Arena.Scope scope = context.Arena.Open();
        var propagation = new LabelPropagation(context, level, clusters, mostWeight, overlay);

        propagation.Sweep(joinsSingletons: false);
        bool hasSingletons = propagation.Count > level.NodeCount / 2;
        bool isSettled =
            level.ArcCount <= (long)SparseDegree * level.NodeCount
            || (level.ArcCount > LargeArcs && propagation.Count < level.NodeCount / LocalShrinkage);
        if (hasSingletons || !isSettled)
        {
            propagation.Sweep(hasSingletons);
        }

        return propagation.Count <= LeastShrinkage * level.NodeCount;
    }
}
