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
        Array.ForEach(manifest.Files, file => _ = file.End.Position > removedCount ? Binder.Bind(file.Schema) : null);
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

    /// <summary>
    /// A view of a range. It refers to <paramref name="parts"/> for as long as it or any view made of it lives.
    /// </summary>
    public RunLengthView<T> View(LogFiles files, IEnumerable<FileEntry> entries, long start, long end, out StoredParts parts)
    {
        FileEntry[] needed = [.. entries.Where(entry => entry.End.Position > start)];
        parts = new StoredParts(
            Array.ConvertAll(needed, files.Fill),
            Array.ConvertAll(needed, entry => Binder.Bind(entry.Schema)),
            TailStart,
            TailRun,
            files.Cache,
            LearnedBitVectorOptions.Default
        );
        return new RunLengthView<T>(shape.Open(parts, Tail.Snapshot()), start, end - start, start);
    }
}
