using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Log;

// The order in which a log reaches the disk. Nothing that the disk refers to is overwritten. New parts are synced before a
// manifest names them, and old ones are deleted after a synced record has removed their elements. So recovery has only to read.
internal sealed partial class LogWriter<T>
{
    /// <summary>The range that is surely on the disk.</summary>
    private (long Start, long End) _flushed;

    /// <summary>Whether the journal on the disk has another format or other fields than today's.</summary>
    private bool _needsCheckpoint;

    /// <summary>Whether a thread is flushing. Only that one uses the journal.</summary>
    private bool _isFlushing;

    /// <summary>
    /// What the callers wait for whose flush has not started, and whether a thread of the pool is serving them.
    /// </summary>
    private TaskCompletionSource? _nextFlush;
    private bool _isDraining;

    /// <summary>The bytes of files that are no part of the log, and that the system would not delete.</summary>
    private long _strayBytes;

    public long FlushedCount
    {
        get
        {
            lock (_gate)
            {
                return _flushed.End;
            }
        }
    }

    public void Flush()
    {
        lock (_gate)
        {
            RequireSound();
            Guard(FlushShared);
        }
    }

    public Task FlushAsync()
    {
        lock (_gate)
        {
            RequireSound();
            _nextFlush ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (!_isDraining)
            {
                _isDraining = ThreadPool.UnsafeQueueUserWorkItem(static writer => writer.Drain(), this, preferLocal: false);
            }

            return _nextFlush.Task;
        }
    }

    private void Drain()
    {
        lock (_gate)
        {
            while (_nextFlush is TaskCompletionSource waiting)
            {
                _nextFlush = null;
                try
                {
                    RequireSound();
                    Guard(FlushShared);
                    waiting.SetResult();
                }
                catch (Exception exception)
                {
                    waiting.SetException(exception);
                }
            }

            _isDraining = false;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Returns once all so far is on the disk. Whoever flushes next does it for all who are waiting.</summary>
    private void FlushShared()
    {
        (long start, long end) = (_start, _elements.End);
        _retired.CloseUnused();
        while (_flushed.Start < start || _flushed.End < end)
        {
            RequireSound();
            if (_isFlushing)
            {
                Monitor.Wait(_gate);
                continue;
            }

            _isFlushing = true;
            try
            {
                Guard(FlushAlone);
            }
            finally
            {
                _isFlushing = false;
                Monitor.PulseAll(_gate);
            }
        }
    }

    private void FlushAlone()
    {
        (long start, long end) = (_start, _elements.End);
        if (
            !_parts.HasNewParts
            && !_needsCheckpoint
            && new JournalRecord(start, EncodeTail(_flushed.End, hasStatistics: false)) is var record
            && _journal.HasRoomFor(record)
        )
        {
            Outside(() => _journal.Append(record));
            _flushed = (start, end);
            Retire(start, always: false);
            return;
        }

        Checkpoint();
    }

    /// <summary>Writes a new manifest, with all parts and the whole tail.</summary>
    private void Checkpoint()
    {
        FreeRemovedFiles();
        if (_foreignTail is not null)
        {
            MoveTail(_foreignTail, endRun: -1);
        }

        (long start, long end) = (_start, _elements.End);
        FileEntry[] files = [.. _parts.Entries.Where(entry => entry.End.Position > start)];
        var manifest = new Manifest(_id, Schema, files, _elements.TailStart, _elements.TailRun, _flushed.End, start);
        EncodedPart? tail = EncodeTail(_elements.TailStart, hasStatistics: false);
        Action syncParts = _parts.TakeSync();
        Outside(() =>
        {
            syncParts();
            _journal.Checkpoint(manifest, new JournalRecord(start, tail), _limits.JournalBytesAfter(tail));

            // A lock that is not empty shows that there has been a manifest, so that its loss is not taken for a new log.
            if (_lock.Length == 0)
            {
                _lock.Write(Envelope.Magic, 0);
            }
        });
        (_flushed, _needsCheckpoint) = ((start, end), false);
        Retire(start, always: true);
    }

    /// <summary>Deletes what can go before a checkpoint needs room. The removal goes into the journal's reserve.</summary>
    private void FreeRemovedFiles()
    {
        if (_journal.Manifest is not Manifest onDisk)
        {
            return;
        }

        (long start, long removed) = (_start, Math.Min(_start, _flushed.End));
        if (Array.Exists(onDisk.Files, file => file.End.Position > _flushed.Start && file.End.Position <= removed))
        {
            Outside(() => _journal.Append(new JournalRecord(removed, null)));
            _flushed.Start = removed;
        }

        Retire(start, always: true);
    }

    /// <summary>Removes the oldest files until the cap has room for so many more bytes.</summary>
    private void MakeRoom(long bytes)
    {
        _isMakingRoom = true;
        try
        {
            _ = TryMakeRoom(bytes, strayBytes: 0) || TryMakeRoom(bytes, _strayBytes)
                ? 0
                : throw new IOException("Files that could not be deleted leave no room under RunLengthLogOptions.MaxBytes.");
        }
        finally
        {
            _isMakingRoom = false;
            Monitor.PulseAll(_gate);
        }
    }

    /// <remarks>
    /// On some file systems of Windows a deleted file stays for as long as it is open, as for a backup. It is waited for a few
    /// seconds, before further elements are removed in its place.
    /// </remarks>
    private bool TryMakeRoom(long bytes, long strayBytes)
    {
        const int LongestPause = 2048;
        List<FileEntry> kept = [.. _parts.Entries];
        while (kept.Count > 0 && !_limits.Allows(kept, Schema, bytes + strayBytes))
        {
            Volatile.Write(ref _start, Math.Max(_start, kept[0].End.Position));
            kept.RemoveAt(0);
        }

        if (kept.Count < _parts.Entries.Count)
        {
            FlushShared();
        }

        for (int pause = 1; !_limits.Allows(_parts.Entries, Schema, bytes + _strayBytes); pause *= 2)
        {
            if (pause > LongestPause)
            {
                return false;
            }

            Outside(() => Thread.Sleep(pause));
            DeleteOthers();
        }

        return true;
    }

    /// <summary>
    /// Deletes the files that end by a position, and then or <paramref name="always"/> all that are no part of the log.
    /// </summary>
    private void Retire(long position, bool always)
    {
        for (; _parts.Entries is [var first, ..] && first.End.Position <= position; always = true)
        {
            _retired.Add(_parts.RemoveFirst(), first);
        }

        _retired.CloseUnused();
        if (always)
        {
            DeleteOthers();
        }
    }

    private void DeleteOthers()
    {
        HashSet<string> kept = [.. _parts.Entries.Select(entry => entry.Name)];
        string[] others = [.. _folder.Names().Where(name => FileEntry.IsName(name) && !kept.Contains(name))];
        Array.ForEach(others, _folder.TryDelete);
        _strayBytes =
            others.Length == 0 || !_limits.HasCap
                ? 0
                : _folder.List().IntersectBy(others, entry => entry.Key).Sum(entry => entry.Value);
    }

    /// <summary>Waits for the disk outside the monitor.</summary>
    private void Outside(Action wait)
    {
        Monitor.Exit(_gate);
        try
        {
            wait();
        }
        finally
        {
            Monitor.Enter(_gate);
        }
    }
}
