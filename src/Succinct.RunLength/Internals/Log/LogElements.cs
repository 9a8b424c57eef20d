using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Log;

/// <summary>
/// A log as a program's type: its tail in memory, and views of that and the files. The writer and readers both use it.
/// </summary>
/// <remarks>The tail is the elements after the last full part, which the journal holds. Its positions count from there.</remarks>
internal sealed class LogElements<T>(Shape<T> shape)
{
    public SchemaBinder Binder { get; } = shape.CreateBinder();

    public RunStore<T> Tail { get; } = shape.CreateStore(LearnedBitVectorOptions.Default, null);

    /// <summary>The elements before the tail.</summary>
    public long TailStart { get; private set; }

    /// <summary>The runs before the tail, or -1.</summary>
    public long TailRun { get; private set; }

    public long End => TailStart + Tail.End;

    /// <summary>Requires that all of a manifest's data can be read as this type, and starts its tail.</summary>
    public void Start(Manifest manifest, long removedCount)
    {
        Binder.Bind(manifest.Schema);
        foreach (FileEntry file in manifest.Files.Where(file => file.End.Position > removedCount))
        {
            Binder.Bind(file.Schema);
        }

        StartTail(manifest.TailStart, Binder.Wanted.IsRecord ? -1 : manifest.TailRun);
    }

    public void StartTail(long start, long run)
    {
        Tail.Clear();
        (TailStart, TailRun) = (start, run);
    }

    /// <summary>Appends those records that the tail does not have yet, up to a position.</summary>
    public void Load(JournalRecord[] records, long end)
    {
        using var batch = new RunBatch();
        foreach (
            EncodedPart part in records
                .Select(record => record.Part)
                .OfType<EncodedPart>()
                .Where(part => part.Start >= End && part.Start < end)
        )
        {
            FieldBinding[] bindings = Binder.Bind(part.Schema);
            try
            {
                Tail.Append(field => part.Read(bindings[field], batch), joins: true);
            }
            catch
            {
                // Some fields may have the record's elements and others not.
                Tail.Clear();
                throw;
            }
        }
    }

    /// <summary>The files that hold the elements from a position on.</summary>
    public StoredParts PartsOf(LogFiles files, IEnumerable<FileEntry> entries, long start)
    {
        FileEntry[] needed = [.. entries.Where(entry => entry.End.Position > start)];
        return new StoredParts(
            Array.ConvertAll(needed, files.Fill),
            Array.ConvertAll(needed, entry => Binder.Bind(entry.Schema)),
            TailStart,
            TailRun,
            files.Cache,
            LearnedBitVectorOptions.Default
        );
    }

    /// <summary>A view of a range. It refers to the parts for as long as it or any view made of it lives.</summary>
    public RunLengthView<T> View(StoredParts parts, long start, long end) =>
        new(shape.Open(parts, Tail.Snapshot()), start, end - start, start);

    /// <summary>A reader's view of what is flushed. The caller holds the follower's lock.</summary>
    public RunLengthView<T> View(LogFollower follower, LogState state)
    {
        StoredParts parts = PartsOf(follower.Files, state.Contents.Manifest.Files, state.Start);
        return View(parts with { Relocate = Relocate }, state.Start, state.End);

        StoredParts? Relocate(StoredParts stale, long position)
        {
            lock (follower.Gate)
            {
                LogState now = follower.Refresh();
                if (position < now.Start)
                {
                    throw new ElementsRemovedException(follower.Folder.Path, now.Start);
                }

                StoredParts found = PartsOf(follower.Files, now.Contents.Manifest.Files, now.Start);
                return found.Files[found.FileAt(position)].File == stale.Files[stale.FileAt(position)].File
                    ? null
                    : stale with
                    {
                        Files = found.Files,
                        Bindings = found.Bindings,
                    };
            }
        }
    }
}
