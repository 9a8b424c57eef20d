using Succinct.Graphs;

namespace Succinct.Partitioning.Internals;

/// <summary>A graph's totals and k, and the constants that follow from them.</summary>
internal sealed class Problem
{
    /// <param name="header">A header with both weight totals.</param>
    /// <param name="k">The number of blocks.</param>
    /// <param name="imbalancePercent">ε, in percent.</param>
    public Problem(GraphHeader header, int k, double imbalancePercent)
    {
        RequireBlockCount(k);
        Header = header;
        BlockCount = k;
        NodeWeight = header.TotalNodeWeight!.Value;
        EdgeWeight = header.TotalEdgeWeight!.Value;

        // In doubles, 1.03 × 100 rounds up to 104. The percentage is taken to nine decimals and the rest is integers.
        const long Hundred = 100_000_000_000;
        Int128 factor =
            Hundred
            + (Int128)
                decimal.Round((decimal)Math.Min(imbalancePercent, 100.0 * PartitionOptions.MaxBlockCount) * (Hundred / 100));
        Int128 divisor = (Int128)Hundred * k;
        BlockLimit = (long)Int128.Min(((factor * NodeWeight) + divisor - 1) / divisor, GraphHeader.MaxTotal);
    }

    public GraphHeader Header { get; }

    public int BlockCount { get; }

    public long NodeWeight { get; }

    public long EdgeWeight { get; }

    public long BlockLimit { get; }

    /// <summary>Fennel's α·γ for γ = 1.5. Square roots are exact in IEEE 754, so every platform gets the same bits.</summary>
    public double PenaltyFactor =>
        NodeWeight == 0 ? 0 : 1.5 * (EdgeWeight * Math.Sqrt(BlockCount) / (NodeWeight * Math.Sqrt(NodeWeight)));

    /// <summary>
    /// λ for a run cost: that many times the mean degree. The bounds keep it finite, and effective without edges.
    /// </summary>
    public double RunWeight(double runCost) =>
        Math.Min(runCost, 1e30) * (2.0 * Math.Max(1, EdgeWeight) / Math.Max(1, Header.NodeCount));

    public static void RequireBlockCount(int k)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(k, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(k, PartitionOptions.MaxBlockCount);
    }
}
