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
    private readonly string _target;
    private readonly string? _draft;

    /// <summary>Prepares to write a file, leaving any earlier one as it is.</summary>
    /// <exception cref="IOException">The file cannot be written. The message names it and the cause.</exception>
    public OutputFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        _path = _target = path;
        try
        {
            _target = SystemPath.Resolve(path);
            if (
                (
                    SystemPath.DescriptorOf(_target) is int descriptor
                        ? new DescriptorStream(descriptor)
                        : (Stream?)OpenIfSpecial(_target)
                )
                is Stream special
            )
            {
                _stream = special;
                return;
            }

            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.Delete,
                BufferSize = 0,
            };
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                options.UnixCreateMode = File.GetUnixFileMode(_target) & (UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            _draft = Path.Join(Path.GetDirectoryName(_target), $".succinct-{Guid.NewGuid():N}.tmp");
            _stream = new FileStream(_draft, options);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            string cause = Directory.Exists(_target) ? "it is a folder" : WriteFailure.CauseOf(exception);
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
            var draft = (FileStream)_stream;
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(draft.SafeFileHandle, TakeOwner(draft, File.GetUnixFileMode(_target)));
            }

            draft.Flush(flushToDisk: true);
            draft.Dispose();
            File.Move(_draft, _target, overwrite: true);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw new IOException($"cannot write '{_path}': {WriteFailure.CauseOf(exception)}", exception);
        }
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

        if (IsDevice(stream))
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>Gives the draft the file's owner and group. A group that it has instead may do only what everybody may.</summary>
    private UnixFileMode TakeOwner(FileStream draft, UnixFileMode mode)
    {
        int descriptor = (int)draft.SafeFileHandle.DangerousGetHandle();
        bool hasGroup =
            Posix.StatusOf(_target) is not Posix.FileStatus file
            || Posix.ChangeOwner(descriptor, file.Owner, file.Group) == 0
            || Posix.ChangeOwner(descriptor, uint.MaxValue, file.Group) == 0;
        return hasGroup ? mode : mode & ~(UnixFileMode)((~(int)mode & 7) << 3);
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
