using Succinct.Graphs.Internals.External;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Hands out shelves, and pages of memory for them while an allowance lasts. Thread-safe.</summary>
internal sealed class Storeroom(long allowance, string? tempFolder) : IDisposable
{
    public const int PageBytes = 1 << 14;

    private readonly List<IDisposable> _owned = [];
    private readonly Stack<byte[]> _freePages = new();
    private long _pagesLeft = allowance / (PageBytes + 64);

    public string? TempFolder => tempFolder;

    public Shelf NewShelf() => Own(new Shelf(this));

    public Spool NewSpool() => Own(new Spool(tempFolder));

    public byte[]? TakePage()
    {
        lock (_freePages)
        {
            return _freePages.TryPop(out byte[]? page) ? page
                : _pagesLeft-- > 0 ? GC.AllocateUninitializedArray<byte>(PageBytes)
                : null;
        }
    }

    public void Return(List<byte[]> pages)
    {
        lock (_freePages)
        {
            pages.ForEach(_freePages.Push);
        }

        pages.Clear();
    }

    public void Dispose() => _owned.ForEach(storage => storage.Dispose());

    /// <summary>Sees to it that storage is freed with the storeroom at the latest, so that a failure leaves no file open.</summary>
    private T Own<T>(T storage)
        where T : IDisposable
    {
        lock (_owned)
        {
            _owned.Add(storage);
        }

        return storage;
    }
}
