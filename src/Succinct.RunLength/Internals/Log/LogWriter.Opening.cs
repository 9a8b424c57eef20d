using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Log;

// Taking a log over, and letting go of it.
internal sealed partial class LogWriter<T>
{
    private readonly IFile _lock;
    private readonly Journal _journal;
    private readonly LogFiles _files;
    private readonly PartAppender _parts;
    private readonly uint _id;

    /// <summary>Takes the folder's lock, and then reads the log or creates it.</summary>
    public LogWriter(IFolder folder, LogLimits limits)
    {
        (_folder, _limits, _journal) = (folder, limits, new Journal(folder));
        RequireLogOrNothing(folder);
        _lock = Lock(folder);
        try
        {
            Dictionary<string, long> names = folder.List();
            bool isNew = !names.ContainsKey(Manifest.Name);
            Manifest manifest =
                !isNew ? Recover(names)
                : _lock.Length == 0 && !names.Keys.Any(FileEntry.IsName)
                    ? new((uint)Random.Shared.NextInt64(), Schema, [], 0, Schema.IsRecord ? -1 : 0, 0, 0)
                : throw Envelope.Damaged(0, "the file is missing", ManifestFile.PathIn(folder));
            _id = manifest.Id;
            _files = new LogFiles(folder, manifest, staysOpen: true, () => Start);
            _parts = new PartAppender(folder, _files, manifest, limits.MostFileBytes);
            lock (_gate)
            {
                Guard(isNew ? Create : KeepCap);
            }
        }
        catch
        {
            Close();
            throw;
        }
    }

    /// <summary>The bytes of the log's own files.</summary>
    public long SizeOnDisk =>
        _folder
            .List()
            .Where(entry => entry.Key is Manifest.Name or Manifest.DraftName or Manifest.LockName || FileEntry.IsName(entry.Key))
            .Sum(entry => entry.Value);

    /// <summary>Flushes and leaves no journal, so that every byte that matters is under a checksum that has to hold.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            while (_isFlushing || _isMakingRoom || _isDraining)
            {
                Monitor.Wait(_gate);
            }

            if (_isDisposed)
            {
                return;
            }

            (_isDisposed, _isFlushing) = (true, true);
            try
            {
                if (_failure is null && (_flushed != (_start, _elements.End) || (_journal.HasFlushes && !_needsCheckpoint)))
                {
                    Checkpoint();
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                _ =
                    _flushed == (_start, _elements.End)
                        ? 0
                        : throw new IOException(
                            $"The log in '{_folder.Path}' could not be written. {exception.Message}",
                            exception
                        );
            }
            finally
            {
                _isFlushing = false;
                Monitor.PulseAll(_gate);
                Close();
            }
        }
    }

    /// <summary>A new log gets no folder that has someone else's files. Hidden ones and the system's own do not count.</summary>
    private static void RequireLogOrNothing(IFolder folder)
    {
        string[] names = folder.Names();
        string[] systems = ["lost+found", "Thumbs.db", "desktop.ini", "System Volume Information", "$RECYCLE.BIN", "@eaDir"];
        if (
            !Array.Exists(names, name =>
                name is Manifest.Name or Manifest.DraftName or Manifest.LockName || FileEntry.IsName(name)
            )
            && Array.Find(names, name => !name.StartsWith('.') && !systems.Contains(name, StringComparer.OrdinalIgnoreCase))
                is string other
        )
        {
            throw new IOException($"A new log needs a folder of its own, and '{folder.Path}' holds '{other}'.");
        }
    }

    private static IFile Lock(IFolder folder)
    {
        try
        {
            return folder.Lock(Manifest.LockName);
        }
        catch (IOException exception)
        {
            throw new IOException(
                $"The log in '{folder.Path}' cannot be locked. Is another writer using it? {exception.Message}",
                exception
            );
        }
    }

    private void Create()
    {
        _elements.StartTail(0, Schema.IsRecord ? -1 : 0);
        Checkpoint();
    }

    /// <summary>A log may have been written under a greater cap, or none.</summary>
    private void KeepCap()
    {
        if (_limits.HasCap)
        {
            DeleteOthers();
            _needsCheckpoint |= SizeOnDisk - _parts.Entries.Sum(entry => entry.End.Offset) > _limits.ManifestFileBytes;
            if (_elements.Tail.End > 0 && _textBytes + (_elements.Tail.MostRuns * _limits.RunBytes) > _limits.PartBytes)
            {
                // The next element may continue the last run, so from here on runs are not counted.
                _parts.Append(_foreignTail ?? EncodeTail(_elements.TailStart, hasStatistics: true)!, endRun: -1);
                _elements.StartTail(_elements.End, run: -1);
                (_foreignTail, _textBytes, _needsCheckpoint) = (null, 0, true);
            }

            MakeRoom(0);
            if (_needsCheckpoint && SizeOnDisk - _parts.Entries.Sum(entry => entry.End.Offset) > _limits.ManifestFileBytes)
            {
                Checkpoint();
            }
        }
    }

    /// <returns>
    /// The manifest, with what today's type knows of the stored ones, and without the files that have been removed.
    /// </returns>
    private Manifest Recover(Dictionary<string, long> names)
    {
        LogContents contents;
        byte[] bytes;
        using (IFile file = _folder.Open(Manifest.Name, FileMode.Open, FileAccess.Read))
        {
            contents = ManifestFile.Read(_folder, file, out bytes);
        }

        (Manifest manifest, int count) = (contents.Manifest, contents.Records.Length);
        _start = contents.RemovedAfter(count);
        FileEntry[] files = [.. manifest.Files.Where(file => file.End.Position > _start)];
        _elements.Start(manifest, _start);
        _elements.Load(contents.Records, long.MaxValue);
        RequireFiles(files, names);

        EncodedPart[] tail = [.. contents.Records.Select(record => record.Part).OfType<EncodedPart>()];
        _needsCheckpoint = contents.Version != Envelope.Version || !manifest.Schema.Equals(Schema);
        if (_needsCheckpoint && Schema.IsRecord && tail.Length > 0)
        {
            using var encoder = new PartEncoder(_elements.Binder.Describe(manifest.Schema));
            _foreignTail = encoder.Merge(tail, manifest.TailStart).Detach();
        }

        _textBytes = _hasTexts ? CountTailText() : 0;
        if (contents.Version == Envelope.Version)
        {
            _journal.Resume(contents, bytes);
        }

        count = contents.Version == Envelope.Version ? count : contents.MarkedCount;
        _flushed = (contents.RemovedAfter(count), contents.EndAfter(count));
        return manifest with { Files = [.. files.Select(file => file with { Schema = _elements.Binder.Describe(file.Schema) })] };
    }

    private void RequireFiles(FileEntry[] files, Dictionary<string, long> names)
    {
        foreach (FileEntry file in files)
        {
            // Appending to a file that has lost its end would hide the loss.
            if (!names.TryGetValue(file.Name, out long length) || (ReferenceEquals(file, files[^1]) && length < file.End.Offset))
            {
                throw Envelope.Damaged(
                    length,
                    names.ContainsKey(file.Name) ? "the file is truncated" : "the file is missing",
                    Path.Join(_folder.Path, file.Name)
                );
            }
        }
    }

    private long CountTailText()
    {
        long bytes = 0;
        foreach (Sources.RunSource<string?> texts in _elements.Tail.Fields.OfType<Sources.RunSource<string?>>())
        {
            bytes += new RunLengthView<string?>(texts, 0, _elements.Tail.End, 0).Runs.Sum(run =>
                Fields.TextTable.SizeOf(run.Value ?? "")
            );
        }

        return bytes;
    }

    private void Close()
    {
        _journal.Dispose();
        _files?.Dispose();
        _retired.Dispose();
        _encoder.Dispose();
        _lock.Dispose();
    }
}
