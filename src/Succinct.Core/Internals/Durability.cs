using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals;

/// <summary>What makes a file last through a power cut, beyond the flush of its own bytes that .NET offers.</summary>
internal static class Durability
{
    private const string Library = "libc";

    /// <summary>Puts a folder's entries on the disk: the files that were created, renamed or deleted in it.</summary>
    /// <remarks>
    /// Windows has no such call: NTFS logs entries in order, and writes its log when a file is flushed. A folder that cannot be read,
    /// or whose file system cannot flush one, is left as it is.
    /// </remarks>
    /// <exception cref="IOException">The disk failed or is full.</exception>
    public static void FlushFolder(string folder)
    {
        const int DiskFailure = 5;
        const int DiskFull = 28;
        if (OperatingSystem.IsWindows() || Open(Encoding.UTF8.GetBytes(folder + '\0'), 0) is not (>= 0 and int descriptor))
        {
            return;
        }

        int error = Flush(descriptor) == 0 ? 0 : Marshal.GetLastPInvokeError();
        _ = Close(descriptor);
        if (error is DiskFailure or DiskFull)
        {
            throw new IOException($"{Marshal.GetPInvokeErrorMessage(error)} : '{folder}'");
        }
    }

    /// <summary>Puts a file's bytes and its length on the disk.</summary>
    /// <remarks>
    /// On Linux this spares the write of the file's times, and reports every failure, which .NET does not promise.
    /// </remarks>
    /// <exception cref="IOException">The disk failed or is full.</exception>
    public static void FlushData(SafeFileHandle file)
    {
        const int Interrupted = 4;
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        while (FlushData((int)file.DangerousGetHandle()) != 0)
        {
            if (Marshal.GetLastPInvokeError() is int error and not Interrupted)
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error));
            }
        }

        GC.KeepAlive(file);
    }

    [DllImport(Library, EntryPoint = "fdatasync", SetLastError = true)]
    private static extern int FlushData(int descriptor);

    [DllImport(Library, EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport(Library, EntryPoint = "fsync", SetLastError = true)]
    private static extern int Flush(int descriptor);

    [DllImport(Library, EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
