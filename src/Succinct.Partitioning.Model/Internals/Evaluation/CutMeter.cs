using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Model.Internals.Evaluation;

/// <summary>Measures a partition that is already known, as the graph goes by.</summary>
internal sealed class CutMeter<TMap>(TMap map, int k)
    where TMap : struct, IBlockMap
{
    private readonly long[] _blockWeights = new long[k];
    private long _edgeCount;
    private long _edgeWeight;
    private long _edgeCut;
    private long _runCount;
    private long _runStart;
    private int _previous = -1;

    public PartitionTotals Totals => new(_edgeCount, _edgeWeight, _edgeCut, _runCount, _blockWeights);

    public void Measure(NodeBatch batch)
    {
        (long edgeCount, long edgeWeight, long edgeCut) = (_edgeCount, _edgeWeight, _edgeCut);
        for (int index = 0; index < batch.Count; index++)
        {
            long node = batch.FirstNode + index;
            int block = map[node];
            _blockWeights[block] += batch.GetWeight(index);
            if (block != _previous)
            {
                (_previous, _runStart) = (block, node);
                _runCount++;
            }

            ReadOnlySpan<long> neighbors = batch.GetNeighbors(index);
            ReadOnlySpan<long> weights = batch.GetEdgeWeights(index);
            for (int i = 0; i < neighbors.Length; i++)
            {
                long earlier = (neighbors[i] - node) >> 63;
                long weight = weights.IsEmpty ? 1 : weights[i];
                edgeCount -= earlier;
                edgeWeight += weight & earlier;
                if (neighbors[i] < _runStart)
                {
                    edgeCut += weight * (map[neighbors[i]] != block ? 1 : 0);
                }
            }
        }

        (_edgeCount, _edgeWeight, _edgeCut) = (edgeCount, edgeWeight, edgeCut);
    }
}
