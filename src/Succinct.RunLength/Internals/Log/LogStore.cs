using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength.Internals.Log;

/// <summary>What a log holds, and the order in which that reaches the disk. After a failure, only dispose it.</summary>
/// <remarks>
/// Nothing that the head on the disk refers to is overwritten or deleted. New parts are flushed before a head names them, and old
/// ones are deleted after a head without them is flushed. So recovery has only to read.
/// </remarks>
internal sealed class LogStore<T>(IFolder folder) : IDisposable
{
    private const string LockName = "succinct.lock";

    private readonly LogHead _head = new(folder);
    private readonly PartFiles _files = new(folder);
    private readonly PartWriter _writer = new(Transport.Blocking(Stream.Null), SavedKind.RunLengthLog);
    private IFile? _lock;
    private LogTail<T> _tail = new(0, 0);
    private bool _isTailShared;

    /// <summary>What is surely on the disk. What was found at opening may have outlived only the process.</summary>
    private (long Start, long End)? _flushed;
    private (long Start, long End) _found;

    /// <summary>The elements that have been removed.</summary>
    public long Start { get; set; }

    public long End => _tail.End;

    public long EndRun => _tail.EndRun;

    /// <summary>Takes the folder's lock, and then reads the log or creates it.</summary>
    public void Open()
    {
        try
        {
            _lock = Lock(FileMode.Open);
        }
        catch (FileNotFoundException)
        {
            // A folder that is someone else's gets no lock file.
            ListOwnFiles();
            _lock = Lock(FileMode.OpenOrCreate);
        }

        string[] names = ListOwnFiles();
        if (names.Contains(LogHead.Name))
        {
            Recover(names);
        }
        else if (_lock.Length > 0 || names.Any(PartFiles.IsName))
        {
            throw LogHead.Damaged(folder, LogHead.Name, 0, "the file is missing");
        }
        else
        {
            Checkpoint();
        }
    }

    public bool TryAdd(T value, long count) => _tail.TryAdd(value, count);

    /// <summary>Moves the newest runs into the files of parts, and so makes room for more.</summary>
    public void Spill()
    {
        for ((long Position, long Run) start = (_tail.Start, _tail.FirstRun), end; start.Run < EndRun; start = end)
        {
            end = WriteRuns(start);
            _files.Append(_writer, start, end);
        }

        _tail.Clear(_isTailShared);
        _isTailShared = false;
    }

    public LogSource<T> Share()
    {
        _isTailShared = true;
        return new LogSource<T>(_files.Share(), _tail);
    }

    public void Flush()
    {
        if (_flushed == (Start, End))
        {
            return;
        }

        if (
            _flushed is not (_, long end)
            || _files.HasNewParts
            || _files.HasFileBefore(Start)
            || !_head.TryAppend(RecordsFrom(end))
        )
        {
            Checkpoint();
        }

        _flushed = (Start, End);
    }

    /// <summary>Flushes and leaves no journal, so that every byte that matters is under a checksum that has to hold.</summary>
    public void Finish()
    {
        if (_head.HasJournal || (_flushed ?? _found) != (Start, End))
        {
            Checkpoint();
        }
    }

    public void Dispose()
    {
        _head.Dispose();
        _files.Dispose();
        _lock?.Dispose();
    }

    private IFile Lock(FileMode mode)
    {
        try
        {
            return mode == FileMode.Open && !folder.List().ContainsKey(LockName) ? throw new FileNotFoundException() : folder.Lock(LockName);
        }
        catch (IOException exception) when (exception is not FileNotFoundException)
        {
            throw new IOException(
                $"The log in '{folder.Path}' cannot be locked. Is another writer using it? {exception.Message}",
                exception
            );
        }
    }

    private string[] ListOwnFiles()
    {
        string[] names = folder.List().Keys.ToArray();
        return
            Array.Find(names, name => name is not (LockName or LogHead.Name or LogHead.DraftName) && !PartFiles.IsName(name))
                is string other
            ? throw new IOException($"A log needs a folder of its own, and '{folder.Path}' holds '{other}'.")
            : names;
    }

    private void Checkpoint()
    {
        _files.Flush();
        _files.RetireBefore(Start);
        ValueFormat<T>.WriteType(_writer);
        _files.Write(_writer, (_tail.Start, _tail.FirstRun));
        _head.Replace(_writer, RecordsFrom(_tail.Start));
        _files.DeleteOthers();
        _flushed = (Start, End);

        // A lock that is not empty shows that there has been a head, so that its loss is not taken for a new log.
        if (_lock!.Length == 0)
        {
            _lock.Write(Envelope.Magic, 0);
        }
    }

    /// <summary>One or more records with the elements from a position on. Only the last removes any.</summary>
    private IEnumerable<PartWriter> RecordsFrom(long position)
    {
        (long Position, long Run) next = (position, position < End ? _tail.RunAt(position) : EndRun);
        do
        {
            _writer.WriteNumber(next.Run < EndRun ? 1 : 0);
            next = next.Run < EndRun ? WriteRuns(next) : next;
            _writer.WriteNumber(next.Run < EndRun ? 0 : Start);
            yield return _writer;
        } while (next.Run < EndRun);
    }

    private (long Position, long Run) WriteRuns((long Position, long Run) start)
    {
        (int count, long end) = DecodedPart<T>.Write(_writer, _tail, start.Run, EndRun - start.Run, start.Position, End);
        return (end, start.Run + count);
    }

    private void Recover(string[] names)
    {
        List<PartReader> parts = _head.Read();
        PartReader part = parts[0];
        ValueFormat<T>.ReadType(part);
        (long first, long position, long run) = _files.Read(part, [.. names]);
        part.Finish();
        _tail = new LogTail<T>(run, position);
        foreach (PartReader record in parts.Skip(1))
        {
            var runs = DecodedPart<T>.ReadRuns(
                record,
                LogHead.Version,
                End,
                0,
                record.ReadNumber(0, 1, "a record's kind") * DecodedPart<T>.MaxRuns
            );
            for (int i = 0; i < runs.Heads.Length; i++)
            {
                _ = _tail.TryAdd(runs.Heads[i], runs.Bounds[i + 1] - runs.Bounds[i])
                    ? 0
                    : throw record.Damaged("the records hold more runs than a part");
            }

            Start = Math.Max(Start, record.ReadNumber(0, End, "the count of removed elements"));
            record.Finish();
        }

        _found = Start >= first ? (Start, End) : throw part.Damaged("elements are missing before the first file");
    }
}
