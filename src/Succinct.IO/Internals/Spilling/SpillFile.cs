using Microsoft.Win32.SafeHandles;

namespace Succinct.IO.Internals.Spilling;

/// <summary>
/// Bytes that one thread appends and then any reads: in memory while there are pages, the rest in a temporary file.
/// </summary>
/// <param name="folder">Where the file goes, or null for the system's temporary folder.</param>
/// <param name="pool">The pages, which several spill files may share.</param>
internal sealed class SpillFile(string? folder, PagePool pool) : IDisposable
{
    private readonly List<byte[]> _pages = [];
    private SafeFileHandle? _file;
    private long _pagedBytes;

    /// <param name="folder">Where the file goes, or null for the system's temporary folder.</param>
    /// <param name="memoryBytes">The first bytes, which stay in memory.</param>
    public SpillFile(string? folder, int memoryBytes = 1 << 18)
        : this(
            folder,
            memoryBytes is > 0 and < PagePool.UsualPageBytes
                ? new PagePool(1, memoryBytes)
                : new PagePool(memoryBytes / PagePool.UsualPageBytes, PagePool.UsualPageBytes)
        )
    { }

    public long Length { get; private set; }

    public bool IsDisposed { get; private set; }

    /// <summary>Appends bytes, and returns where they start.</summary>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        long start = Length;
        while (!bytes.IsEmpty && Length == _pagedBytes && HasRoomInMemory())
        {
            int used = (int)(_pagedBytes % pool.PageBytes);
            int count = Math.Min(bytes.Length, pool.PageBytes - used);
            bytes[..count].CopyTo(_pages[^1].AsSpan(used));
            bytes = bytes[count..];
            Length = _pagedBytes += count;
        }

        if (!bytes.IsEmpty)
        {
            TemporaryFile.Write(_file ??= TemporaryFile.Create(folder), bytes, Length - _pagedBytes, folder);
            Length += bytes.Length;
        }

        return start;
    }

    /// <summary>Reads as much as there is from a place on, and returns how much that was.</summary>
    public int Read(long offset, Span<byte> bytes)
    {
        int total = (int)Math.Min(bytes.Length, Length - offset);
        bytes = bytes[..total];
        for (int count; !bytes.IsEmpty; bytes = bytes[count..], offset += count)
        {
            count =
                offset < _pagedBytes ? ReadPage(offset, bytes)
                : RandomAccess.Read(_file!, bytes, offset - _pagedBytes) is > 0 and int read ? read
                : throw new IOException("a temporary file is shorter than what was written to it");
        }

        return total;
    }

    /// <summary>Forgets all bytes. Their space is used again.</summary>
    public void Clear()
    {
        pool.Return(_pages);
        Length = _pagedBytes = 0;
    }

    public void Dispose()
    {
        pool.Return(_pages);
        _file?.Dispose();
        IsDisposed = true;
    }

    private int ReadPage(long offset, Span<byte> bytes)
    {
        (long page, long skipped) = Math.DivRem(offset, pool.PageBytes);
        int count = Math.Min(bytes.Length, pool.PageBytes - (int)skipped);
        _pages[(int)page].AsSpan((int)skipped, count).CopyTo(bytes);
        return count;
    }

    private bool HasRoomInMemory()
    {
        if (_pagedBytes % pool.PageBytes == 0)
        {
            if (pool.Take() is not byte[] page)
            {
                return false;
            }

            _pages.Add(page);
        }

        return true;
    }
}
