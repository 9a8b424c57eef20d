using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

// Syncs and locks. .NET has both, but it ignores their errors, and a setting of the host turns its locks off.
internal static partial class Posix
{
    public const int NotPermitted = 1;
    public const int NoSuchFile = 2;
    public const int BadDescriptor = 9;
    public const int AccessDenied = 13;
    public const int ReadOnlyDisk = 30;

    private const int Interrupted = 4;
    private const int Invalid = 22;

    /// <summary>The error for a lock that another holds.</summary>
    public static int WouldBlock => IsLinux ? 11 : 35;

    private static bool IsLinux => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid();

    private static bool IsApple => OperatingSystem.IsMacOS() || OperatingSystem.IsIOS() || OperatingSystem.IsTvOS();

    /// <summary>Whether this system has the calls. WebAssembly has no C library to ask.</summary>
    public static bool IsSupported => IsLinux || IsApple || OperatingSystem.IsFreeBSD();

    /// <summary>Whether an error says that the file system has no such operation.</summary>
    public static bool IsUnsupported(int error) => error == Invalid || (IsLinux ? error is 38 or 95 : error is 45 or 78 or 102);

    public static IOException Failure(int error, string path) =>
        new($"{Marshal.GetPInvokeErrorMessage(error)} : '{path}'", error);

    /// <summary>Opens a file or a folder for reading. It waits for no pipe, and no child process inherits it.</summary>
    public static SafeFileHandle? TryOpen(string path, out int error)
    {
        int noWaiting = IsLinux ? 0x800 : 4;
        int closeOnExec =
            IsLinux ? 0x8_0000
            : IsApple ? 0x100_0000
            : 0x10_0000;
        int descriptor;
        do
        {
            descriptor = Open(Terminated(path), noWaiting | closeOnExec);
            error = descriptor < 0 ? Marshal.GetLastPInvokeError() : 0;
        } while (error == Interrupted);

        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    /// <summary>Puts a file or a folder on the disk, and returns the error or 0.</summary>
    /// <param name="file">What to sync.</param>
    /// <param name="isDataOnly">Whether its times and its entry in the folder may be left behind.</param>
    public static int Sync(SafeFileHandle file, bool isDataOnly)
    {
        // Apple's fsync leaves the data in the drive's cache. Some of its file systems have nothing better.
        const int FullSync = 51;
        const int NoSuchControl = 25;
        int error = IsApple ? Call(file, descriptor => Control(descriptor, FullSync)) : Invalid;
        return !IsUnsupported(error) && error != NoSuchControl ? error
            : IsLinux && isDataOnly ? Call(file, SyncData)
            : Call(file, SyncAll);
    }

    /// <summary>Locks a file or a folder without waiting, and returns the error or 0.</summary>
    public static int TryLock(SafeFileHandle file, bool isExclusive)
    {
        const int NoWaiting = 4;
        return Call(file, descriptor => Lock(descriptor, (isExclusive ? 2 : 1) | NoWaiting));
    }

    /// <summary>Closing is not enough: a child process shares the lock from its fork until its exec.</summary>
    public static void Unlock(SafeFileHandle file) => Call(file, descriptor => Lock(descriptor, 8));

    private static int Call(SafeFileHandle file, Func<int, int> call)
    {
        bool isHeld = false;
        try
        {
            file.DangerousAddRef(ref isHeld);
            int error;
            do
            {
                error = call((int)file.DangerousGetHandle()) == -1 ? Marshal.GetLastPInvokeError() : 0;
            } while (error == Interrupted);

            return error;
        }
        finally
        {
            if (isHeld)
            {
                file.DangerousRelease();
            }
        }
    }

    [DllImport(Library, EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport(Library, EntryPoint = "fsync", SetLastError = true)]
    private static extern int SyncAll(int descriptor);

    [DllImport(Library, EntryPoint = "fdatasync", SetLastError = true)]
    private static extern int SyncData(int descriptor);

    [DllImport(Library, EntryPoint = "fcntl", SetLastError = true)]
    private static extern int Control(int descriptor, int command);

    [DllImport(Library, EntryPoint = "flock", SetLastError = true)]
    private static extern int Lock(int descriptor, int operation);
}
