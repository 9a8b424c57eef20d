using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

/// <summary>A hidden neighbour of a file, which takes the file's place, permissions and owner once it is finished.</summary>
/// <remarks>
/// Its name tells which file it is for, and it is locked while it is open. So the next draft for that file can tell one that a
/// killed process has left, and removes it. The lock is exclusive, since on SMB a shared lock forbids even its holder to write.
/// </remarks>
internal sealed class Draft : IDisposable
{
    private const string Extension = ".tmp";

    /// <summary>Some network file systems let a process take its own locks, so it knows its own drafts by name.</summary>
    private static readonly string ProcessToken = $"{Guid.NewGuid():N}"[..12];

    private static int _count;
    private readonly string _target;
    private readonly DiskFolder _folder;

    /// <param name="target">A full path that is no link.</param>
    /// <param name="access">A draft that is only a place for passing data, and is never committed, is also read.</param>
    public Draft(string target, FileAccess access = FileAccess.Write)
    {
        _target = target;
        _folder = new DiskFolder(System.IO.Path.GetDirectoryName(target) ?? target);
        uint hash = System.IO.Path.GetFileName(target).Aggregate(2166136261, (sum, letter) => (sum ^ letter) * 16777619);
        string prefix = $".succinct-{hash:x8}-";
        RemoveAbandoned(prefix);
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = access,
            Share = FileShare.Read | FileShare.Delete,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            options.UnixCreateMode = File.GetUnixFileMode(target) & (UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        // Another process may take it for abandoned in the moment before it is locked.
        do
        {
            Stream?.Dispose();
            Path = System.IO.Path.Join(_folder.Path, $"{prefix}{ProcessToken}-{Interlocked.Increment(ref _count)}{Extension}");
            Stream = new FileStream(Path, options);
        } while (
            (Posix.IsSupported && Posix.TryLock(Stream.SafeFileHandle, isExclusive: true) == Posix.WouldBlock)
            || !File.Exists(Path)
        );
    }

    public string Path { get; }

    /// <summary>Where to write. It is unbuffered.</summary>
    public FileStream Stream { get; }

    /// <summary>The folder that belongs to the draft, if what is being written is a folder.</summary>
    public string FolderPath => FolderOf(Path);

    /// <summary>Writes a whole file. A link stays, and its target is replaced.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        var named = new FileInfo(path);
        string target = named.LinkTarget is null ? named.FullName : named.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (System.IO.Path.Exists(target))
        {
            RequireRegularFile(target);
        }

        using var draft = new Draft(target);
        try
        {
            write(draft.Stream);
        }
        catch (ArgumentOutOfRangeException exception) when (exception.ParamName == "value")
        {
            throw new IOException($"The system allows '{path}' no greater size.", exception);
        }

        draft.Commit();
    }

    /// <summary>.NET does not tell file types, but a device has no length and refuses to be truncated.</summary>
    public static bool IsDevice(FileStream stream)
    {
        if (Posix.StatusOf((int)stream.SafeFileHandle.DangerousGetHandle()) is FileStatus status)
        {
            return !status.IsRegularFile;
        }

        try
        {
            if (stream.Length == 0)
            {
                stream.SetLength(0);
            }

            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }

    /// <summary>Puts the draft in the file's place, and closes it.</summary>
    public void Commit()
    {
        if (File.Exists(_target))
        {
            if (OperatingSystem.IsWindows())
            {
                Win32.CopyAccessList(_target, Path);
            }
            else
            {
                TakeOwnerAndMode();
            }
        }

        using var file = new DiskFile(Stream.SafeFileHandle, _target);
        Replacement.Commit(_folder, file, System.IO.Path.GetFileName(Path), System.IO.Path.GetFileName(_target), AdmitReaders);

        // All is written by now. A reader of the new file would be refused while the lock is exclusive.
        void AdmitReaders()
        {
            if (Posix.IsSupported)
            {
                Posix.TryLock(Stream.SafeFileHandle, isExclusive: false);
            }
        }
    }

    /// <summary>Removes the draft, unless it has been committed. Any thread may call this.</summary>
    public void Abandon() => _folder.TryDelete(System.IO.Path.GetFileName(Path));

    public void Dispose()
    {
        Abandon();
        Stream.Dispose();
    }

    private static string FolderOf(string draft) => $"{draft[..^Extension.Length]}.d{Extension}";

    /// <summary>A device or a pipe must not be replaced, and neither must a file that may not be written.</summary>
    private static void RequireRegularFile(string path)
    {
        try
        {
            using FileStream file = DiskFolder.Patiently(() =>
                new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete)
            );
            if (!file.CanSeek || IsDevice(file))
            {
                throw new IOException("It is a device or a pipe.");
            }
        }
        catch (IOException exception) when (OperatingSystem.IsWindows() && (exception.HResult & 0xFFFF) == 32)
        {
            throw new IOException($"'{path}' is in use by another program.", exception);
        }
        catch (Exception exception) when (exception is IOException or NotSupportedException or UnauthorizedAccessException)
        {
            throw new IOException($"'{path}' is no regular file that may be written. {exception.Message}", exception);
        }
    }

    private static bool IsAbandoned(string path)
    {
        if (!Posix.IsSupported)
        {
            return !FolderLock.IsHeld(path);
        }

        using SafeFileHandle? handle = Posix.TryOpen(path, out _);
        return handle is not null && Posix.TryLock(handle, isExclusive: true) == 0;
    }

    private void RemoveAbandoned(string prefix)
    {
        try
        {
            foreach (string path in Directory.GetFiles(_folder.Path, $"{prefix}*{Extension}"))
            {
                if (!path.Contains(ProcessToken, StringComparison.Ordinal) && IsAbandoned(path))
                {
                    if (Directory.Exists(FolderOf(path)))
                    {
                        Directory.Delete(FolderOf(path), recursive: true);
                    }

                    _folder.TryDelete(System.IO.Path.GetFileName(path));
                }
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A folder may allow new files and no listing, and another user's drafts are not ours to remove.
        }
    }

    /// <summary>If the draft cannot have the file's group, the group that it has may do only what everybody may.</summary>
    [UnsupportedOSPlatform("windows")]
    private void TakeOwnerAndMode()
    {
        int descriptor = (int)Stream.SafeFileHandle.DangerousGetHandle();
        UnixFileMode mode = File.GetUnixFileMode(_target);
        bool hasGroup =
            Posix.StatusOf(_target) is not FileStatus file
            || Posix.ChangeOwner(descriptor, file.Owner, file.Group) == 0
            || Posix.ChangeOwner(descriptor, uint.MaxValue, file.Group) == 0;
        mode = hasGroup ? mode : mode & ~(UnixFileMode)((~(int)mode & 7) << 3);

        // FAT gives all files one mode, and refuses to set any.
        if (File.GetUnixFileMode(Stream.SafeFileHandle) != mode)
        {
            File.SetUnixFileMode(Stream.SafeFileHandle, mode);
        }
    }
}
