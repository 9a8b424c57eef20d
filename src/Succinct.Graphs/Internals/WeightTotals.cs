using Succinct.Internals.Serialization;

namespace Succinct.Graphs.Internals;

/// <summary>
/// Sums a weighted graph's weights as it goes by, so that no later sum can overflow and no stated total can be wrong.
/// </summary>
internal struct WeightTotals
{
    public long NodeWeight { get; set; }

    /// <summary>Each edge counts at its later end.</summary>
    public long EdgeWeight { get; set; }

    /// <summary>Counts a batch, or throws and leaves the totals as they were.</summary>
    public void Add(NodeBatch batch)
    {
        GraphHeader header = batch.Header;
        if (!header.HasNodeWeights && !header.HasEdgeWeights)
        {
            return;
        }

        long nodeLimit = (header.HasNodeWeights ? header.TotalNodeWeight : null) ?? GraphHeader.MaxTotal;
        long edgeLimit = header.TotalEdgeWeight ?? GraphHeader.MaxTotal;
        (long nodeWeight, long edgeWeight) = (NodeWeight, EdgeWeight);
        for (int i = 0; i < batch.Count; i++)
        {
            long node = batch.FirstNode + i;
            nodeWeight = Sum(nodeWeight, batch.GetWeight(i), nodeLimit, "node", node);
            ReadOnlySpan<long> neighbors = batch.GetNeighbors(i);
            ReadOnlySpan<long> weights = batch.GetEdgeWeights(i);
            for (int j = 0; j < weights.Length; j++)
            {
                edgeWeight = Sum(edgeWeight, neighbors[j] < node ? weights[j] : 0, edgeLimit, "edge", node);
            }
        }

        (NodeWeight, EdgeWeight) = (nodeWeight, edgeWeight);
    }

    public readonly void Save(FrameWriter part)
    {
        part.WriteNumber(NodeWeight);
        part.WriteNumber(EdgeWeight);
    }

    public void Restore(FrameReader frame) =>
        (NodeWeight, EdgeWeight) = (
            frame.ReadNumber(0, GraphHeader.MaxTotal, "a total"),
            frame.ReadNumber(0, GraphHeader.MaxTotal, "a total")
        );

    /// <summary>Requires that the whole graph has gone by.</summary>
    public readonly void Finish(GraphHeader header, long nodeCount)
    {
        if (nodeCount < header.NodeCount)
        {
            throw new GraphFormatException(0, $"the graph ends after {nodeCount} of {header.NodeCount} nodes");
        }

        RequireTotal(header.HasNodeWeights ? header.TotalNodeWeight : null, NodeWeight, "node");
        RequireTotal(header.HasEdgeWeights ? header.TotalEdgeWeight : null, EdgeWeight, "edge");
    }

    private static long Sum(long total, long weight, long limit, string kind, long node) =>
        weight <= limit - total ? total + weight : throw TooHeavy(limit, kind, node);

    private static GraphFormatException TooHeavy(long limit, string kind, long node) =>
        new(
            0,
            $"within the first {node + 1} nodes, the {kind} weights add up to more than "
                + (limit == GraphHeader.MaxTotal ? "the limit of 2^61" : $"the stated total of {limit}")
        );

    private static void RequireTotal(long? stated, long actual, string kind)
    {
        if (stated is not null && stated != actual)
        {
            throw new GraphFormatException(0, $"the {kind} weights add up to {actual}, not to the stated total of {stated}");
        }
    }
}
