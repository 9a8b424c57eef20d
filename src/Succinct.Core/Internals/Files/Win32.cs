using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Internals.Files;

/// <summary>The calls of Windows that .NET does not offer.</summary>
internal static class Win32
{
    private const string Library = "kernel32.dll";

    public static FileStatus? StatusOf(string path)
    {
        const int AllowsFolders = 0x0200_0000;
        if (!Path.Exists(path))
        {
            return null;
        }

        // Asking for no access succeeds whoever has the file open.
        using SafeFileHandle file = OpenExisting(path, access: 0, AllowsFolders);
        return StatusOf(file);
    }

    /// <summary>
    /// Renames a file as Unix does, so that those who have the target open go on reading the old file. NTFS can do that, and FAT
    /// cannot.
    /// </summary>
    /// <returns>Whether it was renamed.</returns>
    public static bool TryReplace(string path, string target)
    {
        const int DeleteAccess = 0x1_0000;
        const int RenameInfoEx = 22;
        const int ReplacesWithPosixSemantics = 3;
        using SafeFileHandle file = OpenExisting(path, DeleteAccess, flags: 0);

        // | flags, padded to a pointer | a folder's handle | bytes of the name (4) | the name | 0 (2) |
        ReadOnlySpan<byte> name = MemoryMarshal.AsBytes(Extended(target).AsSpan());
        byte[] record =
        [
            ReplacesWithPosixSemantics,
            .. new byte[(2 * nint.Size) - 1],
            .. BitConverter.GetBytes(name.Length),
            .. name,
            .. new byte[sizeof(char)],
        ];
        return !file.IsInvalid && SetInformation(file, RenameInfoEx, record, record.Length) != 0;
    }

    /// <param name="descriptor">0 for standard input, 1 for standard output.</param>
    public static FileStatus? StatusOf(int descriptor)
    {
        using var file = new SafeFileHandle(StandardHandle(-10 - descriptor), ownsHandle: false);
        return StatusOf(file);
    }

    /// <summary>A full path with the prefix that lifts the limit on its length.</summary>
    private static string Extended(string path) =>
        Path.GetFullPath(path) switch
        {
            ['\\', '\\', '?' or '.', '\\', ..] full => full,
            ['\\', '\\', ..] full => $@"\\?\UNC{full[1..]}",
            var full => $@"\\?\{full}",
        };

    private static SafeFileHandle OpenExisting(string path, int access, int flags) =>
        Open(Extended(path), access, FileShare.ReadWrite | FileShare.Delete, 0, (int)FileMode.Open, flags, 0);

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

    [DllImport(Library, EntryPoint = "SetFileInformationByHandle")]
    private static extern int SetInformation(SafeFileHandle file, int kind, byte[] record, int length);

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
