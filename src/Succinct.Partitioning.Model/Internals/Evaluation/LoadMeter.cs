using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Model.Internals.Evaluation;

/// <summary>Measures what each block has and what it exchanges with the others, from batches with all neighbours.</summary>
internal sealed class LoadMeter(IBlockMap blocks, int k, Measures measures)
{
    private readonly long[][] _weights = [.. Enumerable.Range(0, measures.Count).Select(_ => new long[k])];
    private readonly long[] _totals = new long[measures.Count];

    /// <summary>For each block, one more than the last node that had a neighbour in it.</summary>
    private readonly long[] _lastSeenBy = new long[k];
    private Int128 _volume;

    public Traffic Traffic { get; } = new(k);

    public long Volume =>
        _volume <= long.MaxValue
            ? (long)_volume
            : throw new GraphFormatException(0, "the node sizes make a communication volume above the limit of 2^63");

    public BlockLoad[] Loads(PartitionOptions options) =>
        [
            .. _weights.Select(
                (weights, measure) =>
                    new BlockLoad(measures.NameOf(measure), weights, new BlockLimits(_totals[measure], k, options))
            ),
        ];

    public void Measure(NodeBatch batch)
    {
        for (int index = 0; index < batch.Count; index++)
        {
            long mark = batch.FirstNode + index + 1;
            int own = blocks[mark - 1];
            long others = 0;
            for (int measure = 0; measure < _totals.Length; measure++)
            {
                long weight = measures.Of(batch, index, measure);
                _totals[measure] = measures.Add(_totals[measure], weight, measure);
                _weights[measure][own] += weight;
            }

            for (int arc = batch.Offsets[index]; arc < batch.Offsets[index + 1]; arc++)
            {
                if (blocks[batch.Targets[arc]] is int block && block != own)
                {
                    others += _lastSeenBy[block] != mark ? 1 : 0;
                    _lastSeenBy[block] = mark;
                    Traffic.Add(own, block, batch.WeightOfArc(arc));
                }
            }

            _volume += (Int128)others * batch.SizeOf(index);
        }
    }
}
