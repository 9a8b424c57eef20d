using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>How large the tail, the journal and the files may get, and how a cap in bytes is shared out among them.</summary>
/// <remarks>
/// Under a cap, the file with the manifest has twice <see cref="TailBytes"/>: the tail, half as much for the journal, and a
/// quarter for each copy of the manifest. Its draft has the same, and the parts have the rest. A larger manifest takes from them.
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

    /// <summary>More would keep older resume tokens good, and make each checkpoint write more.</summary>
    private const int UsualEpochs = 1 << 14;

    private readonly long? _cap;
    private readonly int _fixedBytes;

    public LogLimits(Schema schema, RunLengthLogOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.TimeProvider, "RunLengthLogOptions.TimeProvider");
        if (options.MaxAge <= TimeSpan.Zero)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                options.MaxAge,
                "RunLengthLogOptions.MaxAge has to be above 0."
            );
        }

        Options = options;
        RunBytes = schema.Fields.Sum(field => 9 + (8 * field.LimbCount) + (field.IsIndexed ? 2 : 0));
        _fixedBytes =
            128 + schema.Fields.Sum(field => 48 + (16 * field.LimbCount) + (field.IsIndexed ? 2 * BloomFilter.BucketBytes : 0));
        long plainBytes = SchemaFormat.SizeOf(schema.WithoutEnums());
        long least = Math.Max(LeastCap, 64 * Math.Max(_fixedBytes + (8L * RunBytes), plainBytes + (48L * FileBytes)));
        if (options.MaxBytes < least)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                options.MaxBytes,
                $"RunLengthLogOptions.MaxBytes has to be at least {least} for this type."
            );
        }

        _cap = options.MaxBytes;
        TailBytes = Math.Min(MostFileBytes, Math.Max(1 << 26, least / 16));
        Schema = SchemaFormat.SizeOf(schema) - plainBytes > MostFileBytes / 4 ? schema.WithoutEnums() : schema;
    }

    /// <summary>The fields as they are stored: without their enums' names, if those would take much of the cap.</summary>
    public Schema Schema { get; }

    public RunLengthLogOptions Options { get; }

    public bool HasCap => _cap is not null;

    /// <summary>What one more run of every field adds to a part at most, without its strings.</summary>
    public int RunBytes { get; }

    /// <summary>The most that one element may take.</summary>
    public long ElementBytes => HasCap ? TailBytes - _fixedBytes : Envelope.MaxBodyBytes / 2;

    /// <summary>What the runs of a tail may be estimated to take, unless it is one element.</summary>
    public long PartBytes => Math.Min(TailBytes - _fixedBytes, TextBytes + ((long)RunBatch.MaxRuns * RunBytes));

    /// <summary>What a tail or a part may really take.</summary>
    public long TailBytes { get; }

    /// <summary>A file of this size takes no further part.</summary>
    public long MostFileBytes => _cap / 16 ?? long.MaxValue;

    /// <summary>What all files of parts may take.</summary>
    public long AllFileBytes => _cap - (4 * TailBytes) ?? long.MaxValue;

    public int MostEpochs => (int)Math.Min(UsualEpochs, MostFileBytes / 16);

    /// <summary>
    /// A journal grows with its checkpoint, so that the tail is written again only a few times, however long its strings.
    /// </summary>
    public long JournalBytesAfter(EncodedPart? tail) =>
        Math.Min(Math.Max(UsualJournalBytes, 2L * (tail?.Bytes.Count ?? 0)), HasCap ? (TailBytes / 2) - 64 : long.MaxValue);

    /// <summary>Whether some files, their manifest and so many more bytes keep the cap.</summary>
    /// <param name="files">The files.</param>
    /// <param name="historyBytes">What the epochs and the times of arrival take of the manifest.</param>
    /// <param name="moreBytes">The further bytes.</param>
    public bool Allows(IEnumerable<FileEntry> files, int historyBytes, long moreBytes)
    {
        long manifestBytes =
            files.Select(file => file.Schema).Append(Schema).Distinct().Sum(SchemaFormat.SizeOf)
            + ((files.Count() + 3L) * FileBytes)
            + historyBytes;
        long excess = Math.Max(0, manifestBytes - (TailBytes / 4));
        return files.Sum(file => file.End.Offset) + moreBytes + (4 * excess) <= AllFileBytes;
    }
}
