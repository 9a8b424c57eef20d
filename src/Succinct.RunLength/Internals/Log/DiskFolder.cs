using Microsoft.Win32.SafeHandles;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Log;

/// <summary>A log's folder on a real disk.</summary>
internal sealed class DiskFolder : ILogFolder
{
    private bool _isReachable;

    /// <summary>Creates the folder if it is missing.</summary>
    public DiskFolder(string path)
    {
        Path = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));
        Directory.CreateDirectory(Path);
    }

    public string Path { get; }

    public string[] List() => Array.ConvertAll(Directory.GetFileSystemEntries(Path), path => System.IO.Path.GetFileName(path));

    public ILogFile Open(string name, FileMode mode, bool isExclusive = false) =>
        new DiskFile(
            File.OpenHandle(
                PathOf(name),
                mode,
                FileAccess.ReadWrite,
                isExclusive ? FileShare.None : FileShare.ReadWrite | FileShare.Delete
            )
        );

    public void Replace(string name, string target)
    {
        File.Move(PathOf(name), PathOf(target), overwrite: true);
        if (OperatingSystem.IsWindows())
        {
            // There, flushing a file is what puts its new name on the disk.
            using ILogFile file = Open(target, FileMode.Open);
            file.Flush();
        }
    }

    public void Delete(string name)
    {
        try
        {
            File.Delete(PathOf(name));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Another program has it open on Windows. The next checkpoint tries again.
        }
    }

    /// <remarks>The first time it also flushes the entries that lead to the folder. Whoever made them may not have.</remarks>
    public void Flush()
    {
        for (string? folder = Path; folder is not null; folder = _isReachable ? null : System.IO.Path.GetDirectoryName(folder))
        {
            Durability.FlushFolder(folder);
        }

        _isReachable = true;
    }

    private string PathOf(string name) => System.IO.Path.Join(Path, name);

    private sealed class DiskFile(SafeFileHandle handle) : ILogFile
    {
        public long Length => RandomAccess.GetLength(handle);

        public int Read(Span<byte> bytes, long offset)
        {
            int total = 0;
            while (total < bytes.Length && RandomAccess.Read(handle, bytes[total..], offset + total) is > 0 and int read)
            {
                total += read;
            }

            return total;
        }

        public void Write(ReadOnlySpan<byte> bytes, long offset)
        {
            try
            {
                RandomAccess.Write(handle, bytes, offset);
            }
            catch (ArgumentOutOfRangeException exception)
            {
                throw new IOException("The system allows no file of that size.", exception);
            }
        }

        public void Flush() => Durability.FlushData(handle);

        public void Dispose() => handle.Dispose();
    }
}
