namespace Succinct.RunLength;

/// <summary>An element that was asked for has been removed from its log.</summary>
public sealed class ElementsRemovedException : InvalidOperationException
{
    internal ElementsRemovedException(string folder, long firstPosition)
        : base(
            $"Those elements have been removed from the log in '{folder}'. The first position that is left is {firstPosition}."
        ) => FirstPosition = firstPosition;

    /// <summary>The first element that is left, counted from the log's creation.</summary>
    public long FirstPosition { get; }
}
