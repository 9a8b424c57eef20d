using Microsoft.Win32.SafeHandles;
using Succinct.Graphs.Internals.Files;

namespace Succinct.Graphs.Internals.External;

/// <summary>
/// Bytes that are appended, then read at any place. They move from memory to a temporary file once they are many.
/// </summary>
/// <remarks>The file loses its name as soon as it is open, so that not even a killed process leaves it behind.</remarks>
/// <param name="folder">Where the file goes, or null for the system's temporary folder.</param>
/// <param name="memoryBytes">The most bytes that stay in memory.</param>
internal sealed class SpillFile(string? folder, int memoryBytes = 1 << 18) : IDisposable
{
    private byte[] _memory = [];
    private SafeFileHandle? _file;
    private string _path = "";

    public long Length { get; private set; }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_file is null && Length + bytes.Length <= memoryBytes)
        {
            if (Length + bytes.Length > _memory.Length)
            {
                Array.Resize(ref _memory, (int)Math.Min((2 * Length) + bytes.Length, memoryBytes));
            }

            bytes.CopyTo(_memory.AsSpan((int)Length));
        }
        else
        {
            AppendToFile(bytes);
        }

        Length += bytes.Length;
    }

    /// <summary>Reads as much as there is from a place on, and returns how much that was. Any number of threads may.</summary>
    public int Read(long offset, Span<byte> bytes)
    {
        bytes = bytes[..(int)Math.Min(bytes.Length, Length - offset)];
        if (_file is null)
        {
            _memory.AsSpan((int)offset, bytes.Length).CopyTo(bytes);
            return bytes.Length;
        }

        for (int done = 0; done < bytes.Length;)
        {
            done += RandomAccess.Read(_file, bytes[done..], offset + done) is > 0 and int count
                ? count
                : throw new IOException("a temporary file is shorter than what was written to it");
        }

        return bytes.Length;
    }

    /// <summary>Forgets all bytes. Their space is used again.</summary>
    public void Clear() => Length = 0;

    public void Dispose() => _file?.Dispose();

    private void AppendToFile(ReadOnlySpan<byte> bytes)
    {
        string place = folder ?? Path.GetTempPath();
        try
        {
            if (_file is null)
            {
                _path = Path.Join(SystemPath.Resolve(place), $"succinct-{Guid.NewGuid():N}.tmp");
                FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
                _file = File.OpenHandle(_path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, options);
                if (!OperatingSystem.IsWindows())
                {
                    File.Delete(_path);
                }

                RandomAccess.Write(_file, _memory.AsSpan(0, (int)Length), 0);
                _memory = [];
            }

            RandomAccess.Write(_file, bytes, Length);
        }
        catch (Exception exception) when (WriteFailure.Is(exception))
        {
            throw new IOException(
                $"cannot write a temporary file in '{place}': {WriteFailure.CauseOf(exception, _path)}",
                exception
            );
        }
    }
}
