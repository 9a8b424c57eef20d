using System.Runtime.ExceptionServices;

namespace Succinct.Graphs.Internals;

/// <summary>Hands out a stream's batches in order, and may read ahead on a second thread while the caller works on one.</summary>
internal sealed class BatchPump(NodeStream nodes, bool readAhead, CancellationToken cancellationToken) : IDisposable
{
    /// <summary>Batches in flight. More would smooth out uneven ones, and fall out of the cache.</summary>
    private const int Depth = 4;

    /// <summary>Small graphs are done before a thread would have paid for itself.</summary>
    private const int BatchesBeforeThread = 2;

    /// <summary>A batch takes some tens of microseconds, less than waking a sleeping thread, so waiting starts with a spin.</summary>
    private const int Spins = 2000;

    private readonly NodeBatch[] _batches = [.. Enumerable.Range(0, Depth).Select(_ => new NodeBatch())];
    private readonly SemaphoreSlim _filled = new(0);
    private readonly SemaphoreSlim _free = new(Depth - 1);
    private Thread? _thread;
    private long _taken;
    private long _failedAt = long.MaxValue;
    private ExceptionDispatchInfo? _failure;
    private volatile bool _stopping;

    /// <summary>The next batch, valid until the next call, or null after the last.</summary>
    public NodeBatch? Next()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (!readAhead || _taken < BatchesBeforeThread)
        {
            _taken++;
            return nodes.Read(_batches[0]) ? _batches[0] : null;
        }

        if (_thread is null)
        {
            long first = _taken;
            _thread = new Thread(() => ReadAhead(first)) { IsBackground = true, Name = "Succinct graph reader" };
            _thread.Start();
        }

        _free.Release();
        Wait(_filled, cancellationToken);
        if (_taken == Volatile.Read(ref _failedAt))
        {
            _failure!.Throw();
        }

        NodeBatch batch = _batches[_taken++ % Depth];
        return batch.Count > 0 ? batch : null;
    }

    /// <summary>Waits for the reader, so that nothing touches the caller's stream afterwards.</summary>
    public void Dispose()
    {
        _stopping = true;
        _free.Release();
        _thread?.Join();
        _free.Dispose();
        _filled.Dispose();
    }

    private static void Wait(SemaphoreSlim semaphore, CancellationToken token)
    {
        for (int spin = 0; spin < Spins && semaphore.CurrentCount == 0; spin++)
        {
            Thread.SpinWait(1);
        }

        semaphore.Wait(token);
    }

    private void ReadAhead(long index)
    {
        for (bool more = true; more; index++)
        {
            Wait(_free, CancellationToken.None);
            try
            {
                more = !_stopping && nodes.Read(_batches[index % Depth]);
            }
            catch (Exception exception)
            {
                _failure = ExceptionDispatchInfo.Capture(exception);
                Volatile.Write(ref _failedAt, index);
                more = false;
            }

            _filled.Release();
        }
    }
}
