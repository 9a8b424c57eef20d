using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Log;

/// <summary>Keeps deleted files open for as long as a snapshot may read them. Its owner serialises the calls.</summary>
/// <remarks>
/// It watches the snapshots, which die young. The files are old, and only a full collection would find them unused.
/// </remarks>
internal sealed class RetiredFiles : IDisposable
{
    private readonly List<(WeakReference Parts, long Start, long End)> _snapshots = [];
    private readonly List<(LogFile File, FileEntry Entry)> _files = [];
    private int _nextSweep = 64;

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
        foreach ((LogFile file, FileEntry entry) in _files.Count == 0 ? [] : _files.FindAll(retired => !IsNeeded(retired.Entry)))
        {
            file.Dispose();
            _files.Remove((file, entry));
        }
    }

    public void Dispose() => _files.ForEach(retired => retired.File.Dispose());

    private bool IsNeeded(FileEntry entry) =>
        _snapshots.Exists(snapshot =>
            snapshot.Start < entry.End.Position && entry.Start.Position < snapshot.End && snapshot.Parts.IsAlive
        );
}
