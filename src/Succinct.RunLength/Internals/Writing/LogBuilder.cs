using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Makes a new log of parts that are encoded already. It appears whole or not at all.</summary>
internal sealed class LogBuilder : IDisposable
{
    private readonly FolderDraft _draft;
    private readonly DiskFolder _folder;
    private readonly Manifest _empty;
    private readonly LogFiles _files;
    private readonly PartAppender _parts;

    /// <param name="target">A missing or empty folder.</param>
    /// <param name="schema">The fields of the tail.</param>
    public LogBuilder(string target, Schema schema)
    {
        target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(target));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target);
            _draft = new FolderDraft(
                new DirectoryInfo(target) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : target
            );
        }
        catch (IOException exception)
        {
            throw new IOException($"A log cannot be written to '{target}': {exception.Message}", exception);
        }

        _folder = new DiskFolder(_draft.Path);
        _empty = new Manifest(History.NewId(), schema, [], 0, -1, 0, 0);
        _files = new LogFiles(_folder, _empty, staysOpen: true, () => 0);
        _parts = new PartAppender(_folder, _files, _empty.Id, [], long.MaxValue);
    }

    public void Append(EncodedPart part) => _parts.Append(part, endRun: -1);

    /// <param name="tail">The journal's parts, which are made one.</param>
    /// <param name="tailStart">The elements before them.</param>
    /// <param name="tailRun">The runs before them, or -1.</param>
    /// <param name="removedCount">The position of the first element.</param>
    /// <param name="history">The epochs.</param>
    /// <param name="arrivals">The times of arrival, if any.</param>
    public void Commit(
        IReadOnlyList<EncodedPart> tail,
        long tailStart,
        long tailRun,
        long removedCount,
        History history,
        Arrivals? arrivals
    )
    {
        using var encoder = new PartEncoder(_empty.Schema);
        EncodedPart? merged = tail.Count == 0 ? null : encoder.Merge(tail, tailStart);
        using (var journal = new Journal(_folder))
        {
            Manifest manifest = _empty with
            {
                Files = [.. _parts.Entries],
                TailStart = tailStart,
                TailRun = tailRun,
                RemovedCount = removedCount,
                SafeEnd = merged?.End ?? tailStart,
                StoredHistory = history,
                Arrivals = arrivals?.Before(merged?.End ?? tailStart),
            };
            journal.Checkpoint(manifest, new JournalRecord(removedCount, merged), room: 0);
        }

        File.WriteAllBytes(Path.Join(_folder.Path, Manifest.LockName), [.. Envelope.Magic]);
        _files.Dispose();
        _draft.Commit(gate: _draft);
    }

    public void Dispose()
    {
        _files.Dispose();
        _draft.Dispose();
    }
}
