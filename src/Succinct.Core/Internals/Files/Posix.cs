using System.Runtime.InteropServices;
using System.Text;

namespace Succinct.Internals.Files;

/// <summary>The system calls that .NET does not offer.</summary>
internal static partial class Posix
{
    private const string Library = "libc";

    /// <summary>A file's identity and owner, or null if there is no such file or the system cannot tell.</summary>
    public static FileStatus? StatusOf(string path) => StatusOf(null, path);

    /// <inheritdoc cref="StatusOf(string)"/>
    public static FileStatus? StatusOf(int descriptor) => StatusOf(descriptor, "");

    /// <summary>Starts writing a file's changes to the disk, and does not wait for them.</summary>
    public static void StartFlush(FileStream file)
    {
        const uint Start = 2;
        _ = OperatingSystem.IsLinux() && FlushRange((int)file.SafeFileHandle.DangerousGetHandle(), 0, 0, Start) == 0;
    }

    [DllImport(Library, EntryPoint = "read", SetLastError = true)]
    public static extern nint Read(int descriptor, ref byte bytes, nint count);

    [DllImport(Library, EntryPoint = "write", SetLastError = true)]
    public static extern nint Write(int descriptor, ref byte bytes, nint count);

    /// <summary>Waits for one <c>| descriptor (32) | events (16) | answer (16) |</c>.</summary>
    [DllImport(Library, EntryPoint = "poll")]
    public static extern int Poll(ref long request, nuint count, int milliseconds);

    /// <summary>All ones leave the owner or the group as it is.</summary>
    [DllImport(Library, EntryPoint = "fchown")]
    public static extern int ChangeOwner(int descriptor, uint owner, uint group);

    [DllImport(Library, EntryPoint = "sync_file_range")]
    private static extern int FlushRange(int descriptor, long offset, long count, uint flags);

    /// <summary>Unlike that of stat, its record is laid out alike on every processor.</summary>
    [DllImport(Library, EntryPoint = "statx")]
    private static extern int Status(int folder, byte[] path, int flags, uint wanted, byte[] record);

    // On macOS both processors have one record, which x64 gives under other names.
    [DllImport(Library, EntryPoint = "stat")]
    private static extern int MacStatus(byte[] path, byte[] record);

    [DllImport(Library, EntryPoint = "fstat")]
    private static extern int MacStatus(int descriptor, byte[] record);

    [DllImport(Library, EntryPoint = "stat$INODE64")]
    private static extern int MacX64Status(byte[] path, byte[] record);

    [DllImport(Library, EntryPoint = "fstat$INODE64")]
    private static extern int MacX64Status(int descriptor, byte[] record);

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    private static FileStatus? StatusOf(int? descriptor, string path)
    {
        try
        {
            return IsLinux ? LinuxStatusOf(descriptor, Terminated(path))
                : OperatingSystem.IsMacOS() ? MacStatusOf(descriptor, Terminated(path))
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private static FileStatus? LinuxStatusOf(int? descriptor, byte[] path)
    {
        const int WorkingFolder = -100;
        const int EmptyPath = 0x1000;
        byte[] record = new byte[256];
        return Status(descriptor ?? WorkingFolder, path, descriptor is null ? 0 : EmptyPath, 0x7FF, record) == 0
            ? new FileStatus(
                BitConverter.ToUInt64(record, 136),
                BitConverter.ToUInt64(record, 32),
                record[29] >> 4 == 8,
                BitConverter.ToUInt32(record, 20),
                BitConverter.ToUInt32(record, 24),
                512 * BitConverter.ToInt64(record, 48)
            )
            : null;
    }

    private static FileStatus? MacStatusOf(int? descriptor, byte[] path)
    {
        byte[] record = new byte[256];
        int outcome = (RuntimeInformation.ProcessArchitecture, descriptor) switch
        {
            (Architecture.X64, int open) => MacX64Status(open, record),
            (Architecture.X64, null) => MacX64Status(path, record),
            (_, int open) => MacStatus(open, record),
            _ => MacStatus(path, record),
        };
        return outcome == 0
            ? new FileStatus(
                BitConverter.ToUInt32(record, 0),
                BitConverter.ToUInt64(record, 8),
                record[5] >> 4 == 8,
                BitConverter.ToUInt32(record, 16),
                BitConverter.ToUInt32(record, 20),
                512 * BitConverter.ToInt64(record, 104)
            )
            : null;
    }
}
