namespace Succinct.Internals.Files;

/// <summary>A hidden folder that takes the place of a missing or empty one once it is finished.</summary>
/// <remarks>An empty <see cref="Draft"/> beside it shows that it is in use.</remarks>
internal sealed class FolderDraft : IDisposable
{
    private readonly string _target;
    private readonly Draft _marker;

    /// <param name="target">A full path that is no link, and has no separator at its end.</param>
    public FolderDraft(string target)
    {
        _target = target;
        if (File.Exists(target) || (Directory.Exists(target) && Directory.EnumerateFileSystemEntries(target).Any()))
        {
            throw new IOException("it exists, and is not an empty folder");
        }

        _marker = new Draft(target);
        try
        {
            _ =
                !OperatingSystem.IsWindows() && Directory.Exists(target)
                    ? Directory.CreateDirectory(Path, File.GetUnixFileMode(target))
                    : Directory.CreateDirectory(Path);
        }
        catch
        {
            _marker.Dispose();
            throw;
        }
    }

    public string Path => _marker.FolderPath;

    /// <summary>Syncs the files, which are closed, and puts the folder in place.</summary>
    /// <param name="gate">Is held during the move, so that a signal handler that holds it sees one state or the other.</param>
    public void Commit(object gate)
    {
        var draft = new DiskFolder(Path);
        foreach (string name in draft.Names())
        {
            using IFile file = draft.Open(name, FileMode.Open, FileAccess.Write);
            file.Sync(isDataOnly: false);
        }

        draft.Sync();
        lock (gate)
        {
            if (Directory.Exists(_target) && Directory.Exists(Path))
            {
                Directory.Delete(_target);
            }

            DiskFolder.Patiently(() => Directory.Move(Path, _target));
            _marker.Dispose();
        }

        new DiskFolder(_target).Sync();
        new DiskFolder(System.IO.Path.GetDirectoryName(_target)!).Sync();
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
}
