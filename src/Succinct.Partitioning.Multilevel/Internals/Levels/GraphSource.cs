using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>The graph itself. It is parsed once: any further reading runs its generator again, or reads a copy.</summary>
/// <param name="nodes">The graph.</param>
/// <param name="measures">What is balanced.</param>
/// <param name="isReadAgain">Whether its edges may be needed a second time, as earlier neighbours.</param>
/// <param name="options">The threads and the folder.</param>
/// <param name="meter">Hears of the first reading.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class GraphSource(
    NodeStream nodes,
    Measures measures,
    bool isReadAgain,
    MultilevelOptions options,
    ProgressMeter meter,
    CancellationToken cancellationToken
) : IDisposable
{
    private readonly Spool? _nodeWeights =
        nodes.Header.HasNodeWeights || measures.Count > 1 ? new Spool(options.Input?.TempFolder) : null;
    private readonly GraphCopy? _copy =
        isReadAgain && !(nodes.CanRestart && nodes.Header.EarlierNeighborsOnly)
            ? new GraphCopy(nodes.Header, options.Input?.TempFolder)
            : null;
    private bool _wasRead;

    public NodeStream Nodes => nodes;

    /// <summary>The sum of each measure, once the graph was read. The first is the node weight.</summary>
    public long[] Totals { get; } = new long[measures.Count];

    public void Read(bool earlierOnly, Action<NodeBatch> consume)
    {
        NodeStream stream = _wasRead ? _copy ?? nodes : nodes;
        stream.RequireStart();
        using (var pump = new BatchPump(stream, earlierOnly, options.ReadsAhead, cancellationToken))
        {
            while (pump.Next() is NodeBatch batch)
            {
                if (!_wasRead)
                {
                    Record(batch);
                }

                consume(batch);
            }
        }

        _copy?.Restart();
        _wasRead = true;
    }

    /// <summary>The weight of each node, once the graph was read.</summary>
    public IEnumerable<long> NodeWeights(int measure = 0)
    {
        _nodeWeights?.Rewind();
        for (long node = 0; node < nodes.Header.NodeCount; node++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int own = 0; own < Totals.Length; own++)
            {
                if ((_nodeWeights?.ReadNumber() ?? 1) is long weight && own == measure)
                {
                    yield return weight;
                }
            }
        }
    }

    public void Dispose()
    {
        _nodeWeights?.Dispose();
        _copy?.Dispose();
    }

    private void Record(NodeBatch batch)
    {
        Totals[0] += _nodeWeights is null ? batch.Count : 0;
        for (int index = 0; index < batch.Count && _nodeWeights is not null; index++)
        {
            for (int measure = 0; measure < Totals.Length; measure++)
            {
                long weight = measure == 0 ? batch.GetWeight(index) : measures.Of(batch, index, measure);
                Totals[measure] = measures.Add(Totals[measure], weight, measure);
                _nodeWeights.Write((ulong)weight);
            }
        }

        _copy?.Append(batch);
        meter.Read(batch.NextNode);
    }
}
