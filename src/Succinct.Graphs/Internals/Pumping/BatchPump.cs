using System.Runtime.ExceptionServices;
using Succinct.IO.Internals.Threading;

namespace Succinct.Graphs.Internals.Pumping;

/// <summary>Hands out a stream's batches in order, and may read ahead on a second thread while the caller works on one.</summary>
/// <param name="nodes">The stream.</param>
/// <param name="earlierOnly">Whether to drop each node's later neighbours.</param>
/// <param name="readAhead">Whether a second thread may be used.</param>
/// <param name="cancellationToken">Checked before each batch.</param>
internal sealed class BatchPump(NodeStream nodes, bool earlierOnly, bool readAhead, CancellationToken cancellationToken)
    : IDisposable
{
    /// <summary>Batches in flight. More would smooth out uneven ones, and take more memory.</summary>
    private const int Depth = 4;

    /// <summary>Small graphs are done before a thread would have paid for itself.</summary>
    private const int BatchesBeforeThread = 2;

    private readonly Parcel[] _parcels = [.. Enumerable.Range(0, Depth).Select(_ => new Parcel())];
    private readonly IDisposable? _watch = nodes.Watch(cancellationToken);

    /// <summary>A caller's own stream may stall where no token reaches it. Then only its thread can be left behind.</summary>
    private readonly bool _mayStall = cancellationToken.CanBeCanceled && nodes.GetType().Assembly != typeof(NodeStream).Assembly;
    private NodeBatch _batch = new();
    private int _readDirectly;
    private Thread? _thread;
    private long _packed;
    private long _unpacked;

    /// <summary>It is kept as it is, since the cause may be that no memory is left.</summary>
    private Exception? _failure;

    private volatile bool _readerHasEnded;
    private volatile bool _stopping;

    /// <summary>The next batch, which is the caller's to change until the next call, or null after the last.</summary>
    public NodeBatch? Next()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (_thread is null)
        {
            if (!readAhead || (!_mayStall && _readDirectly++ < BatchesBeforeThread))
            {
                return Read(_batch) ? _batch : null;
            }

            var thread = new Thread(ReadAhead) { IsBackground = true, Name = "Succinct graph reader" };
            thread.Start();
            _thread = thread;
        }

        for (var pause = new Pause(); !_readerHasEnded && Volatile.Read(ref _packed) == _unpacked; pause.Take())
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        if (Volatile.Read(ref _packed) == _unpacked)
        {
            if (_failure is not null)
            {
                ExceptionDispatchInfo.Throw(_failure);
            }

            return null;
        }

        _parcels[_unpacked % Depth].Unpack(ref _batch);
        Volatile.Write(ref _unpacked, _unpacked + 1);
        return _batch;
    }

    /// <summary>Waits for the reader, so that nothing touches the caller's stream afterwards.</summary>
    public void Dispose()
    {
        _stopping = true;
        while (
            _thread?.Join(TimeSpan.FromMilliseconds(300)) == false && !(_mayStall && cancellationToken.IsCancellationRequested)
        ) { }

        _watch?.Dispose();
    }

    private bool Read(NodeBatch batch)
    {
        batch.WantsEarlierOnly = earlierOnly;
        bool hasNodes = nodes.Read(batch);
        if (earlierOnly)
        {
            NeighborSieve.KeepEarlier(batch);
        }

        return hasNodes;
    }

    private void ReadAhead()
    {
        try
        {
            for (var batch = new NodeBatch(); !_stopping && Read(batch);)
            {
                for (var pause = new Pause(); _packed - Volatile.Read(ref _unpacked) == Depth; pause.Take())
                {
                    if (_stopping)
                    {
                        return;
                    }
                }

                _parcels[_packed % Depth].Pack(ref batch);
                Volatile.Write(ref _packed, _packed + 1);
            }
        }
        catch (Exception exception)
        {
            _failure = exception;
        }
        finally
        {
            _readerHasEnded = true;
        }
    }
}
