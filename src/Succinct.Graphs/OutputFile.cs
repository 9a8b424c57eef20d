using Succinct.Graphs.Internals;
using Succinct.Graphs.Internals.Output;

namespace Succinct.Graphs;

/// <summary>
/// A file that appears whole or not at all. What is written goes to a hidden neighbour until <see cref="Commit"/>.
/// </summary>
/// <remarks>
/// Create it before the long work, to learn early that the place cannot be written. Links are followed, and an existing
/// file's permissions are kept. A device or pipe cannot be replaced, so it is written directly.
/// For one thread, except that <see cref="Abandon"/> may be called from a signal handler.
/// </remarks>
public sealed class OutputFile : IDisposable
{
    private readonly FileStream _stream;
    private readonly string _path;
    private readonly string _target;
    private readonly string? _draft;

    /// <summary>Prepares to write a file, leaving any earlier one as it is.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it and the cause.</exception>
    public OutputFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        (_path, _target) = (path, Path.GetFullPath(path));
        try
        {
            if (OpenIfSpecial(_target) is FileStream special)
            {
                _stream = special;
                return;
            }

            _target = new FileInfo(_target).LinkTarget is null
                ? _target
                : File.ResolveLinkTarget(_target, returnFinalTarget: true)!.FullName;
            _draft = Path.Join(Path.GetDirectoryName(_target), $".succinct-{Guid.NewGuid():N}.tmp");
            _stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            string cause = Directory.Exists(path) ? "it is a folder" : WriteFailure.CauseOf(exception, _draft ?? _target);
            throw new IOException($"cannot write '{path}': {cause}", exception);
        }
    }

    /// <summary>Where to write. It is unbuffered, and cannot seek.</summary>
    public Stream Stream => field ??= new NamedOutput(_stream, _path);

    /// <summary>Puts the finished file in place, in one step.</summary>
    public void Commit()
    {
        _stream.Dispose();
        if (_draft is null)
        {
            return;
        }

        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(_draft, File.GetUnixFileMode(_target));
        }

        File.Move(_draft, _target, overwrite: true);
    }

    /// <summary>Removes what was written, unless it has been committed.</summary>
    public void Abandon()
    {
        if (File.Exists(_draft))
        {
            File.Delete(_draft);
        }
    }

    /// <summary>Closes the file and abandons it, unless it has been committed.</summary>
    public void Dispose()
    {
        _stream.Dispose();
        Abandon();
    }

    /// <summary>
    /// Opens a device, pipe or inherited descriptor. For a regular file it only proves that writing is allowed.
    /// </summary>
    private static FileStream? OpenIfSpecial(string path)
    {
        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (FileNotFoundException)
        {
            return null;
        }

        if (!stream.CanSeek)
        {
            return stream;
        }

        if (
            path.StartsWith("/dev/std", StringComparison.Ordinal)
            || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
            || IsDevice(stream)
        )
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>.NET does not tell file types, but a device has no length and refuses to be truncated.</summary>
    private static bool IsDevice(FileStream stream)
    {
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
}
