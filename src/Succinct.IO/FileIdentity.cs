using Succinct.IO.Internals.Files;

namespace Succinct.IO;

/// <summary>What all names of one file have in common, whatever their letter case or their links. Immutable.</summary>
public sealed record FileIdentity
{
    private readonly (ulong Device, UInt128 Number) _place;

    internal FileIdentity(ulong device, UInt128 number, bool isRegularFile)
    {
        _place = (device, number);
        IsRegularFile = isRegularFile;
    }

    /// <summary>Whether it is no folder, device or pipe.</summary>
    public bool IsRegularFile { get; }

    /// <summary>The identity of a file or a folder, or null if there is none or the system cannot tell.</summary>
    public static FileIdentity? Of(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return OperatingSystem.IsWindows() ? Win32.IdentityOf(path) : Posix.StatusOf(path)?.Identity;
    }

    /// <summary>The identity of what standard input reads, or null if the system cannot tell.</summary>
    public static FileIdentity? OfStandardInput() => Of(descriptor: 0);

    /// <summary>The identity of what standard output writes, or null if the system cannot tell.</summary>
    public static FileIdentity? OfStandardOutput() => Of(descriptor: 1);

    /// <summary>The device and the file's number on it.</summary>
    public override string ToString() => $"{_place.Device}:{_place.Number}";

    private static FileIdentity? Of(int descriptor) =>
        OperatingSystem.IsWindows() ? Win32.IdentityOf(descriptor) : Posix.StatusOf(descriptor)?.Identity;
}
