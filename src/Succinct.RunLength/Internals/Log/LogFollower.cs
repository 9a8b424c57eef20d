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

    private byte[] _name = [];
    private LogState? _state;
    private bool _isDisposed;

    public LogFollower(IFolder folder)
    {
        Folder = folder;
        Files = new LogFiles(folder, Refresh().Contents.Manifest, staysOpen: false, () => Refresh().Start);
    }

    public IFolder Folder { get; }

    /// <summary>Guards <see cref="Files"/>.</summary>
    public object Gate { get; } = new();

    public LogFiles Files { get; }

    /// <summary>The log as it is now: the same object as before, if nothing has changed.</summary>
    public LogState Refresh()
    {
        lock (Gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, typeof(RunLengthLogReader<>));
            using IFile file = OpenManifest();
            if (_state is not null && IsUnchanged(file, _state.Contents))
            {
                return _state;
            }

            LogContents contents = ManifestFile.Read(Folder, file, out byte[] bytes);
            if (_state is not null && contents.Manifest.Id != _state.Contents.Manifest.Id)
            {
                throw new InvalidDataException(
                    $"The log in '{Folder.Path}' has been replaced by another, whose positions mean something else."
                );
            }

            int count = contents.Records.Length;
            count =
                contents.MarkedCount == count || _state?.End >= contents.EndAfter(count) || TrySync()
                    ? count
                    : contents.MarkedCount;
            long end = Math.Max(contents.EndAfter(count), Math.Min(_state?.End ?? 0, contents.EndAfter(contents.Records.Length)));
            Files?.Keep(contents.Manifest.Files);
            _name = bytes[..NameBytes];
            return _state = new LogState(contents, Math.Min(end, contents.RemovedAfter(count)), end);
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

    private IFile OpenManifest()
    {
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

    private bool IsUnchanged(IFile file, LogContents known)
    {
        Span<byte> bytes = stackalloc byte[NameBytes];
        return known.Version == Envelope.Version
            && known.MarkedCount == known.Records.Length
            && file.Read(bytes, 0) == NameBytes
            && bytes.SequenceEqual(_name)
            && (
                known.NextOffset + Marks.Size > known.Limit
                || (file.Read(bytes, known.NextOffset) > 0 && !bytes[..Marks.Size].ContainsAnyExcept((byte)0))
            );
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
