using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Log;

/// <summary>
/// The files of parts that a writer or a reader has come across, and their one cache. Its owner serialises the calls.
/// </summary>
/// <param name="folder">The log's folder.</param>
/// <param name="manifest">Any manifest of the log.</param>
/// <param name="staysOpen">Whether a file stays open once it has been used.</param>
/// <param name="firstPosition">The first element that is left by now. Any thread may ask.</param>
internal sealed class LogFiles(IFolder folder, Manifest manifest, bool staysOpen, Func<long> firstPosition) : IDisposable
{
    private readonly Dictionary<string, (LogFile File, PartFile Parts)> _known = [];
    private readonly uint _id = manifest.Id;
    private volatile bool _isDisposed;

    public PartCache Cache { get; } = new(manifest.Schema.Fields.Length);

    public LogFile FileOf(FileEntry entry) => Find(entry).File;

    public FilledFile Fill(FileEntry entry) => new(Find(entry).Parts, entry.Count, entry.End);

    /// <summary>Forgets a file. It is the caller's to close.</summary>
    public LogFile Take(FileEntry entry)
    {
        LogFile file = FileOf(entry);
        _known.Remove(entry.Name);
        return file;
    }

    /// <summary>Forgets the files of a reader that a manifest no longer has.</summary>
    public void Keep(FileEntry[] entries) =>
        _known.Keys.Except(entries.Select(entry => entry.Name)).ToList().ForEach(name => _known.Remove(name));

    public void Dispose()
    {
        _isDisposed = true;
        foreach ((LogFile file, _) in _known.Values)
        {
            file.Dispose();
        }
    }

    private (LogFile File, PartFile Parts) Find(FileEntry entry)
    {
        if (_known.TryGetValue(entry.Name, out (LogFile File, PartFile Parts) known))
        {
            return known;
        }

        string path = Path.Join(folder.Path, entry.Name);
        var file = new LogFile(folder, entry.Name, staysOpen, () => _isDisposed
                ? new ObjectDisposedException(staysOpen ? "RunLengthLog" : "RunLengthLogReader")
            : firstPosition() is long first && first >= entry.End.Position ? new ElementsRemovedException(folder.Path, first)
            : Envelope.Damaged(0, "the file is missing", path));
        return _known[entry.Name] = (
            file,
            entry.Version == Envelope.Version
                ? new IndexedParts(file, path, entry.Schema, entry.Start, entry.Index, _id, Cache)
                : new LegacyParts(file, path, entry.Schema, entry.Start, entry.Version, 0, _id ^ (uint)entry.Start.Run)
        );
    }
}
