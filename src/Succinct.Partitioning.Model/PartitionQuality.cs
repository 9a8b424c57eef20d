using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning;

/// <summary>The figures by which a partition is judged. Immutable, and so thread-safe.</summary>
public abstract class PartitionQuality
{
    private protected PartitionQuality(Problem problem, PartitionTotals totals, NodeStream? nodes)
    {
        NodeCount = problem.Header.NodeCount;
        EdgeCount = totals.EdgeCount;
        EdgeCut = totals.EdgeCut;
        EdgeWeight = totals.EdgeWeight;
        CutFraction = totals.EdgeWeight == 0 ? 0 : (double)totals.EdgeCut / totals.EdgeWeight;
        Loads = totals.Loads
            ?? [new BlockLoad(problem.Options.Balance == Balance.Edges ? "edges" : "nodes", totals.BlockWeights, problem.Limits)];
        BlockWeights = Loads[0].Weights;
        HeaviestBlockWeight = BlockWeights.Max();
        LightestBlockWeight = BlockWeights.Min();
        BlockLimit = Loads[0].Limits.Max();
        RunCount = totals.RunCount;
        Dropped = nodes?.Dropped ?? default;
        Columns = nodes?.Columns;
        Warnings = [.. nodes?.Warnings ?? []];
    }

    /// <summary>The number of nodes.</summary>
    public long NodeCount { get; }

    /// <summary>The number of edges, as counted.</summary>
    public long EdgeCount { get; }

    /// <summary>The number of blocks, k.</summary>
    public int BlockCount => BlockWeights.Count;

    /// <summary>The total weight of the edges whose ends lie in different blocks.</summary>
    public long EdgeCut { get; }

    /// <summary>The cut as a share of all edge weight.</summary>
    public double CutFraction { get; }

    /// <summary>Each thing that is balanced, with every block's weight and limit.</summary>
    public IReadOnlyList<BlockLoad> Loads { get; }

    /// <summary>The weight of each block in the first of the <see cref="Loads"/>: as a rule, its total node weight.</summary>
    public IReadOnlyList<long> BlockWeights { get; }

    /// <summary>The largest of <see cref="BlockWeights"/>.</summary>
    public long HeaviestBlockWeight { get; }

    /// <summary>The smallest of <see cref="BlockWeights"/>.</summary>
    public long LightestBlockWeight { get; }

    /// <summary>The most that a block may weigh: ⌈(1 + ε) · W / k⌉, computed exactly. With shares, the largest limit.</summary>
    public long BlockLimit { get; }

    /// <summary>Whether every block keeps to its limits. Our partitioners miss it only because of node weights.</summary>
    public bool IsBalanced => Loads.All(load => load.IsBalanced);

    /// <summary>The number of stretches of consecutive nodes in one block.</summary>
    public long RunCount { get; }

    /// <summary>What the reader left out to make the graph simple and undirected.</summary>
    public DroppedEdges Dropped { get; }

    /// <summary>What was odd about the input, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; }

    /// <inheritdoc cref="NodeStream.Columns"/>
    public IReadOnlyList<string>? Columns { get; }

    internal long EdgeWeight { get; }

    /// <summary>A constraint that was asked for is never dropped in silence.</summary>
    internal void RequireBalance(PartitionOptions options, string advice)
    {
        if (options.HasConstraints && Loads.FirstOrDefault(load => !load.IsBalanced) is BlockLoad missed)
        {
            throw new ConstraintException(
                "No partition within the limits was found: "
                    + $"block {missed.FullestBlock} has {missed.Weights[missed.FullestBlock]} in {missed.Name}, "
                    + $"and may have {missed.Limits[missed.FullestBlock]}. {advice}"
            );
        }
    }
}
