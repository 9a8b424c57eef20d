namespace Succinct.RunLength.Internals.Writing;

/// <summary>The elements of a log from one position up to another. All three numbers only ever grow.</summary>
/// <param name="Start">The first position.</param>
/// <param name="End">The position after the last.</param>
/// <param name="Time">
/// Under a greatest age: the log's time, or of a flushed range the time up to which its manifest holds.
/// </param>
internal readonly record struct LogRange(long Start, long End, long Time = 0)
{
    public bool Reaches(LogRange other) => Start >= other.Start && End >= other.End && Time >= other.Time;
}

/// <summary>What a <see cref="SharedSync"/> flushes. All members need the writer's lock.</summary>
internal interface IFlushable
{
    /// <summary>The range in memory.</summary>
    LogRange Current { get; }

    /// <summary>The range that is surely on the disk.</summary>
    LogRange Flushed { get; }

    /// <summary>Puts the current range on the disk, and lets go of the lock meanwhile. It is for one thread at a time.</summary>
    void Flush();
}

/// <summary>Lets one thread flush at a time, on behalf of all who are waiting. All members need the writer's lock.</summary>
internal sealed class SharedSync(WriterLock writerLock, IFlushable log)
{
    /// <summary>What those wait for whose flush no thread has taken up yet.</summary>
    private TaskCompletionSource? _next;
    private bool _hasWorker;
    private bool _isFlushing;

    /// <summary>Returns once all so far is on the disk. It lets go of the lock meanwhile.</summary>
    public void Flush()
    {
        writerLock.AssertHeld();
        LogRange wanted = log.Current;
        while (!log.Flushed.Reaches(wanted))
        {
            if (_isFlushing)
            {
                writerLock.Wait();
            }
            else
            {
                Alone(log.Flush);
            }
        }
    }

    /// <summary>Has one thread of the pool do <see cref="Flush"/> for all who ask.</summary>
    public Task FlushAsync()
    {
        writerLock.AssertHeld();
        _next ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!_hasWorker)
        {
            _hasWorker = ThreadPool.UnsafeQueueUserWorkItem(static sync => sync.Work(), this, preferLocal: false);
        }

        return _next.Task;
    }

    /// <summary>Waits until no flush is under way. It lets go of the lock meanwhile.</summary>
    public void AwaitIdle()
    {
        writerLock.AssertHeld();
        while (_isFlushing)
        {
            writerLock.Wait();
        }
    }

    /// <summary>Runs a write to the journal, while no flush does. It lets go of the lock meanwhile.</summary>
    public void Alone(Action write)
    {
        AwaitIdle();
        _isFlushing = true;
        try
        {
            writerLock.Guard(write);
        }
        finally
        {
            _isFlushing = false;
            writerLock.WakeAll();
        }
    }

    private void Work()
    {
        lock (writerLock)
        {
            while (_next is TaskCompletionSource waiting)
            {
                _next = null;
                try
                {
                    Flush();
                    waiting.SetResult();
                }
                catch (Exception exception)
                {
                    waiting.SetException(exception);
                }
            }

            _hasWorker = false;
        }
    }
}
