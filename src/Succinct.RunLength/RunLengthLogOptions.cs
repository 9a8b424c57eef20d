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

    /// <summary>How long an element stays after it was added, or null for no limit.</summary>
    /// <remarks>
    /// Elements leave when the log is opened and at each flush, at most a sixteenth of this late. Those that were added without
    /// this option count as added when the log is next opened with it.
    /// </remarks>
    public TimeSpan? MaxAge { get; init; }

    /// <summary>The clock for <see cref="MaxAge"/>. The default is the system's.</summary>
    /// <remarks>While it shows an earlier time than the log has seen, that time counts, so no element grows older.</remarks>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;
}
