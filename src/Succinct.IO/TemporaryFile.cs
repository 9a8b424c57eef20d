using Microsoft.Win32.SafeHandles;
using Succinct.IO.Internals.Files;

namespace Succinct.IO;

/// <summary>Makes files that not even a killed process leaves behind. Thread-safe.</summary>
public static class TemporaryFile
{
    /// <summary>Copies the rest of a stream to a temporary file, and returns that at its start. Disposing of it frees it.</summary>
    /// <param name="source">The bytes. It stays open.</param>
    /// <param name="folder">Where the file goes, or null for the system's temporary folder.</param>
    /// <exception cref="IOException">The file cannot be written. The message names the folder and the cause.</exception>
    public static FileStream CopyOf(Stream source, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        SafeFileHandle file = Create(folder);
        try
        {
            byte[] buffer = new byte[1 << 16];
            for (long offset = 0; source.Read(buffer) is > 0 and int count; offset += count)
            {
                Write(file, buffer.AsSpan(0, count), offset, folder);
            }

            return new FileStream(file, FileAccess.Read, bufferSize: 0) { Position = 0 };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The file loses its name as soon as it is open, or on Windows when it is closed.</summary>
    internal static SafeFileHandle Create(string? folder)
    {
        try
        {
            string path = Path.Join(SystemPath.Resolve(folder ?? Path.GetTempPath()), $"succinct-{Guid.NewGuid():N}.tmp");
            FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
            SafeFileHandle file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, options);
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }

            return file;
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw Failure(exception, folder);
        }
    }

    internal static void Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset, string? folder)
    {
        try
        {
            RandomAccess.Write(file, bytes, offset);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw Failure(exception, folder);
        }
    }

    private static IOException Failure(Exception cause, string? folder) =>
        new($"cannot write a temporary file in '{folder ?? Path.GetTempPath()}': {WriteFailure.CauseOf(cause)}", cause);
}
