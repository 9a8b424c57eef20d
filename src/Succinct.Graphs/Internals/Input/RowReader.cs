using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Input;

/// <summary>Reads a text a line at a time, and counts the lines.</summary>
internal sealed class RowReader(TextBuffer text)
{
    public const int MaxLineBytes = 1 << 24;

    public TextBuffer Text => text;

    /// <summary>The number of the last line that was consumed.</summary>
    public long Line { get; set; }

    /// <summary>Whether a line, without its leading blanks, is a comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsComment(ReadOnlySpan<byte> line) => line is [(byte)'#' or (byte)'%', ..] or [(byte)'/', (byte)'/', ..];

    /// <summary>Shows the next line without its end, and returns false after the last.</summary>
    /// <param name="line">The line, valid until the next call.</param>
    /// <param name="leastLength">How many bytes at least belong to it, for a row with a line break inside quotes.</param>
    public bool TryPeek(out ReadOnlySpan<byte> line, int leastLength = 0)
    {
        int end;
        while ((end = text.Unread[leastLength..].IndexOf((byte)'\n')) < 0)
        {
            if (text.HasEnded)
            {
                line = default;
                return false;
            }

            if (!text.Fill() && !text.HasEnded)
            {
                text.Grow(
                    text.Unread.Length < MaxLineBytes
                        ? 4
                        : throw new GraphFormatException(Line + 1, "the line is longer than the limit of 16 MB")
                );
            }
        }

        line = text.Unread[..(leastLength + end)];
        return true;
    }

    public void Consume(ReadOnlySpan<byte> line)
    {
        text.Consume(line.Length + 1);
        Line++;
    }

    /// <summary>
    /// Consumes lines up to the next that is neither blank nor a comment, and gives that one without its padding.
    /// </summary>
    public bool TryReadData(out ReadOnlySpan<byte> line)
    {
        while (TryPeek(out line))
        {
            Consume(line);
            line = line.Trim(" \t"u8);
            if (!line.IsEmpty && !IsComment(line))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Consumes the comments and blank lines that come next, and returns the first few comments and the last.</summary>
    public List<string> SkipComments()
    {
        const int MostKept = 8;
        List<string> comments = [];
        while (
            TryPeek(out ReadOnlySpan<byte> line) && line.Trim(" \t"u8) is var content && (content.IsEmpty || IsComment(content))
        )
        {
            if (!content.IsEmpty)
            {
                comments.RemoveRange(Math.Min(comments.Count, MostKept), Math.Max(0, comments.Count - MostKept));
                comments.Add(System.Text.Encoding.UTF8.GetString(content[..Math.Min(content.Length, 1000)]));
            }

            Consume(line);
        }

        return comments;
    }

    public GraphFormatException Fault(string cause) => new(Line, cause);
}
