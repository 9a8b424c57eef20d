namespace Succinct.RunLength;

/// <summary>A stretch of equal elements. Immutable, and so thread-safe.</summary>
/// <param name="Start">The index of its first element.</param>
/// <param name="Length">The number of its elements.</param>
/// <param name="Value">Its head: the value of every element.</param>
public readonly record struct Run<T>(long Start, long Length, T Value)
{
    /// <summary>The index after its last element.</summary>
    public long End => Start + Length;
}
