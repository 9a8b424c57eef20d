namespace Succinct;

/// <summary>How a <see cref="LearnedBitVector"/> encodes its ones. Immutable, and so thread-safe.</summary>
public sealed record LearnedBitVectorOptions
{
    internal const int MaxBufferSize = 1 << 20;
    internal const int DefaultBufferSize = 256;

    internal static LearnedBitVectorOptions Default { get; } = new();

    /// <summary>
    /// The paper's δ: how many of the newest ones wait unencoded, at 8 bytes each. From 1 to 2^20; 256 by default.
    /// </summary>
    /// <remarks>A smaller buffer makes appends slower and segments less well chosen.</remarks>
    public int BufferSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(BufferSize));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, MaxBufferSize, nameof(BufferSize));
            field = value;
        }
    } = DefaultBufferSize;

    /// <summary>Whether every segment is a line, as in the paper, even where another encoding would be smaller.</summary>
    public bool LinesOnly { get; init; }

    /// <summary>Whether to use bitmaps, whose rank is the fastest, wherever they take at most two bytes a one.</summary>
    internal bool FavorsSpeed { get; init; }
}
