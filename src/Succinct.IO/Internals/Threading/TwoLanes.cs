using System.Runtime.ExceptionServices;

namespace Succinct.IO.Internals.Threading;

/// <summary>Does work that comes in two halves, on two threads or on one.</summary>
/// <remarks>
/// The work is always cut in two, and its callers see to it that no outcome depends on which lane comes first. That is why the
/// result does not depend on the threads. If the second thread is slow to turn up, the caller does its half too.
/// </remarks>
internal sealed class TwoLanes(bool usesThread, CancellationToken cancellationToken) : IDisposable
{
    private Thread? _thread;
    private Action<int>? _unclaimed;

    /// <summary>It is kept as it is, since the cause may be that no memory is left.</summary>
    private Exception? _failure;

    private volatile bool _isDone;
    private volatile bool _isStopping;

    /// <summary>Calls <paramref name="work"/> with 0 and with 1, and returns when both calls have.</summary>
    public void Run(Action<int> work)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (usesThread && _thread is null)
        {
            var thread = new Thread(Serve) { IsBackground = true, Name = "Succinct second lane" };
            thread.Start();
            _thread = thread;
        }

        _isDone = false;
        Volatile.Write(ref _unclaimed, work);
        bool isClaimed;
        try
        {
            work(0);
        }
        finally
        {
            // Even after a failure the other lane has to end before its memory is freed.
            isClaimed = Interlocked.Exchange(ref _unclaimed, null) is null;
            for (var pause = new Pause(); isClaimed && !_isDone;)
            {
                pause.Take();
            }
        }

        if (_failure is not null)
        {
            ExceptionDispatchInfo.Throw(_failure);
        }

        if (!isClaimed)
        {
            work(1);
        }
    }

    public void Dispose()
    {
        _isStopping = true;
        _thread?.Join();
    }

    private void Serve()
    {
        for (var pause = new Pause(); !_isStopping;)
        {
            if (Volatile.Read(ref _unclaimed) is null || Interlocked.Exchange(ref _unclaimed, null) is not Action<int> work)
            {
                pause.Take();
                continue;
            }

            try
            {
                work(1);
            }
            catch (Exception exception)
            {
                _failure = exception;
            }

            _isDone = true;
            pause = default;
        }
    }
}
