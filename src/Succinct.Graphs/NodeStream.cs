using System.Diagnostics.CodeAnalysis;
using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs;

/// <summary>An undirected graph as its nodes go by, each with its neighbours.</summary>
/// <remarks>
/// To stream a graph of your own, derive from this class and implement <see cref="Header"/> and <see cref="Fill"/>.
/// A stream is for one thread at a time, though a partitioner may read it from a thread of its own.
/// </remarks>
[SuppressMessage("Naming", "CA1711", Justification = "The field calls it a node stream.")]
public abstract partial class NodeStream : IDisposable
{
    private readonly List<string> _warnings = [];
    private WeightTotals _totals;
    private bool _disposed;

    /// <summary>What is known before the first node.</summary>
    public abstract GraphHeader Header { get; }

    /// <summary>Whether <see cref="Restart"/> works.</summary>
    public virtual bool CanRestart => false;

    /// <summary>What was odd about the input, and what was done about it. Complete once the stream has ended.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The ids that an edge list gave the nodes, or null if nodes are known by their place.</summary>
    public NodeIds? Ids { get; internal set; }

    /// <summary>
    /// The columns of a table that were read, as <see cref="GraphReadOptions.Columns"/> would name them, or null.
    /// </summary>
    public IReadOnlyList<string>? Columns { get; internal set; }

    /// <summary>What was left out to make the graph simple and undirected. Complete once the stream has ended.</summary>
    public DroppedEdges Dropped { get; internal set; }

    /// <summary>Whether the header's edge count was counted, and is no file's claim or generator's expectation.</summary>
    internal virtual bool HasExactEdgeCount => false;

    /// <summary>Whether the stream sees to it that each edge is listed at both ends, and no loop at all.</summary>
    internal virtual bool IsKnownSymmetric => false;

    /// <summary>The id of the next node to be read.</summary>
    internal long Position { get; private set; }

    /// <summary>Replaces a batch's contents with the next nodes, or returns false after the last one.</summary>
    /// <exception cref="GraphFormatException">The graph is malformed. Some faults show only at the end of the stream.</exception>
    public bool Read(NodeBatch batch)
    {
        ArgumentNullException.ThrowIfNull(batch);
        ObjectDisposedException.ThrowIf(_disposed, this);
        batch.Reset(Header, Position);
        Fill(batch);
        Position += batch.Count;
        _totals.Add(batch);
        if (batch.Count == 0)
        {
            _totals.Finish(Header, Position);
        }

        batch.Bookmark = BookmarkIfWanted();

        return batch.Count > 0;
    }

    /// <summary>Goes back to the first node.</summary>
    /// <exception cref="NotSupportedException"><see cref="CanRestart"/> is false.</exception>
    public void Restart()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (!CanRestart)
        {
            throw new NotSupportedException(
                "The graph cannot be read again: it comes from a pipe or another stream that cannot seek."
            );
        }

        Rewind();
        Position = 0;
        _totals = default;
    }

    /// <summary>Frees files and buffers. A <see cref="Stream"/> that the caller passed in stays open.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes sure that the next node is the first, for work that needs the whole graph.</summary>
    internal void RequireStart()
    {
        if (Position > 0)
        {
            Restart();
        }
    }

    /// <summary>The batches from the first node on. Each is valid until the next.</summary>
    internal IEnumerable<NodeBatch> Batches(CancellationToken cancellationToken)
    {
        using IDisposable? watch = Watch(cancellationToken);
        RequireStart();
        for (var batch = new NodeBatch(); Read(batch);)
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return batch;
        }
    }

    /// <summary>Reads the whole graph, for the sake of its checks and totals.</summary>
    internal void Drain(CancellationToken cancellationToken) => _ = Batches(cancellationToken).LastOrDefault();

    /// <summary>A stream of its own with every node's later neighbours too, or null if this one has them.</summary>
    internal NodeStream? Complete(GraphReadOptions options, CancellationToken cancellationToken) =>
        Header.EarlierNeighborsOnly ? SortedGraph.Of(this, options, cancellationToken) : null;

    /// <summary>The header with both weight totals, from a counting pass if it lacks one.</summary>
    internal GraphHeader HeaderWithTotals(CancellationToken cancellationToken)
    {
        RequireStart();
        if (Header is { TotalNodeWeight: not null, TotalEdgeWeight: not null })
        {
            return Header;
        }

        if (!CanRestart)
        {
            string missing =
                Header.TotalEdgeWeight is not null ? "total node weight"
                : Header.TotalNodeWeight is not null ? "total edge weight"
                : "total node weight and total edge weight";
            throw new NotSupportedException(
                $"The graph is weighted, so its {missing} must be known first, and this input cannot be read twice to count. "
                    + "Read it from a file, or give GraphReadOptions.TotalNodeWeight and GraphReadOptions.TotalEdgeWeight."
            );
        }

        Drain(cancellationToken);
        GraphHeader header = Header with { TotalNodeWeight = _totals.NodeWeight, TotalEdgeWeight = _totals.EdgeWeight };
        Restart();
        return header;
    }

    /// <summary>Records a warning, once however many passes meet it.</summary>
    internal void Warn(string warning)
    {
        if (!_warnings.Contains(warning))
        {
            _warnings.Add(warning);
        }
    }

    /// <summary>
    /// Adds the nodes from <see cref="NodeBatch.FirstNode"/> on to an empty batch, until it <see cref="NodeBatch.IsFull"/>
    /// or sooner. Adding none ends the stream.
    /// </summary>
    protected abstract void Fill(NodeBatch batch);

    /// <summary>Prepares to fill from the first node again. Called only if <see cref="CanRestart"/> is true.</summary>
    protected virtual void Rewind() { }

    /// <summary>Frees what the stream holds.</summary>
    protected virtual void Dispose(bool disposing) => _disposed = true;
}
