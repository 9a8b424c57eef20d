using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

/// <summary>The calls of Windows that .NET does not offer.</summary>
internal static class Win32
{
    private const string Library = "kernel32.dll";

    public static FileStatus? StatusOf(string path)
    {
        const int OpenExisting = 3;
        const int AllowsFolders = 0x0200_0000;
        if (!Path.Exists(path))
        {
            return null;
        }

        // Asking for no access succeeds whoever has the file open. The prefix lifts the limit on a path's length.
        string full = Path.GetFullPath(path);
        full =
            full is ['\\', '\\', '?' or '.', '\\', ..] ? full
            : full is ['\\', '\\', ..] ? $@"\\?\UNC{full[1..]}"
            : $@"\\?\{full}";
        using SafeFileHandle file = Open(full, 0, FileShare.ReadWrite | FileShare.Delete, 0, OpenExisting, AllowsFolders, 0);
        return StatusOf(file);
    }

    /// <param name="descriptor">0 for standard input, 1 for standard output.</param>
    public static FileStatus? StatusOf(int descriptor)
    {
        using var file = new SafeFileHandle(StandardHandle(-10 - descriptor), ownsHandle: false);
        return StatusOf(file);
    }

    private static FileStatus? StatusOf(SafeFileHandle file)
    {
        const int OnDisk = 1;
        const int WideId = 18;
        byte[] basic = new byte[52];
        byte[] wide = new byte[24];
        if (file.IsInvalid || TypeOf(file) != OnDisk || Information(file, basic) == 0)
        {
            return null;
        }

        // ReFS needs 128 bits, and older file systems have only 64. Some network drives have none.
        UInt128 number =
            Information(file, WideId, wide, wide.Length) != 0
                ? MemoryMarshal.Read<UInt128>(wide.AsSpan(8))
                : BitConverter.ToUInt64(basic, 44);
        bool isFolder = ((FileAttributes)BitConverter.ToInt32(basic)).HasFlag(FileAttributes.Directory);
        return number == 0 ? null : new FileStatus(BitConverter.ToUInt32(basic, 28), number, !isFolder);
    }

    [DllImport(Library, EntryPoint = "CreateFileW", CharSet = CharSet.Unicode)]
    private static extern SafeFileHandle Open(
        string path,
        int access,
        FileShare share,
        nint security,
        int mode,
        int flags,
        nint model
    );

    [DllImport(Library, EntryPoint = "GetStdHandle")]
    private static extern nint StandardHandle(int which);

    [DllImport(Library, EntryPoint = "GetFileType")]
    private static extern int TypeOf(SafeFileHandle file);

    [DllImport(Library, EntryPoint = "GetFileInformationByHandle")]
    private static extern int Information(SafeFileHandle file, byte[] record);

    [DllImport(Library, EntryPoint = "GetFileInformationByHandleEx")]
    private static extern int Information(SafeFileHandle file, int kind, byte[] record, int length);

    /// <summary>Gives a file another's access list, where the system allows it.</summary>
    public static void CopyAccessList(string source, string target)
    {
        const int AccessList = 4;
        _ = GetSecurity(source, AccessList, [], 0, out int size);
        byte[] descriptor = new byte[size];
        if (size > 0 && GetSecurity(source, AccessList, descriptor, size, out _) != 0)
        {
            _ = SetSecurity(target, AccessList, descriptor);
        }
    }

    [DllImport("advapi32.dll", EntryPoint = "GetFileSecurityW", CharSet = CharSet.Unicode)]
    private static extern int GetSecurity(string path, int wanted, byte[] descriptor, int size, out int needed);

    [DllImport("advapi32.dll", EntryPoint = "SetFileSecurityW", CharSet = CharSet.Unicode)]
    private static extern int SetSecurity(string path, int given, byte[] descriptor);
}
