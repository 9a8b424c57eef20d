using Succinct.Graphs;

namespace Succinct.Partitioning.Model.Internals;

/// <summary>A graph's totals and k, and the constants that follow from them.</summary>
internal sealed class Problem
{
    /// <param name="header">A header with both weight totals.</param>
    /// <param name="k">The number of blocks.</param>
    /// <param name="options">ε, the shares, and what is balanced.</param>
    public Problem(GraphHeader header, int k, PartitionOptions options)
        : this(header, LimitsOf(header, k, options), options) { }

    public Problem(GraphHeader header, BlockLimits limits, PartitionOptions options)
    {
        Header = header;
        BlockCount = limits.Count;
        NodeWeight = header.TotalNodeWeight!.Value;
        EdgeWeight = header.TotalEdgeWeight!.Value;

        Options = options;
        Limits = limits;
    }

    public PartitionOptions Options { get; }

    public BlockLimits Limits { get; }

    public GraphHeader Header { get; }

    public int BlockCount { get; }

    public long NodeWeight { get; }

    public long EdgeWeight { get; }

    /// <summary>The limit of every block, if its load includes its <see cref="BlockLimits.OffsetOf"/>.</summary>
    public long BlockLimit => Limits.Largest;

    /// <summary>Fennel's α·γ for γ = 1.5. Square roots are exact in IEEE 754, so every platform gets the same bits.</summary>
    public double PenaltyFactor =>
        NodeWeight == 0 ? 0 : 1.5 * (EdgeWeight * Math.Sqrt(BlockCount) / (NodeWeight * Math.Sqrt(NodeWeight)));

    /// <summary>
    /// λ for a run cost: that many times the mean degree. The bounds keep it finite, and effective without edges.
    /// </summary>
    public double RunWeight(double runCost) =>
        Math.Min(runCost, 1e30) * (2.0 * Math.Max(1, EdgeWeight) / Math.Max(1, Header.NodeCount));

    /// <summary>Opens a graph for the length of one call, once k is known to be worth reading it for.</summary>
    public static PartitionResult WithGraph(
        Stream stream,
        int k,
        PartitionOptions? options,
        IProgress<PartitionProgress>? progress,
        Func<NodeStream, IProgress<PartitionProgress>?, PartitionResult> partition,
        CancellationToken cancellationToken
    )
    {
        RequireBlockCount(k);
        options ??= new PartitionOptions();
        options.RequireResumable();
        ReadingProgress? both = progress is null ? null : new(progress, options.ReadingShare, options.Input?.Progress);
        using NodeStream nodes = GraphReader.Open(
            stream,
            options.Reading with
            {
                Progress = both ?? options.Input?.Progress,
            },
            cancellationToken
        );
        return partition(nodes, both);
    }

    public static void RequireBlockCount(int k)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(k, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, PartitionOptions.MaxBlockCount);
    }

    private static BlockLimits LimitsOf(GraphHeader header, int k, PartitionOptions options)
    {
        RequireBlockCount(k);
        return new BlockLimits(header.TotalNodeWeight!.Value, k, options);
    }
}
