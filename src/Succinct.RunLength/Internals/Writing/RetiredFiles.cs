using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Keeps deleted files open for as long as a snapshot may read them. Its owner serialises the calls.</summary>
/// <remarks>
/// It watches the snapshots, which die young. The files are old, and only a full collection would find them unused.
/// </remarks>
internal sealed class RetiredFiles : IDisposable
{
    private readonly List<(WeakReference Parts, long Start, long End)> _snapshots = [];
    private readonly List<(LogFile File, FileEntry Entry)> _files = [];
    private int _nextSweep = 64;

    /// <summary>The files that are still open.</summary>
    public IEnumerable<FileEntry> Entries => _files.Select(retired => retired.Entry);

    /// <summary>Notes that a range can be read for as long as an object lives.</summary>
    public void Watch(object parts, long start, long end)
    {
        if (_snapshots.Count >= _nextSweep)
        {
            _snapshots.RemoveAll(snapshot => !snapshot.Parts.IsAlive);
            _nextSweep = 64 + (2 * _snapshots.Count);
        }

        if (start < end)
        {
            _snapshots.Add((new WeakReference(parts), start, end));
        }
    }

    /// <summary>Takes a file that is about to be deleted.</summary>
    public void Add(LogFile file, FileEntry entry)
    {
        _files.Add((file, entry));
        if (IsNeeded(entry))
        {
            file.Open();
        }
    }

    public void CloseUnused()
    {
        for (int number = _files.Count - 1; number >= 0; number--)
        {
            if (!IsNeeded(_files[number].Entry))
            {
                _files[number].File.Dispose();
                _files.RemoveAt(number);
            }
        }
    }

    public void Dispose()
    {
        _snapshots.Clear();
        CloseUnused();
    }

    private bool IsNeeded(FileEntry entry) =>
        _snapshots.Exists(snapshot =>
            snapshot.Start < entry.End.Position && entry.Start.Position < snapshot.End && snapshot.Parts.IsAlive
        );
}
