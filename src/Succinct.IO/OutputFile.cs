using Succinct.Internals.Files;
using Succinct.IO;
using Succinct.IO.Internals.Files;
using Succinct.IO.Internals.Output;

namespace Succinct.Graphs;

/// <summary>
/// A file that appears whole or not at all. What is written goes to a hidden neighbour until <see cref="Commit"/>.
/// </summary>
/// <remarks>
/// Create it before the long work, to learn early that the place cannot be written. Links are followed as the system
/// follows them. An existing file's permissions are kept, and its owner and group where the system allows.
/// A device or pipe cannot be replaced, so it is written directly.
/// For one thread, except that <see cref="Abandon"/> may be called from a signal handler.
/// </remarks>
public sealed class OutputFile : IDisposable
{
    private readonly Stream _stream;
    private readonly string _path;
    private readonly Draft? _draft;

    /// <summary>Prepares to write a file, leaving any earlier one as it is.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it and the cause.</exception>
    public OutputFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        _path = path;
        string target = path;
        try
        {
            target = SystemPath.Resolve(path);
            if (
                (
                    SystemPath.DescriptorOf(target) is int descriptor
                        ? new DescriptorStream(descriptor)
                        : (Stream?)OpenIfSpecial(target)
                )
                is Stream special
            )
            {
                _stream = special;
                return;
            }

            _draft = new Draft(target);
            _stream = _draft.Stream;
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            string cause = Directory.Exists(target) ? "it is a folder" : WriteFailure.CauseOf(exception);
            throw new IOException($"cannot write '{path}': {cause}", exception);
        }
    }

    /// <summary>Where to write. It is unbuffered, and cannot seek.</summary>
    public Stream Stream => field ??= new NamedOutput(_stream, _path);

    /// <summary>Puts the finished file in place, in one step, once it is on the disk.</summary>
    /// <exception cref="IOException">The file cannot be written. Any earlier one is left as it was.</exception>
    public void Commit()
    {
        if (_draft is null)
        {
            _stream.Dispose();
            return;
        }

        try
        {
            _draft.Commit();
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw new IOException($"cannot write '{_path}': {WriteFailure.CauseOf(exception)}", exception);
        }
    }

    /// <summary>Removes what was written, unless it has been committed.</summary>
    public void Abandon() => _draft?.Abandon();

    /// <summary>Closes the file and abandons it, unless it has been committed.</summary>
    public void Dispose()
    {
        _draft?.Dispose();
        _stream.Dispose();
    }

    /// <summary>
    /// Opens a device or a pipe. For a regular file it only proves that writing is allowed.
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

        if (Draft.IsDevice(stream))
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }
}
