using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>A log as a writer has found it.</summary>
/// <param name="Manifest">Its manifest, with what today's type knows of the stored ones, and without removed files.</param>
/// <param name="Start">The position of its first element.</param>
/// <param name="Flushed">The range that is surely on the disk.</param>
internal sealed record RecoveredLog(Manifest Manifest, long Start, LogRange Flushed)
{
    /// <summary>Whether the folder has no log yet.</summary>
    public bool IsNew { get; init; }

    /// <summary>Whether the journal has another format or other fields than today's.</summary>
    public bool IsOutdated { get; init; }

    /// <summary>The journal's room, without its reserve.</summary>
    public long JournalBytes { get; init; }
}

/// <summary>Takes a log over. It needs no writer's lock, since no other thread has the log yet.</summary>
internal static class Recovery
{
    /// <summary>Keeps other writers out of a folder that has a log, or is free for one.</summary>
    public static IFile Lock(IFolder folder)
    {
        string[] names = folder.Names();
        if (!Array.Exists(names, IsOwnFile) && Array.Find(names, name => !FolderDraft.IsSystemEntry(name)) is string other)
        {
            throw new IOException($"A new log needs a folder of its own, and '{folder.Path}' holds '{other}'.");
        }

        try
        {
            return folder.Lock(Manifest.LockName);
        }
        catch (IOException exception)
        {
            throw new IOException(
                $"The log in '{folder.Path}' cannot be locked. Is another writer using it? {exception.Message}",
                exception
            );
        }
    }

    public static bool IsOwnFile(string name) =>
        name is Manifest.Name or Manifest.DraftName or Manifest.LockName || FileEntry.IsName(name);

    /// <summary>Reads the log of a folder that is locked. It takes no disk space, so it works on a full disk.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="schema">The fields that will be written.</param>
    /// <param name="tail">Gets the journal's elements.</param>
    /// <param name="journal">Goes on after the last record.</param>
    public static RecoveredLog Read(IFolder folder, Schema schema, LogTail tail, Journal journal)
    {
        Dictionary<string, long> lengths = folder.List();
        if (!lengths.ContainsKey(Manifest.Name))
        {
            // A lock that is not empty shows that there has been a manifest.
            if (lengths.GetValueOrDefault(Manifest.LockName) > 0 || lengths.Keys.Any(FileEntry.IsName))
            {
                throw Envelope.Damaged(0, "the file is missing", ManifestFile.PathIn(folder));
            }

            var empty = new Manifest(History.NewId(), schema, [], 0, schema.IsRecord ? -1 : 0, 0, 0);
            tail.Load(empty, [], 0);
            return new RecoveredLog(empty, 0, default) { IsNew = true };
        }

        LogContents contents;
        byte[] bytes;
        using (IFile file = folder.Open(Manifest.Name, FileMode.Open, FileAccess.Read))
        {
            contents = ManifestFile.Read(folder, file, out bytes);
        }

        Manifest manifest = contents.Manifest;
        long start = contents.RemovedAfter(contents.Records.Length);
        FileEntry[] files = [.. manifest.Files.Where(file => file.End.Position > start)];
        tail.Load(manifest, contents.Records, start);
        RequireFiles(folder, files, lengths);

        bool canResume = !Envelope.IsLegacy(contents.Version);
        bool isOutdated = !canResume || !manifest.Schema.Equals(schema);
        if (isOutdated && schema.IsRecord && tail.End > tail.Start)
        {
            using var encoder = new PartEncoder(tail.Describe(manifest.Schema));
            EncodedPart[] parts = [.. contents.Records.Select(record => record.Part).OfType<EncodedPart>()];
            tail.Foreign = encoder.Merge(parts, manifest.TailStart).Detach();
        }

        folder.TryDelete(Manifest.DraftName);
        if (canResume)
        {
            journal.Resume(contents, bytes);
        }

        int syncedCount = canResume ? contents.Records.Length : contents.MarkedCount;
        var flushed = new LogRange(contents.RemovedAfter(syncedCount), contents.EndAfter(syncedCount));
        files = Array.ConvertAll(files, file => file with { Schema = tail.Describe(file.Schema) });
        return new RecoveredLog(manifest with { Files = files }, start, flushed)
        {
            IsOutdated = isOutdated,
            JournalBytes = contents.JournalBytes - Journal.ReserveFor(manifest.Files.Length),
        };
    }

    private static void RequireFiles(IFolder folder, FileEntry[] files, Dictionary<string, long> lengths)
    {
        if (Array.Find(files, file => !lengths.ContainsKey(file.Name)) is FileEntry missing)
        {
            throw Envelope.Damaged(0, "the file is missing", Path.Join(folder.Path, missing.Name));
        }

        // Appending to a file that has lost its end would hide the loss.
        if (files is [.., FileEntry last] && lengths[last.Name] < last.End.Offset)
        {
            throw Envelope.Damaged(lengths[last.Name], "the file is truncated", Path.Join(folder.Path, last.Name));
        }
    }
}
