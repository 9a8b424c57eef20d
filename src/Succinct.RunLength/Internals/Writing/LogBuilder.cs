using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Log;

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
        _empty = new Manifest((uint)Random.Shared.NextInt64(), schema, [], 0, -1, 0, 0);
        _files = new LogFiles(_folder, _empty, staysOpen: true, () => 0);
        _parts = new PartAppender(_folder, _files, _empty, long.MaxValue);
    }

    /// <summary>Copies what is flushed of a log, with the same positions.</summary>
    public static void Backup(LogFollower follower, Func<Schema, Schema> describe, string target)
    {
        // The files are opened first, so that the writer may delete them meanwhile.
        while (true)
        {
            LogState state = follower.Refresh();
            (LogContents contents, Manifest manifest) = (state.Contents, state.Contents.Manifest);
            FileEntry[] entries = [.. manifest.Files.Where(entry => entry.End.Position > state.Start)];
            using var files = new LogFiles(follower.Folder, manifest, staysOpen: false, () => follower.Refresh().Start);
            try
            {
                Array.ForEach(entries, entry => files.FileOf(entry).Hold());
            }
            catch (ElementsRemovedException)
            {
                continue;
            }

            if (contents.MarkedCount == 0 && state.End < contents.EndAfter(1))
            {
                // The writer is about to mark its checkpoint.
                Thread.Sleep(LogFollower.PollInterval);
                continue;
            }

            using var builder = new LogBuilder(target, describe(manifest.Schema));
            foreach (FileEntry entry in entries)
            {
                (FilledFile filled, Schema schema) = (files.Fill(entry), describe(entry.Schema));
                for (int number = 0; number < entry.Count; number++)
                {
                    if (filled[number] is var part && part.End.Position > state.Start)
                    {
                        builder.Append(filled.File.Read(part) with { Schema = schema });
                    }
                }

                files.FileOf(entry).Dispose();
            }

            EncodedPart[] tail =
            [
                .. contents.Records.Select(record => record.Part).OfType<EncodedPart>().Where(part => part.End <= state.End),
            ];
            builder.Commit(tail, manifest.TailStart, manifest.TailRun, state.Start);
            return;
        }
    }

    public void Append(EncodedPart part) => _parts.Append(part, endRun: -1);

    /// <param name="tail">The journal's parts, which are made one.</param>
    /// <param name="tailStart">The elements before them.</param>
    /// <param name="tailRun">The runs before them, or -1.</param>
    /// <param name="removedCount">The position of the first element.</param>
    public void Commit(IReadOnlyList<EncodedPart> tail, long tailStart, long tailRun, long removedCount)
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
