using System.Collections.Concurrent;
using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>Where something ends, or the next starts.</summary>
/// <param name="Position">The elements before it.</param>
/// <param name="Offset">The bytes before it.</param>
/// <param name="Run">The runs before it, where the index has them.</param>
internal readonly record struct Border(long Position, long Offset, long Run = -1);

/// <summary>A part of a file, by its index.</summary>
internal readonly record struct Part(long Number, Border Start, Border End);

/// <summary>A file at one moment: its count of parts, and where the last ends.</summary>
internal sealed record FilledFile(PartFile File, long Count, Border End)
{
    public Part this[long number] => File.PartAt(this, number);

    public Part Find(long position) => File.Find(this, position);

    /// <summary>The first and the last part of the group that holds a position, or twice the part that does.</summary>
    public (Part First, Part Last) PartsAround(long position, Granule granule)
    {
        Part part = Find(position);
        long first = part.Number - (part.Number % PartDirectory.GroupSize);
        return granule == Granule.Part ? (part, part) : (this[first], this[Math.Min(first + PartDirectory.GroupSize, Count) - 1]);
    }
}

/// <summary>
/// Parts in a saved vector or in one file of a log, of any version, and the index that finds them. Thread-safe.
/// </summary>
/// <param name="file">The bytes.</param>
/// <param name="path">The name for errors.</param>
/// <param name="schema">The stored fields.</param>
/// <param name="start">Where the first part starts.</param>
internal abstract class PartFile(IFile file, string path, Schema schema, Border start)
{
    public string Path => path;

    public Schema Schema => schema;

    public Border Start => start;

    /// <summary>
    /// What queries have worked out of whole parts that have no statistics, by the query's type, the field and the part.
    /// </summary>
    public ConcurrentDictionary<(Type, FieldBinding, long), object> Summaries => field ??= new(concurrencyLevel: 1, capacity: 7);

    /// <summary>Asks the system, and so throws if the file has gone.</summary>
    public long ReadLength() => file.Length;

    /// <summary>Finds the part that holds a position.</summary>
    public Part Find(FilledFile filled, long position)
    {
        // As a rule parts have about the same length, so the first two probes go where the position would then be.
        (long low, long high, Border before, Border after) = (-1, filled.Count - 1, start, filled.End);
        long middle = (long)((double)(position - start.Position) / (filled.End.Position - start.Position) * filled.Count);
        for (int probe = 0; high - low > 1; probe++)
        {
            middle = probe < 3 ? Math.Clamp(middle, low + 1, high - 1) : (low + high) / 2;
            Border border = EndOf(filled, middle);
            (low, before, high, after) =
                border.Position <= position ? (middle, border, high, after) : (low, before, middle, border);
        }

        return Checked(filled, new Part(high, before, after));
    }

    public Part PartAt(FilledFile filled, long number) =>
        Checked(
            filled,
            new(
                number,
                number == 0 ? start : EndOf(filled, number - 1),
                number == filled.Count - 1 ? filled.End : EndOf(filled, number)
            )
        );

    /// <summary>Reads, checks and decodes one stored field of a part.</summary>
    /// <returns>Whether the batch has been filled. It has, unless a preview was enough.</returns>
    public abstract bool Decode(in Part part, int field, RunBatch batch, TextPreview? preview = null);

    /// <summary>Reads and checks a whole part, in the newest format.</summary>
    public abstract EncodedPart Read(in Part part);

    /// <summary>The bytes that a stored field takes in a part.</summary>
    public virtual long SizeOf(in Part part, int field) => part.End.Offset - part.Start.Offset;

    /// <summary>Those of a part, or with a length those of the group that it ends, if that is so long.</summary>
    public virtual Statistics StatisticsOf(in Part part, int field, long groupLength = 0) => default;

    /// <summary>Whether a stored field of a part may have a value with one of some hashes. Only a filter says no.</summary>
    public virtual bool MayHave(in Part part, int field, ReadOnlySpan<ulong> hashes) => true;

    public InvalidDataException Damaged(long offset, string cause) => Envelope.Damaged(offset, cause, path);

    /// <summary>Where a part ends that is not the last.</summary>
    protected abstract Border EndOf(FilledFile filled, long number);

    protected void Fill(Span<byte> bytes, long offset)
    {
        if (file.Read(bytes, offset) < bytes.Length)
        {
            throw Damaged(offset, "the file is truncated");
        }
    }

    /// <summary>Requires that the file has so many bytes, before much memory is taken for them.</summary>
    protected int Require(long count, long offset) =>
        count < 1 << 20 || (count <= Envelope.MaxBodyBytes && count <= file.Length - offset)
            ? (int)count
            : throw Damaged(offset, "the file is truncated");

    private Part Checked(FilledFile filled, Part part) =>
        part.Start.Position >= start.Position
        && part.Start.Position < part.End.Position
        && part.End.Position <= filled.End.Position
        && part.Start.Offset >= start.Offset
        && part.Start.Offset < part.End.Offset
        && part.End.Offset <= filled.End.Offset
            ? part
            : throw Damaged(start.Offset, $"the index is out of order at part {part.Number}");
}
