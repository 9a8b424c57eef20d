using Succinct.Internals;
using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>The one writer of a log. It takes the writer's lock, and passes each call on. Thread-safe.</summary>
/// <remarks>
/// A flush lets go of the lock while it waits for the disk, so appends go on. They write full parts themselves, and wait only
/// where a cap makes them remove old files first.
/// </remarks>
internal sealed class LogWriter<T> : IDisposable
{
    private readonly WriterLock _lock;
    private readonly LogLimits _limits;
    private readonly LogTail<T> _tail;
    private readonly LogStorage _storage;
    private readonly SharedSync _sync;
    private readonly CapKeeper _cap;
    private readonly Admission<T> _admission;
    private readonly WeakReference<RunLengthView<T>?> _snapshot = new(null);
    private bool _isClosed;

    /// <summary>Takes the folder's lock, and then reads the log or creates it.</summary>
    public LogWriter(IFolder folder, LogLimits limits)
    {
        _lock = new WriterLock(folder.Path, typeof(RunLengthLog<T>));
        _limits = limits;
        _tail = new LogTail<T>(new LogElements<T>(Shape<T>.Instance), limits.Schema, folder.Path);
        _storage = new LogStorage(_lock, folder, limits, _tail, journal => Recovery.Read(folder, limits.Schema, _tail, journal));
        _sync = new SharedSync(_lock, _storage);
        _cap = new CapKeeper(_lock, _storage, _sync, limits);
        _admission = new Admission<T>(_lock, _tail, limits, Spill);
        lock (_lock)
        {
            try
            {
                if (_storage.Found.IsNew)
                {
                    _sync.Alone(_storage.Checkpoint);
                }
                else
                {
                    FreeExpired();
                    if (limits.HasCap)
                    {
                        _cap.Adopt(_tail);
                    }
                }
            }
            catch
            {
                Close();
                throw;
            }
        }
    }

    public long Start => _storage.Start;

    public long Length => Locked(static own => own._tail.End - own.Start);

    public long FlushedCount => Locked(static own => own._storage.Flushed.End);

    public long SizeOnDisk => Locked(static own => own._storage.MeasureSize());

    public void Add(T value, long count)
    {
        lock (_lock)
        {
            _storage.Ages?.Arrive(_tail.End);
            _admission.Add(value, count);
        }
    }

    public void AddRange(ReadOnlySpan<T> values)
    {
        lock (_lock)
        {
            _storage.Ages?.Arrive(_tail.End);
            _admission.AddRange(values);
        }
    }

    /// <summary>Appends runs with no other thread's elements between them. Other calls go on while they are enumerated.</summary>
    public void AddRuns(IEnumerable<Run<T>> runs)
    {
        lock (_lock)
        {
            _admission.Together(() =>
            {
                foreach (Run<T> run in runs)
                {
                    Add(run.Value, run.Length);
                }
            });
        }
    }

    public void RemoveFirst(long count)
    {
        lock (_lock)
        {
            _lock.RequireOpen();
            Throw.IfAbove(count, _tail.End - Start);
            _storage.RemoveBefore(Start + count);
        }
    }

    public void RemoveBefore(long position)
    {
        lock (_lock)
        {
            _lock.RequireOpen();
            Throw.IfAbove(position, _tail.End);
            _storage.RemoveBefore(position);
        }
    }

    public void Flush()
    {
        lock (_lock)
        {
            PrepareFlush();
            _sync.Flush();
        }
    }

    public Task FlushAsync()
    {
        lock (_lock)
        {
            PrepareFlush();
            return _sync.FlushAsync();
        }
    }

    /// <summary>A view that keeps no deleted file open.</summary>
    public RunLengthView<T> View()
    {
        lock (_lock)
        {
            _lock.RequireOpen();
            return _tail.Elements.View(_tail.Elements.PartsOf(_storage.Files, _storage.Parts.Entries, Start), Start, _tail.End);
        }
    }

    public RunLengthView<T> Snapshot()
    {
        lock (_lock)
        {
            _lock.RequireOpen();
            if (!_snapshot.TryGetTarget(out RunLengthView<T>? view) || view.Start != Start || view.End != _tail.End)
            {
                StoredParts parts = _tail.Elements.PartsOf(_storage.Files, _storage.Parts.Entries, Start);
                view = _tail.Elements.View(parts, Start, _tail.End);
                _snapshot.SetTarget(view);
                if (!_limits.HasCap)
                {
                    _storage.Retired.Watch(parts, Start, parts.End);
                }
            }

            return view;
        }
    }

    /// <summary>Refuses new calls, lets those under way end, and flushes once more.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            if (_lock.IsClosing)
            {
                while (!_isClosed)
                {
                    _lock.Wait();
                }

                return;
            }

            _lock.BeginClosing();
            try
            {
                _admission.AwaitIdle();
                _sync.AwaitIdle();
                FlushLast();
            }
            finally
            {
                Close();
            }
        }
    }

    /// <summary>It takes no disk space, so a log also opens on a full disk.</summary>
    private void FreeExpired()
    {
        _storage.RemoveExpired();
        if (Start > _storage.Found.Start)
        {
            _sync.Alone(_storage.FreeRemovedFiles);
        }
    }

    private void PrepareFlush()
    {
        _lock.RequireOpen();
        _storage.Retired.CloseUnused();
        _storage.RemoveExpired();
    }

    /// <summary>Leaves no journal, so that every byte that matters is under a checksum that has to hold.</summary>
    private void FlushLast()
    {
        LogRange asked = _storage.Current with { Time = 0 };
        try
        {
            _storage.RemoveExpired();
            if (!_lock.HasFailed && (!_storage.Flushed.Reaches(_storage.Current) || _storage.HasLooseFlushes))
            {
                _sync.Alone(_storage.Checkpoint);
            }
        }
        catch (IOException) when (_storage.Flushed.Reaches(asked))
        {
            // The journal has all of it.
        }
    }

    private void Spill()
    {
        EncodedPart part = _tail.ToPart();
        if (_limits.HasCap)
        {
            _cap.MakeRoom(_storage.Parts.GrowthFor(part));
        }

        // A flush in between may have moved a foreign tail.
        if (_tail.Start == part.Start)
        {
            _storage.MoveTail(part);
        }
    }

    private long Locked(Func<LogWriter<T>, long> read)
    {
        lock (_lock)
        {
            return read(this);
        }
    }

    private void Close()
    {
        _storage.Dispose();
        _tail.Dispose();
        _isClosed = true;
        _lock.WakeAll();
    }
}
