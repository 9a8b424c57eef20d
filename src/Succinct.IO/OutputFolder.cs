using Succinct.Internals;
using Succinct.IO;
using Succinct.IO.Internals.Files;
using Succinct.IO.Internals.Output;

namespace Succinct.Graphs;

/// <summary>A folder that appears whole or not at all. Its files go to a hidden neighbour until <see cref="Commit"/>.</summary>
/// <remarks>
/// It replaces an empty folder, and nothing else. For one thread, except that <see cref="Abandon"/> may be called from a signal
/// handler.
/// </remarks>
public sealed class OutputFolder : IDisposable
{
    private readonly string _path;
    private readonly string _target;
    private readonly string _draft;
    private readonly object _gate = new();

    /// <summary>Prepares to write a folder.</summary>
    /// <exception cref="IOException">It cannot be written, or the place is taken. The message names it and the cause.</exception>
    public OutputFolder(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        _path = _draft = path;
        try
        {
            _target = SystemPath.Resolve(Path.TrimEndingDirectorySeparator(path));
            _draft = Path.Join(Path.GetDirectoryName(_target), $".succinct-{Guid.NewGuid():N}.tmp");
            if (File.Exists(_target) || (Directory.Exists(_target) && Directory.EnumerateFileSystemEntries(_target).Any()))
            {
                throw new IOException("it exists, and is not an empty folder");
            }

            _ =
                !Directory.Exists(Path.GetDirectoryName(_target)) ? throw new DirectoryNotFoundException()
                : !OperatingSystem.IsWindows() && Directory.Exists(_target)
                    ? Directory.CreateDirectory(_draft, File.GetUnixFileMode(_target))
                : Directory.CreateDirectory(_draft);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw Failure(exception);
        }
    }

    /// <summary>Starts a new file in the folder. The stream is unbuffered, and is the caller's to dispose of.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public Stream Create(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (Path.GetFileName(name) != name)
        {
            throw new ArgumentException($"'{name}' is a path, not a name.", nameof(name));
        }

        try
        {
            lock (_gate)
            {
                return new NamedOutput(
                    new FileStream(
                        Path.Join(_draft, name),
                        FileMode.CreateNew,
                        FileAccess.Write,
                        FileShare.Delete,
                        bufferSize: 0
                    ),
                    Path.Join(_path, name),
                    ownsFile: true
                );
            }
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw Failure(exception);
        }
    }

    /// <summary>Puts the finished folder in place, in one step, once it is on the disk.</summary>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public void Commit()
    {
        try
        {
            foreach (string file in Directory.EnumerateFiles(_draft))
            {
                using var stream = new FileStream(file, FileMode.Open, FileAccess.Write, FileShare.Delete, bufferSize: 0);
                stream.Flush(flushToDisk: true);
            }

            Durability.FlushFolder(_draft);
            lock (_gate)
            {
                if (Directory.Exists(_target) && Directory.Exists(_draft))
                {
                    Directory.Delete(_target);
                }

                Directory.Move(_draft, _target);
            }

            Durability.FlushFolder(Path.GetDirectoryName(_target)!);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw Failure(exception);
        }
    }

    /// <summary>Removes what was written, unless it has been committed.</summary>
    public void Abandon()
    {
        lock (_gate)
        {
            if (Directory.Exists(_draft))
            {
                Directory.Delete(_draft, recursive: true);
            }
        }
    }

    /// <summary>Abandons the folder, unless it has been committed.</summary>
    public void Dispose() => Abandon();

    private IOException Failure(Exception exception) =>
        new($"cannot write '{_path}': {WriteFailure.CauseOf(exception)}", exception);
}
