using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Internals.Stores;
using Succinct.RunLength;

namespace Succinct.Partitioning;

/// <summary>The figures of a partition that was read from a file. Immutable, and so thread-safe.</summary>
public sealed class PartitionEvaluation : PartitionQuality
{
    internal PartitionEvaluation(Problem problem, PartitionTotals totals, long communicationVolume, NodeStream nodes)
        : base(problem, totals, nodes) => CommunicationVolume = communicationVolume;

    /// <summary>The number of other blocks that hold a neighbour of a node, times its size, summed over the nodes.</summary>
    public long CommunicationVolume { get; }
}

/// <summary>Measures any tool's partition of a graph. Thread-safe.</summary>
public static class PartitionEvaluator
{
    /// <summary>Reads a partition, then the graph from its first node, and leaves both open.</summary>
    /// <param name="nodes">The graph.</param>
    /// <param name="partition">
    /// A block a line, an id and a block a line, or what <see cref="PartitionResult.Save"/> wrote.
    /// </param>
    /// <param name="k">The number of blocks, or null for one more than the highest that is used.</param>
    /// <param name="options">The imbalance against which the balance is judged, and the threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="GraphFormatException">The graph is malformed.</exception>
    /// <exception cref="InvalidDataException">The partition is malformed, or is not one of this graph.</exception>
    public static PartitionEvaluation Evaluate(
        NodeStream nodes,
        Stream partition,
        int? k = null,
        PartitionOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(partition);
        Problem.RequireBlockCount(k ?? 1);
        options ??= new PartitionOptions();
        RunLengthVector<int> blocks = PartitionReader.Read(
            partition,
            nodes,
            k ?? PartitionOptions.MaxBlockCount,
            cancellationToken
        );
        int blockCount = k ?? (blocks.Runs.Select(run => run.Value).DefaultIfEmpty().Max() + 1);
        var meter = new CutMeter<RunLengthMap>(new RunLengthMap(blocks), blockCount);
        long[] lastSeenBy = new long[blockCount];
        Int128 volume = 0;
        nodes.RequireStart();
        using NodeStream? completed = nodes.Complete(options.Input ?? new GraphReadOptions(), cancellationToken);
        using (var pump = new BatchPump(completed ?? nodes, earlierOnly: false, options.ReadsAhead, cancellationToken))
        {
            while (pump.Next() is NodeBatch batch)
            {
                meter.Measure(batch);
                volume += VolumeOf(batch, blocks, lastSeenBy);
            }
        }

        PartitionTotals totals = meter.Totals;
        GraphHeader header = nodes.Header with
        {
            TotalNodeWeight = totals.BlockWeights.Sum(),
            TotalEdgeWeight = totals.EdgeWeight,
        };
        return new PartitionEvaluation(
            new Problem(header, blockCount, options.ImbalancePercent),
            totals,
            volume <= long.MaxValue
                ? (long)volume
                : throw new GraphFormatException(0, "the node sizes make a communication volume above the limit of 2^63"),
            nodes
        );
    }

    private static Int128 VolumeOf(NodeBatch batch, RunLengthVector<int> blocks, long[] lastSeenBy)
    {
        Int128 volume = 0;
        for (int index = 0; index < batch.Count; index++)
        {
            long mark = batch.FirstNode + index + 1;
            lastSeenBy[blocks[mark - 1]] = mark;
            long others = 0;
            foreach (long neighbor in batch.GetNeighbors(index))
            {
                ref long seen = ref lastSeenBy[blocks[neighbor]];
                others += seen != mark ? 1 : 0;
                seen = mark;
            }

            volume += (Int128)others * batch.SizeOf(index);
        }

        return volume;
    }
}
