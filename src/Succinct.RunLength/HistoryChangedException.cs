namespace Succinct.RunLength;

/// <summary>
/// A resume token does not fit its log. The log has been restored from an older copy or replaced, so the token's position would
/// skip elements.
/// </summary>
public sealed class HistoryChangedException : InvalidOperationException
{
    internal HistoryChangedException(string folder, long position, string cause)
        : base(
            $"The log in '{folder}' cannot be resumed at position {position}: {cause}. It may have been restored from an older "
                + "copy, or replaced. Choose a position to start again from."
        )
    { }
}
