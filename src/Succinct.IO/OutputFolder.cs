using Succinct.Internals.Files;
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
    private readonly FolderDraft _draft;
    private readonly object _gate = new();

    /// <summary>Prepares to write a folder.</summary>
    /// <exception cref="IOException">It cannot be written, or the place is taken. The message names it and the cause.</exception>
    public OutputFolder(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        _path = path;
        try
        {
            _draft = new FolderDraft(SystemPath.Resolve(Path.TrimEndingDirectorySeparator(path)));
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
                        Path.Join(_draft.Path, name),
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
            _draft.Commit(_gate);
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
            _draft.Dispose();
        }
    }

    /// <summary>Abandons the folder, unless it has been committed.</summary>
    public void Dispose() => Abandon();

    private IOException Failure(Exception exception) =>
        new($"cannot write '{_path}': {WriteFailure.CauseOf(exception)}", exception);
}
