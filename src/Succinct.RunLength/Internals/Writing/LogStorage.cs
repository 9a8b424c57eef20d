using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>A writer's files, and the order in which a log reaches the disk. All members need the writer's lock.</summary>
/// <remarks>
/// Nothing that the disk refers to is overwritten. New parts are synced before a manifest names them, and old ones are deleted
/// after a synced record has removed their elements. So recovery has only to read.
/// </remarks>
internal sealed class LogStorage : IFlushable, IDisposable
{
    private readonly WriterLock _writerLock;
    private readonly IFolder _folder;
    private readonly LogLimits _limits;
    private readonly LogTail _tail;
    private readonly IFile _folderLock;
    private readonly Journal _journal;
    private readonly uint _id;

    /// <summary>The times of arrival that were found. Without a greatest age they are kept as they are.</summary>
    private readonly Arrivals? _arrivals;
    private History _history;
    private long _start;

    /// <summary>Whether further elements need a new manifest, because the one on the disk has other fields.</summary>
    private bool _isOutdated;

    /// <summary>Where the elements of this opening start, until the history has an epoch for them.</summary>
    private long? _epochStart;

    /// <param name="writerLock">The lock.</param>
    /// <param name="folder">The log's folder.</param>
    /// <param name="limits">Its limits.</param>
    /// <param name="tail">Its tail.</param>
    /// <param name="recover">Reads the log, once the folder is locked.</param>
    public LogStorage(WriterLock writerLock, IFolder folder, LogLimits limits, LogTail tail, Func<Journal, RecoveredLog> recover)
    {
        (_writerLock, _folder, _limits, _tail) = (writerLock, folder, limits, tail);
        _folderLock = Recovery.Lock(folder);
        _journal = new Journal(folder);
        try
        {
            Found = recover(_journal);
        }
        catch
        {
            _journal.Dispose();
            _folderLock.Dispose();
            throw;
        }

        _id = Found.Manifest.Id;
        _start = Found.Start;
        _isOutdated = Found.IsOutdated;
        _epochStart = Found.IsNew ? null : tail.End;
        _history = Found.IsNew ? History.Of(History.NewId()) : Found.Manifest.History;
        _arrivals = Found.Manifest.Arrivals?.Before(tail.End);
        if (limits.Options.MaxAge is TimeSpan maxAge)
        {
            Ages = new AgeKeeper(writerLock, maxAge, limits.Options.TimeProvider, _arrivals, Current);
        }

        Flushed = Found.Flushed with { Time = Ages?.RecordedUntil ?? 0 };
        Files = new LogFiles(folder, Found.Manifest, staysOpen: true, () => Start);
        Parts = new PartAppender(folder, Files, _id, Found.Manifest.Files, limits.MostFileBytes);
    }

    public RecoveredLog Found { get; }

    public LogFiles Files { get; }

    public PartAppender Parts { get; }

    public RetiredFiles Retired { get; } = new();

    /// <summary>It is null without a greatest age.</summary>
    public AgeKeeper? Ages { get; }

    /// <summary>What the epochs and the times of arrival take of a manifest, at most.</summary>
    public int HistoryBytes => _history.SizeInBytes + (Ages is null && _arrivals is null ? 0 : Arrivals.MostBytes);

    /// <summary>The position of the first element. Reading it needs no lock.</summary>
    public long Start => Volatile.Read(ref _start);

    public LogRange Current => new(_start, _tail.End, Ages?.Now ?? 0);

    public LogRange Flushed { get; private set; }

    /// <summary>The bytes of the files that are no part of the log, and that the system would not delete.</summary>
    public long StrayBytes { get; private set; }

    /// <summary>Whether flushes are in the journal that a new manifest could put under a checksum that has to hold.</summary>
    public bool HasLooseFlushes => _journal.HasFlushes && !_isOutdated;

    private Schema Schema => _limits.Schema;

    /// <summary>The bytes of the log's files, and of the deleted ones that it keeps open.</summary>
    public long MeasureSize()
    {
        _writerLock.AssertHeld();
        Dictionary<string, long> lengths = _folder.List();
        Retired.CloseUnused();
        return lengths.Where(entry => Recovery.IsOwnFile(entry.Key)).Sum(entry => entry.Value)
            + Retired.Entries.Where(entry => !lengths.ContainsKey(entry.Name)).Sum(entry => entry.End.Offset);
    }

    public void RemoveBefore(long position)
    {
        _writerLock.AssertHeld();
        Volatile.Write(ref _start, Math.Max(_start, position));
    }

    /// <summary>Removes the elements that are too old, if there is a greatest age.</summary>
    public void RemoveExpired() => RemoveBefore(Ages?.ExpiredBefore(_tail.End) ?? 0);

    /// <summary>Appends the tail to the files as a part, and empties it.</summary>
    public void MoveTail(EncodedPart part)
    {
        _writerLock.AssertHeld();
        long endRun = _tail.EndRun;
        Parts.Append(part, endRun);
        _tail.Clear(endRun);
    }

    public void Flush()
    {
        _writerLock.AssertHeld();
        LogRange range = Current;
        bool hasNews = range.End > Flushed.End;
        if (!Parts.HasNewParts && range.Time <= Flushed.Time && !(hasNews && (_isOutdated || _epochStart is not null)))
        {
            var record = new JournalRecord(range.Start, _tail.EncodeFrom(Flushed.End));
            if (_journal.HasRoomFor(record))
            {
                _writerLock.Outside(() => _journal.Append(record));
                Flushed = range with { Time = Flushed.Time };
                if (RetireBefore(range.Start))
                {
                    DeleteStrays();
                }

                return;
            }
        }

        Checkpoint();
    }

    /// <summary>Writes a new manifest, with all parts and the whole tail. As a flush, it is for one thread at a time.</summary>
    public void Checkpoint()
    {
        _writerLock.AssertHeld();
        FreeRemovedFiles();
        Parts.TrimLastFile();
        if (_tail.Foreign is not null)
        {
            MoveTail(_tail.ToPart());
        }

        LogRange range = Current;
        if (range.End > _epochStart)
        {
            _history = _history.Branch(_epochStart.Value);
            _epochStart = null;
        }

        _history = _history.Since(range.Start, _limits.MostEpochs);
        Arrivals? arrivals = Ages?.ToArrivals(range.End) ?? _arrivals;
        FileEntry[] files = [.. Parts.Entries.Where(entry => entry.End.Position > range.Start)];
        var manifest = new Manifest(_id, Schema, files, _tail.Start, _tail.FirstRun, Flushed.End, range.Start)
        {
            StoredHistory = _history,

            // The next writer may be of version 1.3, which adds to the journal that it finds.
            Arrivals = _writerLock.IsClosing ? arrivals?.Before(range.End) : arrivals,
        };
        EncodedPart? tail = _tail.EncodeFrom(_tail.Start);
        Action syncParts = Parts.TakeSync();
        _writerLock.Outside(() =>
        {
            syncParts();
            _journal.Checkpoint(manifest, new JournalRecord(range.Start, tail), _limits.JournalBytesAfter(tail));

            // A lock that is not empty shows that there has been a manifest, so that its loss is not taken for a new log.
            if (_folderLock.Length == 0)
            {
                _folderLock.Write(Envelope.Magic, 0);
            }
        });
        Flushed = range with { Time = arrivals?.JournalTime ?? 0 };
        _isOutdated = false;
        RetireBefore(range.Start);
        DeleteStrays();
    }

    /// <summary>
    /// Deletes the files whose elements have all been removed. The removal goes into the journal's reserve, so this works on a
    /// full disk. As a flush, it is for one thread at a time.
    /// </summary>
    public void FreeRemovedFiles()
    {
        _writerLock.AssertHeld();
        if (_journal.Manifest is not Manifest onDisk)
        {
            return;
        }

        long start = _start;
        long removed = Math.Min(start, Flushed.End);
        if (Array.Exists(onDisk.Files, file => file.End.Position > Flushed.Start && file.End.Position <= removed))
        {
            _writerLock.Outside(() => _journal.Append(new JournalRecord(removed, null)));
            Flushed = Flushed with { Start = removed };
        }

        RetireBefore(start);
        DeleteStrays();
    }

    /// <summary>Deletes the files of parts that are no part of the log.</summary>
    public void DeleteStrays()
    {
        _writerLock.AssertHeld();
        IEnumerable<FileEntry> needed = Parts.Entries.Concat(
            (_journal.Manifest ?? Found.Manifest).Files.Where(entry => entry.End.Position > Flushed.Start)
        );
        string[] strays = [.. _folder.Names().Where(FileEntry.IsName).Except(needed.Select(entry => entry.Name))];
        Array.ForEach(strays, _folder.TryDelete);
        StrayBytes = 0;
        if (strays.Length > 0 && _limits.HasCap)
        {
            StrayBytes = _folder.List().IntersectBy(strays, entry => entry.Key).Sum(entry => entry.Value);
        }
    }

    public void Dispose()
    {
        _journal.Dispose();
        Files.Dispose();
        Retired.Dispose();
        _folderLock.Dispose();
    }

    /// <summary>Takes the files that end by a position off the list, and returns whether there were any.</summary>
    private bool RetireBefore(long position)
    {
        int count = Parts.Entries.Count;
        while (Parts.Entries is [var first, ..] && first.End.Position <= position)
        {
            Retired.Add(Parts.RemoveFirst(), first);
        }

        Retired.CloseUnused();
        return Parts.Entries.Count < count;
    }
}
