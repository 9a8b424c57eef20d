using Succinct.Internals.Files;

namespace Succinct.RunLength.Internals.Log;

/// <summary>A file of a log's parts, which is opened when it is needed. Thread-safe.</summary>
/// <param name="folder">Its folder.</param>
/// <param name="name">Its name.</param>
/// <param name="staysOpen">Whether it is the writer's. A reader opens it for each read, and so holds no disk space.</param>
/// <param name="whyMissing">The error for a file that has gone.</param>
/// <param name="afterRead">Throws if what was read may not be this log's.</param>
internal sealed class LogFile(IFolder folder, string name, bool staysOpen, Func<Exception> whyMissing, Action? afterRead) : IFile
{
    private readonly object _gate = new();
    private IFile? _file;
    private volatile bool _isClosed;

    public long Length
    {
        get
        {
            Read([], 0, holds: false, out long length);
            return length;
        }
        set => Open().Length = value;
    }

    public IFile Open(FileMode mode = FileMode.Open)
    {
        lock (_gate)
        {
            return _isClosed
                ? throw whyMissing()
                : _file ??= folder.Open(name, mode, staysOpen ? FileAccess.ReadWrite : FileAccess.Read);
        }
    }

    /// <summary>Keeps a reader's file open from now on, so that it can be read whatever the writer does.</summary>
    public void Hold() => Read([], 0, holds: true, out _);

    public int Read(Span<byte> bytes, long offset)
    {
        int count = Read(bytes, offset, holds: false, out _);
        afterRead?.Invoke();
        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes, long offset) => Open().Write(bytes, offset);

    public void Sync(bool isDataOnly = true) => Open().Sync(isDataOnly);

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _file?.Dispose();
        }
    }

    /// <summary>With no bytes to read, it gives the file's length.</summary>
    private int Read(Span<byte> bytes, long offset, bool holds, out long length)
    {
        try
        {
            using IFile? own =
                staysOpen || holds || _file is not null || _isClosed ? null : folder.Open(name, FileMode.Open, FileAccess.Read);
            IFile file = own ?? Open();
            length = bytes.IsEmpty ? file.Length : 0;
            return file.Read(bytes, offset);
        }
        catch (Exception exception) when (exception is FileNotFoundException or ObjectDisposedException)
        {
            throw whyMissing();
        }
        catch (UnauthorizedAccessException) when (OperatingSystem.IsWindows())
        {
            // So Windows reports a file that is deleted and still open elsewhere.
            if (whyMissing() is ElementsRemovedException removed)
            {
                throw removed;
            }

            throw;
        }
    }
}
