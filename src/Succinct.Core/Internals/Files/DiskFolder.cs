using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

/// <summary>A folder on a real disk.</summary>
internal sealed class DiskFolder(string path) : IFolder
{
    public string Path { get; } = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));

    /// <summary>Whether the next sync also covers the entries that lead to the folder. Whoever made them may not have.</summary>
    public bool SyncsAncestors { get; set; }

    /// <summary>
    /// Repeats an operation for some seconds while Windows refuses it because another program has the file open.
    /// </summary>
    /// <remarks>Virus scanners, indexers and backups open new files for a moment.</remarks>
    public static TResult Patiently<TResult>(Func<TResult> operation)
    {
        const int MostMilliseconds = 4000;
        const int LongestPause = 16;
        long deadline = Environment.TickCount64 + MostMilliseconds;
        for (int pause = 1; ; pause = Math.Min(2 * pause, LongestPause))
        {
            try
            {
                return operation();
            }
            catch (Exception exception)
                when (OperatingSystem.IsWindows() && IsBusy(exception) && Environment.TickCount64 < deadline)
            {
                Thread.Sleep(pause);
            }
        }

        // Access denied, a sharing violation or a locked range.
        static bool IsBusy(Exception exception) =>
            exception is IOException or UnauthorizedAccessException && (exception.HResult & 0xFFFF) is 5 or 32 or 33;
    }

    /// <inheritdoc cref="Patiently{TResult}"/>
    public static void Patiently(Action operation) =>
        Patiently(() =>
        {
            operation();
            return 0;
        });

    public Dictionary<string, long> List()
    {
        Dictionary<string, long> entries = [];
        foreach (FileSystemInfo entry in new DirectoryInfo(Path).EnumerateFileSystemInfos())
        {
            // The lengths in a listing of Windows lag behind open files. One that has gone meanwhile takes no space.
            entry.Refresh();
            entries[entry.Name] = entry is FileInfo { Exists: true } file ? file.Length : 0;
        }

        return entries;
    }

    public string[] Names() => Array.ConvertAll(Directory.GetFileSystemEntries(Path), path => System.IO.Path.GetFileName(path));

    public bool Has(string name) => File.Exists(PathOf(name));

    /// <remarks>
    /// On Unix, .NET takes a shared lock on a file that it opens for reading. SMB enforces such locks, so it would block the writer.
    /// </remarks>
    public IFile Open(string name, FileMode mode, FileAccess access, long reservedBytes = 0)
    {
        string path = PathOf(name);
        if (access == FileAccess.Read && Posix.IsSupported && Posix.TryOpen(path, out _) is SafeFileHandle unlocked)
        {
            return new DiskFile(unlocked, path);
        }

        SafeFileHandle handle = Patiently(() =>
            File.OpenHandle(path, mode, access, FileShare.ReadWrite | FileShare.Delete, FileOptions.None, reservedBytes)
        );
        var file = new DiskFile(handle, path);
        try
        {
            if (reservedBytes > 0 && Posix.IsSupported)
            {
                file.Allocate(reservedBytes);
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Rename(string name, string target) =>
        Patiently(() =>
        {
            if (!OperatingSystem.IsWindows() || !Win32.TryReplace(PathOf(name), PathOf(target)))
            {
                File.Move(PathOf(name), PathOf(target), overwrite: true);
            }
        });

    public void TryDelete(string name)
    {
        try
        {
            File.Delete(PathOf(name));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Whoever next looks for leftovers tries again.
        }
    }

    /// <remarks>
    /// Windows has no such call: NTFS logs entries in order, and writes its log when a file is synced. A folder that may be
    /// entered but not read, or that lies outside a sandbox, cannot be synced by anyone with these rights.
    /// </remarks>
    public void Sync()
    {
        for (string? folder = Path; folder is not null && Posix.IsSupported; folder = System.IO.Path.GetDirectoryName(folder))
        {
            using SafeFileHandle? handle = Posix.TryOpen(folder, out int error);
            if (handle is not null)
            {
                error = Posix.Sync(handle, isDataOnly: false);
            }

            bool isForbidden = error is Posix.AccessDenied or Posix.NotPermitted;
            bool isReadOnlyAncestor = error == Posix.ReadOnlyDisk && folder != Path;
            if (error != 0 && !isForbidden && !isReadOnlyAncestor && !Posix.IsUnsupported(error))
            {
                throw Posix.Failure(error, folder);
            }

            if (!SyncsAncestors)
            {
                break;
            }
        }

        SyncsAncestors = false;
    }

    public IFile Lock(string name) => FolderLock.Take(Path, PathOf(name));

    public bool IsLocked(string name) => FolderLock.IsHeld(PathOf(name)) || (Posix.IsSupported && FolderLock.IsHeld(Path));

    private string PathOf(string name) => System.IO.Path.Join(Path, name);
}
