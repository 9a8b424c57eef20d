using Succinct.IO.Internals.Spilling;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>Makes the spill files of all levels, which share an allowance of memory. Thread-safe.</summary>
internal sealed class LevelStorage(long allowance, string? tempFolder) : IDisposable
{
    /// <summary>A page with its array header and its place in a list.</summary>
    private const int BytesPerPage = PagePool.UsualPageBytes + 64;

    private readonly List<IDisposable> _owned = [];
    private readonly PagePool _pages = new(allowance / BytesPerPage, PagePool.UsualPageBytes);

    public string? TempFolder => tempFolder;

    public SpillFile NewFile() => Own(new SpillFile(tempFolder, _pages));

    public Spool NewSpool() => Own(new Spool(tempFolder));

    public void Dispose() => _owned.ForEach(storage => storage.Dispose());

    /// <summary>Sees to it that a file is freed with all others at the latest, so that a failure leaves no file open.</summary>
    private T Own<T>(T storage)
        where T : IDisposable
    {
        lock (_owned)
        {
            _owned.RemoveAll(owned => owned is SpillFile { IsDisposed: true });
            _owned.Add(storage);
        }

        return storage;
    }
}
