using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Log;

/// <summary>A log's manifest and journal, and the range of its elements that is flushed.</summary>
internal sealed record LogState(LogContents Contents, long Start, long End);

/// <summary>Looks at a log from outside its writer, whatever its type. It creates and changes nothing. Thread-safe.</summary>
/// <remarks>
/// It shows a record once a mark says that it was synced. A crash can take the mark and leave the record, and the next writer
/// keeps such a record. So where there is no writer, the follower syncs the record itself, and shows it.
/// </remarks>
internal sealed class LogFollower : IDisposable
{
    /// <summary>The pause between two looks. A look at a log that has not changed reads some dozen bytes.</summary>
    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    /// <summary>These first bytes of the file include the checkpoint's random number.</summary>
    private const int NameBytes = 24;

    /// <summary>A draft of the manifest that stays for longer is taken for one that a crash has left.</summary>
    private const int MostDraftMilliseconds = 1000;

    private volatile byte[] _name = [];
    private volatile bool _isDraftAbandoned;
    private LogState? _state;
    private bool _isDisposed;

    public LogFollower(IFolder folder)
    {
        Folder = folder;
        Files = new LogFiles(folder, Refresh().Contents.Manifest, staysOpen: false, () => Refresh().Start, RequireSameLog);
    }

    public IFolder Folder { get; }

    /// <summary>Guards <see cref="Files"/>.</summary>
    public object Gate { get; } = new();

    public LogFiles Files { get; }

    /// <summary>The log as it is now: the same object as before, if nothing has changed.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or no longer has the elements that were seen.</exception>
    public LogState Refresh()
    {
        lock (Gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(RunLengthLogReader<>));
            LogContents contents;
            byte[] bytes;
            using (IFile file = OpenManifest())
            {
                if (_state is not null && HasSameCheckpoint(file) && HasSameRecords(file, _state.Contents))
                {
                    return _state;
                }

                contents = ManifestFile.Read(Folder, file, out bytes);
            }

            if (_state is not null && !Continues(contents, _state))
            {
                throw new InvalidDataException(
                    $"The log in '{Folder.Path}' has been replaced by another or by an older copy, whose positions mean "
                        + "something else."
                );
            }

            long seenEnd = _state?.End ?? 0;
            bool isSynced = contents.MarkedCount == contents.Records.Length || _state?.End >= contents.End || TrySync();
            int count = isSynced ? contents.Records.Length : contents.MarkedCount;
            long end = Math.Max(contents.EndAfter(count), seenEnd);
            Files?.Keep(contents.Manifest.Files);
            _name = bytes[..NameBytes];
            return _state = new LogState(contents, Math.Min(end, contents.RemovedAfter(count)), end);
        }
    }

    /// <summary>A state that reaches a position if the log does. It looks at the log only if the last one does not.</summary>
    public LogState Reaching(long position)
    {
        lock (Gate)
        {
            return !_isDisposed && _state!.End >= position ? _state : Refresh();
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            _isDisposed = true;
            Files.Dispose();
        }
    }

    /// <remarks>A writer before version 1.4 drops the history, and a log forgets the epochs of its oldest elements.</remarks>
    private static bool Continues(LogContents contents, LogState seen)
    {
        Manifest before = seen.Contents.Manifest;
        if (contents.Manifest.Id != before.Id || contents.End < seen.End)
        {
            return false;
        }

        return contents.Manifest.StoredHistory?.IdBefore(seen.End) is not uint id
            || before.History.IdBefore(seen.End) is not uint known
            || id == known;
    }

    private static bool HasSameRecords(IFile file, LogContents known)
    {
        if (Envelope.IsLegacy(known.Version) || known.MarkedCount < known.Records.Length)
        {
            return false;
        }

        // An older copy lacks the last mark, and a further record follows it.
        Span<byte> bytes = stackalloc byte[2 * Marks.Size];
        int offset = known.NextOffset - Marks.Size;
        file.Read(bytes, offset);
        return bytes.StartsWith(Marks.At(offset, known.Salt, Marks.Flushed))
            && (known.NextOffset + Marks.Size > known.Limit || !bytes[Marks.Size..].ContainsAnyExcept((byte)0));
    }

    private bool HasSameCheckpoint(IFile file)
    {
        Span<byte> bytes = stackalloc byte[NameBytes];
        return file.Read(bytes, 0) == NameBytes && bytes.SequenceEqual(_name);
    }

    /// <summary>
    /// Follows each read of a file of parts. A restored copy that has been appended to has files with the same names and salt.
    /// </summary>
    private void RequireSameLog()
    {
        using (IFile file = OpenManifest())
        {
            if (HasSameCheckpoint(file))
            {
                return;
            }
        }

        Refresh();
    }

    private IFile OpenManifest()
    {
        if (OperatingSystem.IsWindows())
        {
            AwaitCheckpoint();
        }

        try
        {
            return Folder.Open(Manifest.Name, FileMode.Open, FileAccess.Read);
        }
        catch (FileNotFoundException exception)
        {
            throw Folder.List().Any(entry => FileEntry.IsName(entry.Key) || entry is { Key: Manifest.LockName, Value: > 0 })
                ? Envelope.Damaged(0, "the file is missing", ManifestFile.PathIn(Folder))
                : new FileNotFoundException($"There is no log in '{Folder.Path}'.", exception.FileName, exception);
        }
    }

    /// <summary>
    /// On FAT and on network drives, Windows cannot replace a file that is open. So readers stay away while there is a draft.
    /// </summary>
    private void AwaitCheckpoint()
    {
        long deadline = Environment.TickCount64 + MostDraftMilliseconds;
        while (Folder.Has(Manifest.DraftName))
        {
            if (_isDraftAbandoned || Environment.TickCount64 >= deadline)
            {
                _isDraftAbandoned = true;
                return;
            }

            Thread.Sleep(1);
        }

        _isDraftAbandoned = false;
    }

    /// <summary>Puts what was read on the disk, unless there is a writer, who will see to that.</summary>
    private bool TrySync()
    {
        if (Folder.IsLocked(Manifest.LockName))
        {
            return false;
        }

        try
        {
            using IFile file = Folder.Open(
                Manifest.Name,
                FileMode.Open,
                OperatingSystem.IsWindows() ? FileAccess.ReadWrite : FileAccess.Read
            );
            file.Sync(isDataOnly: false);
            Folder.Sync();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Nothing waits to be written to a disk that is read-only. Windows calls that write protection.
            return exception is UnauthorizedAccessException
                || exception.HResult is Posix.ReadOnlyDisk or unchecked((int)0x80070013)
                || Posix.IsUnsupported(exception.HResult);
        }
    }
}
