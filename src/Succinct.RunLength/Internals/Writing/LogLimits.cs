using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Log;

/// <summary>How large the tail, the journal and the files may get, and how a cap in bytes is shared out among them.</summary>
/// <remarks>
/// Under a cap, the file with the manifest takes at most twice <see cref="TailBytes"/>: the tail, half as much for the journal,
/// and a quarter for each copy of the manifest. Its draft takes the same, and the parts have the rest.
/// </remarks>
internal sealed class LogLimits
{
    private const long LeastCap = 1 << 18;

    /// <summary>More would take fewer checkpoints, and make each opening slower.</summary>
    private const int UsualJournalBytes = 1 << 16;

    /// <summary>The strings of a tail. More would compress better, and take more memory.</summary>
    private const int TextBytes = 1 << 20;

    /// <summary>What a manifest and the journal's reserve take for one file, at most.</summary>
    private const int FileBytes = 64;

    private readonly long? _cap;
    private readonly int _fixedBytes;

    public LogLimits(Schema schema, long? maxBytes)
    {
        RunBytes = schema.Fields.Sum(field => 9 + (8 * field.LimbCount));
        _fixedBytes = 128 + schema.Fields.Sum(field => 48 + (16 * field.LimbCount));
        long least = Math.Max(
            LeastCap,
            16 * Math.Max(4 * (_fixedBytes + (8L * RunBytes)), 4 * (SizeOf(schema) + (48L * FileBytes)))
        );
        _cap =
            maxBytes is null || maxBytes >= least
                ? maxBytes
                : throw new ArgumentOutOfRangeException(
                    nameof(maxBytes),
                    maxBytes,
                    $"RunLengthLogOptions.MaxBytes has to be at least {least} for this type."
                );
        TailBytes = Math.Min(maxBytes / 16 ?? long.MaxValue, Math.Max(1 << 26, least / 16));
    }

    public bool HasCap => _cap is not null;

    /// <summary>What one more run of every field adds to a part at most, without its strings.</summary>
    public int RunBytes { get; }

    /// <summary>The most that one element may take.</summary>
    public long ElementBytes => HasCap ? TailBytes - _fixedBytes : Envelope.MaxBodyBytes / 2;

    /// <summary>What a tail may take, unless it is one element.</summary>
    public long PartBytes => Math.Min(TailBytes - _fixedBytes, TextBytes + ((long)RunBatch.MaxRuns * RunBytes));

    public long MostFileBytes => _cap / 16 ?? long.MaxValue;

    public long ManifestFileBytes => 2 * TailBytes;

    private long TailBytes { get; }

    /// <summary>
    /// A journal grows with its checkpoint, so that the tail is written again only a few times, however long its strings.
    /// </summary>
    public long JournalBytesAfter(EncodedPart? tail) =>
        Math.Min(Math.Max(UsualJournalBytes, 2L * (tail?.Bytes.Count ?? 0)), HasCap ? (TailBytes / 2) - 64 : long.MaxValue);

    /// <summary>Whether some files and one more part keep the cap.</summary>
    public bool Allows(List<Manifests.FileEntry> files, Schema schema, long moreBytes) =>
        _cap is null
        || (
            files.Sum(file => file.End.Offset) + moreBytes <= _cap - (4 * TailBytes)
            && files.Select(file => file.Schema).Append(schema).Distinct().Sum(SizeOf) + ((files.Count + 3L) * FileBytes)
                <= TailBytes / 4
        );

    private static long SizeOf(Schema schema)
    {
        var writer = new PartWriter();
        SchemaFormat.Write(writer, schema);
        return writer.Length + 4;
    }
}
