using Succinct.Graphs.Internals.External;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Bytes that one thread appends and then any reads: in memory while there are pages, the rest in a file.</summary>
internal sealed class Shelf(Storeroom storeroom) : IDisposable
{
    private const int PageBytes = Storeroom.PageBytes;

    private readonly List<byte[]> _pages = [];
    private readonly SpillFile _rest = new(storeroom.TempFolder, memoryBytes: 0);
    private long _pagedBytes;

    public long Length => _pagedBytes + _rest.Length;

    /// <summary>Appends bytes, and returns where they start.</summary>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        long start = Length;
        while (!bytes.IsEmpty && _rest.Length == 0 && HasRoom())
        {
            int used = (int)(_pagedBytes % PageBytes);
            int count = Math.Min(bytes.Length, PageBytes - used);
            bytes[..count].CopyTo(_pages[^1].AsSpan(used));
            bytes = bytes[count..];
            _pagedBytes += count;
        }

        _rest.Append(bytes);
        return start;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty && offset < _pagedBytes)
        {
            int skipped = (int)(offset % PageBytes);
            int count = Math.Min(bytes.Length, PageBytes - skipped);
            _pages[(int)(offset / PageBytes)].AsSpan(skipped, count).CopyTo(bytes);
            bytes = bytes[count..];
            offset += count;
        }

        if (!bytes.IsEmpty)
        {
            _rest.Read(offset - _pagedBytes, bytes);
        }
    }

    public void Dispose()
    {
        storeroom.Return(_pages);
        _rest.Dispose();
    }

    private bool HasRoom()
    {
        if (_pagedBytes % PageBytes == 0)
        {
            if (storeroom.TakePage() is not byte[] page)
            {
                return false;
            }

            _pages.Add(page);
        }

        return true;
    }
}
