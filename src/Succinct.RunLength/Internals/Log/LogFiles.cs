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
/// <param name="afterRead">Throws if what was just read may not be this log's. Any thread may call it.</param>
internal sealed class LogFiles(
    IFolder folder,
    Manifest manifest,
    bool staysOpen,
    Func<long> firstPosition,
    Action? afterRead = null
) : IDisposable
{
    private readonly Dictionary<string, KnownFile> _known = [];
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

    /// <summary>Forgets the files of a reader that a manifest no longer has, or that have been split.</summary>
    public void Keep(FileEntry[] entries)
    {
        ILookup<string, FileEntry> listed = entries.ToLookup(entry => entry.Name);
        foreach ((string name, KnownFile known) in _known)
        {
            if (!listed[name].Any(entry => entry.Continues(known.Entry)))
            {
                _known.Remove(name);
            }
        }
    }

    public void Dispose()
    {
        _isDisposed = true;
        foreach (KnownFile known in _known.Values)
        {
            known.File.Dispose();
        }
    }

    private KnownFile Find(FileEntry entry)
    {
        if (_known.TryGetValue(entry.Name, out KnownFile? known))
        {
            known.Entry = entry.Continues(known.Entry) ? entry : known.Entry;
            return known;
        }

        string path = Path.Join(folder.Path, entry.Name);
        var file = new LogFile(folder, entry.Name, staysOpen, () => WhyMissing(entry, path), afterRead);
        PartFile parts =
            Envelope.IsLegacy(entry.Version)
                ? new LegacyParts(file, path, entry.Schema, entry.Start, entry.Version, 0, _id ^ (uint)entry.Start.Run)
                : new IndexedParts(file, path, entry.Schema, entry.Start, entry.Index, _id, Cache);
        return _known[entry.Name] = new KnownFile(file, parts) { Entry = entry };
    }

    private Exception WhyMissing(FileEntry entry, string path)
    {
        if (_isDisposed)
        {
            return new ObjectDisposedException(staysOpen ? "RunLengthLog" : "RunLengthLogReader");
        }

        long first = firstPosition();
        return first >= entry.End.Position
            ? new ElementsRemovedException(folder.Path, first)
            : Envelope.Damaged(0, "the file is missing", path);
    }

    private sealed record KnownFile(LogFile File, PartFile Parts)
    {
        /// <summary>The longest that the file has been.</summary>
        public required FileEntry Entry { get; set; }
    }
}
