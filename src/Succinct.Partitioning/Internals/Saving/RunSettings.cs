using Succinct.Graphs;
using Succinct.Internals.Serialization;
using Succinct.Partitioning.Model.Internals.Files;

namespace Succinct.Partitioning.Internals.Saving;

/// <summary>All that decides the blocks of a one-pass run beside the nodes. It is the first part of a saved state.</summary>
/// <param name="Header">
/// The graph's totals. For a growing graph, the nodes that are expected, and in place of the edges one more than the greatest
/// neighbour.
/// </param>
/// <param name="K">The number of blocks.</param>
/// <param name="Options">The options, of which streams and paths are not saved.</param>
/// <param name="IsGrowing">Whether the graph has no known size.</param>
/// <param name="Graph">What tells a checkpoint's graph from others. It is empty for nodes that are pushed.</param>
internal sealed record RunSettings(GraphHeader Header, int K, StreamCpiOptions Options, bool IsGrowing, byte[] Graph)
{
    public static RunSettings Read(FrameReader frame)
    {
        long flags = frame.ReadNumber(0, 63, "the flags");
        var header = new GraphHeader(Total(), Total())
        {
            HasNodeWeights = (flags & 1) != 0,
            HasEdgeWeights = (flags & 2) != 0,
            TotalNodeWeight = Total(),
            TotalEdgeWeight = Total(),
        };
        int k = (int)frame.ReadNumber(1, PartitionOptions.MaxBlockCount, "k");
        var options = new StreamCpiOptions
        {
            Score = (flags & 8) != 0 ? BlockScore.Ldg : BlockScore.Fennel,
            Store = (BlockStore)frame.ReadNumber(0, (long)BlockStore.External, "the store"),
            BatchSize = frame.ReadNumber(0, long.MaxValue, "the batch size") is > 0 and long size ? size : null,
            MemoryBudget = (flags & 16) != 0 ? frame.ReadNumber(0, long.MaxValue, "the memory budget") : null,
            ImbalancePercent = StateFormat.ReadDouble(frame, 0, "the imbalance"),
            Kappa = StateFormat.ReadDouble(frame, 1, "kappa"),
            RunCost = StateFormat.ReadDouble(frame, 0, "the run cost"),
            BlockShares =
                (flags & 32) != 0 ? [.. Enumerable.Range(0, k).Select(_ => StateFormat.ReadDouble(frame, 0, "a share"))] : null,
        };
        return new RunSettings(header, k, options, (flags & 4) != 0, [.. frame.Rest]);

        long Total() => frame.ReadNumber(0, GraphHeader.MaxTotal, "a total");
    }

    public byte[] ToBytes()
    {
        var part = new FrameWriter();
        bool[] flags =
        [
            Header.HasNodeWeights,
            Header.HasEdgeWeights,
            IsGrowing,
            Options.Score == BlockScore.Ldg,
            Options.MemoryBudget is not null,
            Options.BlockShares is not null,
        ];
        long?[] numbers =
        [
            flags.Select((flag, bit) => flag ? 1 << bit : 0).Sum(),
            Header.NodeCount,
            Header.EdgeCount,
            Header.TotalNodeWeight,
            Header.TotalEdgeWeight,
            K,
            (long)Options.Store,
            Options.BatchSize ?? 0,
            Options.MemoryBudget,
        ];
        numbers.OfType<long>().ToList().ForEach(part.WriteNumber);
        foreach (
            double value in (double[])[Options.ImbalancePercent, Options.Kappa, Options.RunCost, .. Options.BlockShares ?? []]
        )
        {
            StateFormat.WriteDouble(part, value);
        }

        return [.. part.Body, .. Graph];
    }
}
