using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

/// <summary>A file on a real disk. It owns its handle.</summary>
internal class DiskFile(SafeFileHandle handle, string path) : IFile
{
    public long Length
    {
        get => RandomAccess.GetLength(handle);
        set => RandomAccess.SetLength(handle, value);
    }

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

    public void Sync(bool isDataOnly = true) => Sync(handle, path, isDataOnly);

    public static void Sync(SafeFileHandle handle, string path, bool isDataOnly)
    {
        if (!Posix.IsSupported)
        {
            RandomAccess.FlushToDisk(handle);
        }
        else if (Posix.Sync(handle, isDataOnly) is int error and not 0)
        {
            throw Posix.Failure(error, path);
        }
    }

    public virtual void Dispose() => handle.Dispose();
}
