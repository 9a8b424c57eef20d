using System.Globalization;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Manifests;

namespace Succinct.RunLength.Internals.Log;

/// <summary>A position, and the epoch of the element before it, or 0 if that is not known.</summary>
/// <remarks>Its text is the position, a hyphen, and 8 hexadecimal digits each for the epoch and for a checksum.</remarks>
internal readonly record struct ResumeToken(long Position, uint EpochId)
{
    public static ResumeToken At(long position, History history) => new(position, history.IdBefore(position) ?? 0);

    public static ResumeToken Parse(string token)
    {
        ArgumentNullException.ThrowIfNull(token);
        string text = token.Trim();
        if (
            text.Split('-') is [string number, { Length: 16 } digits]
            && long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out long position)
            && uint.TryParse(digits.AsSpan(0, 8), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint id)
            && text.Equals(new ResumeToken(position, id).ToString(), StringComparison.OrdinalIgnoreCase)
        )
        {
            return new ResumeToken(position, id);
        }

        throw new ArgumentException($"'{token}' is not what GetResumeToken gives. It may be cut or mistyped.", nameof(token));
    }

    /// <summary>Requires that a log has had the same elements before the position.</summary>
    public void RequireHistoryOf(LogState state, string folder)
    {
        if (Position == 0)
        {
            return;
        }

        if (Position > state.Contents.End)
        {
            throw new HistoryChangedException(folder, Position, $"it ends at {state.Contents.End}");
        }

        uint? id = state.Contents.Manifest.History.IdBefore(Position);
        if (Position < state.Start && (id is null || EpochId == 0))
        {
            throw new ElementsRemovedException(folder, state.Start);
        }

        if (id != EpochId)
        {
            string cause = id is null ? "it has been opened too often since to tell" : "other elements may lie before that";
            throw new HistoryChangedException(folder, Position, cause);
        }
    }

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Position}-{EpochId:x8}{Envelope.Checksum(EpochId, Position, []):x8}");
}
