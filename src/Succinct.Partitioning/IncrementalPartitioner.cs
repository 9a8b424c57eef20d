using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Internals.Saving;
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
    private readonly RunSettings _settings;
    private readonly Problem _problem;
    private readonly ScoredPass _pass;
    private readonly Growth? _growth;
    private readonly NodeBatch _batch = new();
    private WeightTotals _totals;
    private PartitionResult? _result;

    /// <summary>For a growing graph: one more than the greatest neighbour so far.</summary>
    private long _namedCount;

    /// <summary>Prepares for a graph's nodes.</summary>
    /// <param name="header">The graph's size. The edge count may be an estimate; a weighted graph needs its totals.</param>
    /// <param name="k">The number of blocks.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    public IncrementalPartitioner(GraphHeader header, int k, StreamCpiOptions? options = null)
        : this(
            new RunSettings(
                header ?? throw new ArgumentNullException(nameof(header)),
                k,
                options ?? new StreamCpiOptions(),
                IsGrowing: false,
                []
            )
        )
    { }

    private IncrementalPartitioner(RunSettings settings)
    {
        (GraphHeader header, int k, StreamCpiOptions options, bool isGrowing, _) = settings;
        Require(
            header is { TotalNodeWeight: not null, TotalEdgeWeight: not null },
            "A weighted graph's header needs its TotalNodeWeight and TotalEdgeWeight.",
            nameof(header)
        );
        Require(
            options is { BufferSize: <= 1, Passes: 1 },
            "A node that is pushed gets its block at once and for good, so there can be no buffer and no second pass."
        );
        Require(
            options.Balance == Balance.Nodes,
            "Pushed nodes are balanced by the weights that they come with. To balance edges, give each its degree as its weight."
        );
        Require(options.CheckpointPath is null, "Pushed nodes have no checkpoint. Call Save and Load instead.");
        Require(
            !isGrowing || options is { MemoryBudget: null, MemoryLimit: null, BlockShares: null },
            "A memory budget, a memory limit and block shares need the graph's size, so a growing partitioner cannot keep them."
        );
        _problem = new Problem(isGrowing ? Growth.Weighted : header, k, options);
        if (options.MemoryLimit is not null)
        {
            // Pushed nodes cannot be asked for again, so a store that might not fit gets a budget at once.
            (options, long? room) = StoreRoom.Fit(_problem, options, idBytes: 0);
            options = options with { MemoryBudget = room ?? options.MemoryBudget };
        }

        _settings = settings with { Options = options };
        _pass = ScoredPass.Create(
            _problem,
            isGrowing ? options with { RunCost = options.RunCost + Growth.RunCost } : options,
            options.Output is null ? null : new PartitionTextWriter(options.Output, k, null)
        );
        _growth = isGrowing ? new Growth(_pass, _problem, header.NodeCount) : null;
        _namedCount = isGrowing ? header.EdgeCount : 0;

        static void Require(bool holds, string cause, string name = nameof(options))
        {
            if (!holds)
            {
                throw new ArgumentException(cause, name);
            }
        }
    }

    /// <summary>The nodes assigned so far, which is also the id of the next.</summary>
    public long AssignedCount => _pass.Assignment.Count;

    /// <summary>The weight of each block so far, as a copy. O(k).</summary>
    public IReadOnlyList<long> BlockWeights => [.. _problem.Limits.WithoutOffsets(_pass.Assignment.Loads.Weights)];

    /// <summary>The weight of the edges so far whose ends lie in different blocks.</summary>
    public long EdgeCut => _pass.EdgeCut;

    /// <summary>Prepares for any number of nodes, with or without weights. It can be completed after any of them.</summary>
    /// <param name="k">The number of blocks.</param>
    /// <param name="expectedNodeCount">
    /// The nodes that you provide room for now. Until they have come, a block may take its share of that many, so blocks need not
    /// be even. Afterwards they are, at some cost in cut.
    /// </param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <remarks>
    /// With n nodes so far, no block has more than ⌈(1 + ε) · max(n, expectedNodeCount) / k⌉. With weights, n is their sum, and a
    /// node that fits in no block goes to the lightest.
    /// </remarks>
    public static IncrementalPartitioner Growing(int k, long expectedNodeCount, StreamCpiOptions? options = null) =>
        new(
            new RunSettings(
                new GraphHeader(GraphHeader.InRange(expectedNodeCount, nameof(expectedNodeCount)), 0),
                k,
                options ?? new StreamCpiOptions(),
                IsGrowing: true,
                []
            )
        );

    /// <summary>A growing partitioner that has a finished partition's nodes, in their blocks. O(nodes).</summary>
    /// <remarks>
    /// The next node's number is the result's node count. Blocks start with its <see cref="PartitionQuality.BlockWeights"/>, so
    /// if it balanced edges, give each further node its degree as its weight. Its shares and constraints do not bind further
    /// nodes.
    /// </remarks>
    /// <param name="result">The result of any method.</param>
    /// <param name="expectedNodeCount">As for <see cref="Growing"/>. It counts the result's nodes too.</param>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <param name="cancellationToken">Ends the copying of the blocks.</param>
    public static IncrementalPartitioner GrowingFrom(
        PartitionResult result,
        long expectedNodeCount,
        StreamCpiOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        IncrementalPartitioner growing = Growing(result.BlockCount, expectedNodeCount, options);
        growing._pass.StartFrom(result, cancellationToken);
        growing._totals = new WeightTotals { NodeWeight = result.BlockWeights.Sum(), EdgeWeight = result.EdgeWeight };
        return growing;
    }

    /// <summary>Reads what <see cref="Save(string)"/> wrote.</summary>
    /// <inheritdoc cref="Load(Stream)" path="/exception"/>
    public static IncrementalPartitioner Load(string path) => SavedStream.Load(path, Load);

    /// <summary>Reads what <see cref="Save(Stream)"/> wrote, and no byte after it. The stream stays open.</summary>
    /// <exception cref="InvalidDataException">The data is damaged, or is no saved partitioner.</exception>
    public static IncrementalPartitioner Load(Stream stream)
    {
        var input = new SavedStream(Transport.Blocking(stream), SavedKind.Partitioner);
        var format = new StateFormat();
        FrameReader frame = format.ReadSettings(input);
        IncrementalPartitioner loaded;
        try
        {
            RunSettings settings = RunSettings.Read(frame);
            loaded =
                settings.Graph.Length == 0
                    ? new(settings)
                    : throw frame.Damaged("it is the checkpoint of a run, and no saved partitioner");
        }
        catch (ArgumentException refusal)
        {
            throw frame.Damaged($"its options do not go together: {refusal.Message}");
        }

        var state = new PassState(loaded._pass, loaded._problem.BlockCount, format);
        do
        {
            frame = format.ReadPart(input, input.Offset);
        } while (!state.Read(frame));

        loaded._totals.Restore(frame);
        loaded._growth?.Restore(frame);
        frame.Finish();
        return loaded;
    }

    /// <summary>
    /// Saves the options and all choices so far. A partitioner that loads them goes on to make the same choices.
    /// </summary>
    /// <remarks>It takes O(nodes). <see cref="PartitionOptions.Output"/> is not saved. The stream stays open.</remarks>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var own = new FrameWriter();
        _totals.Save(own);
        _growth?.Save(own);
        var format = new StateFormat();
        GraphHeader header = _growth is null ? _settings.Header : new(_settings.Header.NodeCount, _namedCount);
        format.Start(stream, (_settings with { Header = header }).ToBytes());
        new PassState(_pass, _problem.BlockCount, format).Write(stream, own.Body);
    }

    /// <summary>Saves to a file. Whatever happens meanwhile, the path has the old file or the new one.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Draft.Write(path, Save);
    }

    /// <summary>Chooses the block of the next node. Neighbours that have not come yet may be listed, and do not count.</summary>
    /// <inheritdoc cref="NodeBatch.Add"/>
    /// <exception cref="InvalidOperationException">A growing partitioner has been completed.</exception>
    public int Assign(ReadOnlySpan<long> neighbors, long weight = 1, ReadOnlySpan<long> edgeWeights = default)
    {
        if (_growth is not null && _result is not null)
        {
            throw new InvalidOperationException("The partitioner has been completed, and takes no more nodes.");
        }

        _batch.Reset(_growth is not null && edgeWeights.IsEmpty ? Growth.WithoutEdgeWeights : _problem.Header, AssignedCount);
        _batch.Add(neighbors, weight, edgeWeights);
        _totals.Add(_batch);
        NeighborSieve.KeepEarlier(_batch);
        foreach (long neighbor in neighbors)
        {
            _namedCount = Math.Max(_namedCount, neighbor + 1);
        }

        _growth?.Admit(_batch, _totals.NodeWeight);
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

    /// <summary>Ends the graph for good, and gives the partition's figures.</summary>
    /// <remarks>To see how it stands and then go on, read <see cref="BlockWeights"/> and <see cref="EdgeCut"/> instead.</remarks>
    /// <exception cref="GraphFormatException">Fewer nodes or less weight came than the header announced.</exception>
    public PartitionResult Complete()
    {
        if (_growth is null)
        {
            _totals.Finish(_problem.Header, AssignedCount);
        }

        _growth?.End(_totals.NodeWeight);
        _result ??= _pass.Finish(null);
        if (_namedCount > AssignedCount)
        {
            _result.Warnings =
            [
                $"neighbours up to {_namedCount - 1} were listed, and only {AssignedCount} nodes came, so the edges to "
                    + "the others were "
                    + "ignored; a neighbour is a node's number in the order of arrival, from 0",
            ];
        }

        _result.RequireBalance(_problem.Options, PartitionJob.Advice);
        return _result;
    }
}
