namespace Succinct.RunLength;

/// <summary>How a <see cref="RunLengthLog{T}"/> is kept. Immutable, and so thread-safe.</summary>
public sealed record RunLengthLogOptions
{
    /// <summary>The most bytes that the log's files take together, or null for no limit. It is at least 262,144.</summary>
    /// <remarks>
    /// The oldest elements are removed to keep it, a file of about a sixteenth at a time. Snapshots then hold no disk space, and
    /// throw an <see cref="ElementsRemovedException"/> for what has gone. An element of more than a sixteenth is refused.
    /// </remarks>
    public long? MaxBytes { get; init; }
}
