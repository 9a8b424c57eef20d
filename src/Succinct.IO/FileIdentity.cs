using Succinct.Internals.Files;

namespace Succinct.IO;

/// <summary>What all names of one file have in common, whatever their letter case or their links. Immutable.</summary>
public sealed record FileIdentity
{
    private readonly (ulong Device, UInt128 Number) _place;

    private FileIdentity(FileStatus status)
    {
        _place = (status.Device, status.Number);
        IsRegularFile = status.IsRegularFile;
    }

    /// <summary>Whether it is no folder, device or pipe.</summary>
    public bool IsRegularFile { get; }

    /// <summary>The identity of a file or a folder, or null if there is none or the system cannot tell.</summary>
    public static FileIdentity? Of(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Of(OperatingSystem.IsWindows() ? Win32.StatusOf(path) : Posix.StatusOf(path));
    }

    /// <summary>The identity of what standard input reads, or null if the system cannot tell.</summary>
    public static FileIdentity? OfStandardInput() => Of(descriptor: 0);

    /// <summary>The identity of what standard output writes, or null if the system cannot tell.</summary>
    public static FileIdentity? OfStandardOutput() => Of(descriptor: 1);

    /// <summary>The device and the file's number on it.</summary>
    public override string ToString() => $"{_place.Device}:{_place.Number}";

    private static FileIdentity? Of(int descriptor) =>
        Of(OperatingSystem.IsWindows() ? Win32.StatusOf(descriptor) : Posix.StatusOf(descriptor));

    private static FileIdentity? Of(FileStatus? status) => status is null ? null : new FileIdentity(status);
}
