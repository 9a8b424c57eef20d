namespace Succinct.IO.Internals.Spilling;

/// <summary>Pages of memory for spill files, up to an allowance. Thread-safe.</summary>
internal sealed class PagePool(long pageCount, int pageBytes)
{
    public const int UsualPageBytes = 1 << 14;

    private readonly Stack<byte[]> _free = new();
    private long _left = pageCount;

    public int PageBytes => pageBytes;

    /// <summary>A page with any contents, or null once the allowance is spent.</summary>
    public byte[]? Take()
    {
        lock (_free)
        {
            return _free.TryPop(out byte[]? page) ? page
                : _left-- > 0 ? GC.AllocateUninitializedArray<byte>(pageBytes)
                : null;
        }
    }

    public void Return(List<byte[]> pages)
    {
        lock (_free)
        {
            pages.ForEach(_free.Push);
        }

        pages.Clear();
    }
}
