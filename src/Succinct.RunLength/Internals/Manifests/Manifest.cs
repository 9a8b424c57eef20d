using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Manifests;

/// <summary>One file of a log's full parts, at one moment.</summary>
/// <param name="Version">Its format.</param>
/// <param name="Schema">The fields of its parts.</param>
/// <param name="Capacity">The parts that its index has room for. The index lies just before the first part.</param>
/// <param name="Count">Its parts.</param>
/// <param name="Start">Where the first starts.</param>
/// <param name="End">Where the last ends.</param>
internal sealed record FileEntry(int Version, Schema Schema, int Capacity, int Count, Border Start, Border End)
{
    public const int MostCapacity = 1 << 14;

    private const string Extension = ".parts";

    public string Name =>
        Envelope.IsLegacy(Version) ? $"{Start.Run:x16}{Extension}" : $"{Start.Position:x16}.v{Version}{Extension}";

    public IndexLayout Index => new(Start.Offset - (16L * Capacity), 8, 8);

    /// <summary>The bytes of its parts, without its header and its index.</summary>
    public long PartBytes => End.Offset - Start.Offset;

    /// <summary>Whether this is an earlier entry's file as it was, or with further parts.</summary>
    public bool Continues(FileEntry earlier) =>
        Start == earlier.Start && Capacity == earlier.Capacity && Count >= earlier.Count && End.Position >= earlier.End.Position;

    public static bool IsName(string name) => VersionIn(name) > 0;

    /// <summary>The version that a file's name gives, or 0 if it is not the name of a file of parts.</summary>
    public static int VersionIn(string name) =>
        name.Length <= 16 || !name[..16].All(char.IsAsciiHexDigitLower)
            ? 0
            : name[16..] switch
            {
                Extension => 3,
                $".v4{Extension}" => 4,
                $".v5{Extension}" => 5,
                _ => 0,
            };
}

/// <summary>What a log holds outside its journal. It never changes: a checkpoint writes a new one.</summary>
/// <param name="Id">The log's own number, which the checksums of its parts cover.</param>
/// <param name="Schema">The fields of the journal's records.</param>
/// <param name="Files">The files, in order.</param>
/// <param name="TailStart">The elements before the journal's.</param>
/// <param name="TailRun">The runs before the journal's, or -1 if parts may split runs and those are not counted.</param>
/// <param name="SafeEnd">The elements that were flushed before this manifest was.</param>
/// <param name="RemovedCount">The elements that were removed by then.</param>
internal sealed record Manifest(
    uint Id,
    Schema Schema,
    FileEntry[] Files,
    long TailStart,
    long TailRun,
    long SafeEnd,
    long RemovedCount
)
{
    public const string Name = "succinct.head";
    public const string DraftName = "succinct.head.new";
    public const string LockName = "succinct.lock";

    /// <summary>The epochs, or null if the last writer was older than version 1.4.</summary>
    public History? StoredHistory { get; init; }

    /// <summary>When the elements arrived, or null if the log has never had a greatest age.</summary>
    public Arrivals? Arrivals { get; init; }

    /// <summary>
    /// The oldest format that has all of it, so that an app can go back to an older library if it uses nothing new.
    /// </summary>
    public int Version => Files.Select(file => file.Version).Append(Schema.Version).Max();

    public History History => StoredHistory ?? History.Of(Id);

    public long FirstPosition => Files is [var first, ..] ? first.Start.Position : TailStart;
}

/// <summary>What one flush has added, if anything, and how many elements were removed by then.</summary>
internal sealed record JournalRecord(long RemovedCount, EncodedPart? Part);

/// <summary>A manifest and its journal, as they were read.</summary>
/// <param name="Version">The format.</param>
/// <param name="Manifest">The manifest.</param>
/// <param name="Records">The checkpoint's, and then those of the flushes since.</param>
/// <param name="MarkedCount">The records that a mark shows to have been synced.</param>
internal sealed record LogContents(int Version, Manifest Manifest, JournalRecord[] Records, int MarkedCount)
{
    /// <summary>The manifest's checksum, which those of the journal cover.</summary>
    public uint Salt { get; init; }

    /// <summary>The room for all records and marks.</summary>
    public int JournalBytes { get; init; }

    /// <summary>Where the last record starts.</summary>
    public int LastOffset { get; init; }

    /// <summary>Where the next record would start, after the last one's mark.</summary>
    public int NextOffset { get; init; }

    /// <summary>Where the journal's room ends.</summary>
    public int Limit { get; init; }

    /// <summary>The elements after all records.</summary>
    public long End => EndAfter(Records.Length);

    /// <summary>The elements after so many records.</summary>
    public long EndAfter(int count) =>
        count == 0
            ? Manifest.SafeEnd
            : Records.Take(count).LastOrDefault(record => record.Part is not null)?.Part!.End ?? Manifest.TailStart;

    public long RemovedAfter(int count) => Records.Take(Math.Max(1, count)).Max(record => record.RemovedCount);
}
