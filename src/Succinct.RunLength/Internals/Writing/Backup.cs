using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>Copies what is flushed of a log, with the same positions and the same history, beside its writer.</summary>
internal static class Backup
{
    public static void Write(LogFollower follower, Func<Schema, Schema> describe, string target, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            LogState state = follower.Refresh();
            if (state.Contents.MarkedCount == 0 && state.End < state.Contents.EndAfter(1))
            {
                // The writer is about to mark its checkpoint.
                Thread.Sleep(LogFollower.PollInterval);
                continue;
            }

            try
            {
                Copy(follower, state, describe, target, cancellation);
                return;
            }
            catch (ElementsRemovedException)
            {
                // A file went before it was opened.
            }
            catch (InvalidDataException)
            {
                if (!HasSplitFiles(follower.Refresh(), state))
                {
                    throw;
                }
            }
        }
    }

    private static bool HasSplitFiles(LogState now, LogState before) =>
        before.Contents.Manifest.Files.Any(old =>
            old.End.Position > now.Start && !now.Contents.Manifest.Files.Any(entry => entry.Continues(old))
        );

    private static void Copy(
        LogFollower follower,
        LogState state,
        Func<Schema, Schema> describe,
        string target,
        CancellationToken cancellation
    )
    {
        Manifest manifest = state.Contents.Manifest;
        FileEntry[] entries = [.. manifest.Files.Where(entry => entry.End.Position > state.Start)];

        // The files are opened first, so that the writer may delete them meanwhile.
        using var files = new LogFiles(follower.Folder, manifest, staysOpen: false, () => follower.Refresh().Start);
        Array.ForEach(entries, entry => files.FileOf(entry).Hold());
        using var builder = new LogBuilder(target, describe(manifest.Schema));
        foreach (FileEntry entry in entries)
        {
            FilledFile filled = files.Fill(entry);
            Schema schema = describe(entry.Schema);
            for (int number = 0; number < entry.Count; number++)
            {
                cancellation.ThrowIfCancellationRequested();
                Part part = filled[number];
                if (part.End.Position > state.Start)
                {
                    builder.Append(filled.File.Read(part) with { Schema = schema });
                }
            }

            files.FileOf(entry).Dispose();
        }

        // This throws if the log has been exchanged meanwhile.
        follower.Refresh();
        EncodedPart[] tail =
        [
            .. state.Contents.Records.Select(record => record.Part).OfType<EncodedPart>().Where(part => part.End <= state.End),
        ];
        builder.Commit(tail, manifest.TailStart, manifest.TailRun, state.Start, manifest.History, manifest.Arrivals);
    }
}
