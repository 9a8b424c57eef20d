using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Evaluation;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning;

/// <summary>Measures any tool's partition of a graph. Thread-safe.</summary>
public static class PartitionEvaluator
{
    /// <summary>Reads a partition, then the graph from its first node, and leaves both open.</summary>
    /// <param name="nodes">The graph.</param>
    /// <param name="partition">
    /// A block a line, an id and a block a line, or what <see cref="PartitionResult.Save"/> wrote.
    /// </param>
    /// <param name="k">The number of blocks, or null for one more than the highest that is used.</param>
    /// <param name="options">The imbalance, the shares and the measure by which the balance is judged, and the threads.</param>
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
        (IBlockMap blocks, int blockCount, GraphReadOptions rest) = PartitionReader.ReadWhole(
            partition,
            nodes,
            k,
            options,
            cancellationToken
        );
        var meter = new CutMeter<BoxedMap>(new BoxedMap(blocks), blockCount);
        var loads = new LoadMeter(blocks, blockCount, new Measures(nodes.Header, options.Balance));
        nodes.RequireStart();
        using NodeStream? completed = nodes.Complete(rest, cancellationToken);
        using (var pump = new BatchPump(completed ?? nodes, earlierOnly: false, options.ReadsAhead, cancellationToken))
        {
            while (pump.Next() is NodeBatch batch)
            {
                meter.Measure(batch);
                loads.Measure(batch);
            }
        }

        PartitionTotals totals = meter.Totals with { Loads = loads.Loads(options) };
        GraphHeader header = nodes.Header with
        {
            TotalNodeWeight = totals.BlockWeights.Sum(),
            TotalEdgeWeight = totals.EdgeWeight,
        };
        return new PartitionEvaluation(new Problem(header, blockCount, options), totals, loads.Volume, loads.Traffic, nodes);
    }
}
