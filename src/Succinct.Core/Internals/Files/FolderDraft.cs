namespace Succinct.Internals.Files;

/// <summary>A hidden folder that takes the place of a missing or empty one once it is finished.</summary>
/// <remarks>
/// An empty <see cref="Draft"/> beside it shows that it is in use. A mount point cannot be replaced, so there the draft lies
/// inside, and its files move up one by one in the ordinal order of their names.
/// </remarks>
internal sealed class FolderDraft : IDisposable
{
    private static readonly string[] SystemNames =
    [
        "lost+found",
        "Thumbs.db",
        "desktop.ini",
        "System Volume Information",
        "$RECYCLE.BIN",
        "@eaDir",
    ];

    private readonly string _target;
    private readonly bool _liesInside;
    private readonly Draft _marker;

    /// <param name="target">A full path that is no link, and has no separator at its end.</param>
    public FolderDraft(string target)
    {
        _target = target;
        _liesInside = Directory.Exists(target) && IsMountPoint(target);
        RequireFreeTarget();
        _marker = new Draft(_liesInside ? System.IO.Path.Join(target, "files") : target);
        try
        {
            if (!OperatingSystem.IsWindows() && Directory.Exists(target))
            {
                Directory.CreateDirectory(Path, File.GetUnixFileMode(target));
            }
            else
            {
                Directory.CreateDirectory(Path);
            }
        }
        catch
        {
            _marker.Dispose();
            throw;
        }
    }

    public string Path => _marker.FolderPath;

    /// <summary>Whether an entry is hidden, or is one that a system puts into any folder or onto any volume.</summary>
    public static bool IsSystemEntry(string name) =>
        name.StartsWith('.') || SystemNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Syncs the files, which are closed, and puts the folder in place.</summary>
    /// <param name="gate">Is held during the move, so that a signal handler that holds it sees one state or the other.</param>
    public void Commit(object gate)
    {
        var draft = new DiskFolder(Path);
        string[] names = [.. draft.Names().Order(StringComparer.Ordinal)];
        SyncFiles(draft, names);
        lock (gate)
        {
            if (_liesInside)
            {
                MoveUp(names);
            }
            else
            {
                Replace();
            }

            Dispose();
        }

        new DiskFolder(_target).Sync();
        new DiskFolder(System.IO.Path.GetDirectoryName(_target) ?? _target).Sync();
    }

    /// <summary>Removes the folder, unless it has been committed.</summary>
    public void Dispose()
    {
        using (_marker)
        {
            if (Directory.Exists(Path))
            {
                Directory.Delete(Path, recursive: true);
            }
        }
    }

    /// <remarks>A bind mount may have its parent's device, and a path through a link is in no list of mounts.</remarks>
    private static bool IsMountPoint(string folder) =>
        System.IO.Path.GetDirectoryName(folder) is not string parent
        || Posix.StatusOf(folder)?.Device != Posix.StatusOf(parent)?.Device
        || Directory.GetLogicalDrives().Contains(folder);

    private static void SyncFiles(DiskFolder folder, string[] names)
    {
        foreach (string name in names)
        {
            using IFile file = folder.Open(name, FileMode.Open, FileAccess.Write);
            file.Sync(isDataOnly: false);
        }

        folder.Sync();
    }

    private void RequireFreeTarget()
    {
        string[] names = Directory.Exists(_target) ? new DiskFolder(_target).Names() : [];
        if (File.Exists(_target) || Array.Exists(names, name => !_liesInside || !IsSystemEntry(name)))
        {
            throw new IOException("it exists, and is not an empty folder");
        }
    }

    private void Replace()
    {
        if (Directory.Exists(_target) && Directory.Exists(Path))
        {
            Directory.Delete(_target);
        }

        DiskFolder.Patiently(() => Directory.Move(Path, _target));
    }

    /// <remarks>On FAT, a file's length is part of its entry, so a file that has moved is synced again.</remarks>
    private void MoveUp(string[] names)
    {
        RequireFreeTarget();
        foreach (string name in names)
        {
            DiskFolder.Patiently(() => File.Move(System.IO.Path.Join(Path, name), System.IO.Path.Join(_target, name)));
        }

        SyncFiles(new DiskFolder(_target), names);
    }
}
