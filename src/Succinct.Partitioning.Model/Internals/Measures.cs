using Succinct.Graphs;

namespace Succinct.Partitioning.Model.Internals;

/// <summary>The things that are balanced: each of a node's weights, its degree, or both.</summary>
internal sealed class Measures(GraphHeader header, Balance balance)
{
    private readonly int _weightCount = balance == Balance.Edges ? 0 : 1 + header.FurtherWeightCount;

    public int Count => _weightCount + (balance == Balance.Nodes ? 0 : 1);

    public string NameOf(int measure) =>
        measure == _weightCount ? "edges"
        : measure == 0 ? "nodes"
        : $"weight {measure + 1}";

    /// <summary>What a node has of a measure. Its batch lists all neighbours.</summary>
    public long Of(NodeBatch batch, int index, int measure) =>
        measure == _weightCount ? batch.GetNeighbors(index).Length
        : measure == 0 ? batch.GetWeight(index)
        : batch.ExtrasOf(index)[measure - 1];

    /// <summary>Adds to the total of a measure, which keeps to the limit of all totals.</summary>
    public long Add(long total, long weight, int measure) =>
        weight <= GraphHeader.MaxTotal - total
            ? total + weight
            : throw new GraphFormatException(0, $"{NameOf(measure)} adds up to more than the limit of 2^61");
}
