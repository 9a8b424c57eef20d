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

    /// <summary>Makes sure that a new file has disk space for so many bytes, by writing zeros unless it has.</summary>
    /// <remarks>.NET asks Unix for the space, and says nothing if the file system has no such call.</remarks>
    public void Allocate(long length)
    {
        if (Posix.StatusOf((int)handle.DangerousGetHandle())?.AllocatedBytes >= length)
        {
            return;
        }

        byte[] zeros = new byte[Math.Min(length, 1 << 16)];
        for (long offset = 0; offset < length; offset += zeros.Length)
        {
            Write(zeros.AsSpan(0, (int)Math.Min(zeros.Length, length - offset)), offset);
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
