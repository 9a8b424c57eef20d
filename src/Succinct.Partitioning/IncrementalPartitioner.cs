using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Internals.Stores;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;

namespace Succinct.Partitioning;

/// <summary>
/// The push form of <see cref="StreamCpiPartitioner"/>: one node in, its block out. It gives the same partition.
/// </summary>
/// <remarks>For one thread at a time.</remarks>
public sealed class IncrementalPartitioner
{
    private readonly Problem _problem;
    private readonly ScoredPass _pass;
    private readonly NodeBatch _batch = new();
    private WeightTotals _totals;
    private PartitionResult? _result;

    /// <summary>Prepares for a graph's nodes.</summary>
    /// <param name="header">The graph's size. The edge count may be an estimate; a weighted graph needs its totals.</param>
    /// <param name="k">The number of blocks.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    public IncrementalPartitioner(GraphHeader header, int k, StreamCpiOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(header);
        if (header.TotalNodeWeight is null || header.TotalEdgeWeight is null)
        {
            throw new ArgumentException(
                "A weighted graph's header needs its TotalNodeWeight and TotalEdgeWeight.",
                nameof(header)
            );
        }

        options ??= new StreamCpiOptions();
        if (options.BufferSize > 1 || options.Passes > 1)
        {
            throw new ArgumentException(
                "A node that is pushed gets its block at once and for good, so there can be no buffer and no second pass.",
                nameof(options)
            );
        }

        if (options.Balance != Balance.Nodes)
        {
            throw new ArgumentException(
                "Pushed nodes are balanced by the weights that they come with. To balance edges, give each its degree as its weight.",
                nameof(options)
            );
        }

        _problem = new Problem(header, k, options);
        if (options.MemoryLimit is not null)
        {
            // Pushed nodes cannot be asked for again, so a store that might not fit gets a budget at once.
            (options, long? room) = StoreRoom.Fit(_problem, options, idBytes: 0);
            options = options with { MemoryBudget = room ?? options.MemoryBudget };
        }

        _pass = ScoredPass.Create(
            _problem,
            options,
            options.Output is null ? null : new PartitionTextWriter(options.Output, k, null)
        );
    }

    /// <summary>The nodes assigned so far, which is also the id of the next.</summary>
    public long AssignedCount => _pass.Assignment.Count;

    /// <summary>Chooses the block of the next node. Neighbours that have not come yet may be listed, and do not count.</summary>
    /// <inheritdoc cref="NodeBatch.Add"/>
    public int Assign(ReadOnlySpan<long> neighbors, long weight = 1, ReadOnlySpan<long> edgeWeights = default)
    {
        _batch.Reset(_problem.Header, AssignedCount);
        _batch.Add(neighbors, weight, edgeWeights);
        _totals.Add(_batch);
        NeighborSieve.KeepEarlier(_batch);
        _pass.Assign(_batch);
        return _pass.Assignment.PreviousBlock;
    }

    /// <summary>The block of a node that has been assigned.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The node has not been assigned.</exception>
    public int BlockOf(long node)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(node, AssignedCount);
        return _pass.Assignment.BlockOf(node);
    }

    /// <summary>Ends the graph and gives the partition's figures.</summary>
    /// <exception cref="GraphFormatException">Fewer nodes or less weight came than the header announced.</exception>
    public PartitionResult Complete()
    {
        _totals.Finish(_problem.Header, AssignedCount);
        _result ??= _pass.Finish(null);
        _result.RequireBalance(_problem.Options, PartitionJob.Advice);
        return _result;
    }
}
