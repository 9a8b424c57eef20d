namespace Succinct;

/// <summary>The ways in which a segment of a <see cref="LearnedBitVector"/> can hold its ones.</summary>
public enum SegmentEncoding
{
    /// <summary>A fitted line and a correction for each one. Smallest where positions follow a trend.</summary>
    Line,

    /// <summary>Elias-Fano. Smallest for sparse noise.</summary>
    EliasFano,

    /// <summary>A bit for each position. Smallest for dense noise.</summary>
    Bitmap,

    /// <summary>The length of each run of ones, and of the gap after it. Smallest where ones come in runs.</summary>
    Runs,
}

/// <summary>What one encoding holds in a <see cref="LearnedBitVector"/>. Immutable, and so thread-safe.</summary>
public readonly record struct EncodingUsage
{
    /// <summary>The segments in this encoding.</summary>
    public long SegmentCount { get; internal init; }

    /// <summary>The ones in those segments.</summary>
    public long OneCount { get; internal init; }

    /// <summary>The bytes of those segments, their headers included.</summary>
    public long SizeInBytes { get; internal init; }
}
