using System.Buffers;
using System.Text;

namespace Succinct.Graphs.Internals.Input;

/// <summary>The first lines of a text, from which its format and layout are told.</summary>
internal static class Sample
{
    /// <summary>More lines would see more oddities, and slow the start.</summary>
    public const int MaxRows = 200;

    public const int MaxFields = 64;

    private static readonly SearchValues<byte> DigitsAndBlanks = SearchValues.Create("0123456789 \t+"u8);

    /// <summary>The lines in the buffer that are neither blank nor comments, each with its index. Nothing is consumed.</summary>
    public static List<(int Index, byte[] Text)> Rows(TextBuffer text) => Lines(text, keepsComments: false);

    public static List<(int Index, byte[] Text)> Lines(TextBuffer text, bool keepsComments)
    {
        List<(int, byte[])> rows = [];
        text.Fill();
        ReadOnlySpan<byte> rest = text.Unread;
        for (int index = 0; !rest.IsEmpty && rows.Count < MaxRows; index++)
        {
            // Of a line that the buffer cuts, only a long one says anything, and never its last token.
            int end = rest.IndexOf((byte)'\n');
            ReadOnlySpan<byte> line = rest[
                ..(
                    end >= 0 ? end
                    : rest.Length > 1000 ? Math.Max(0, rest.LastIndexOfAny(" \t,;"u8))
                    : 0
                )
            ];
            rest = end >= 0 ? rest[(end + 1)..] : default;
            if (line.Trim(" \t"u8) is { IsEmpty: false } content && (keepsComments || !RowReader.IsComment(content)))
            {
                rows.Add((index, line.ToArray()));
            }
        }

        return rows;
    }

    /// <summary>The first fields of a row, a character for each byte.</summary>
    public static string[] Split(ReadOnlySpan<byte> row, byte delimiter) => Split(new Fields(row.TrimEnd(" \t"u8), delimiter));

    public static string[] Split(Fields fields)
    {
        List<string> all = [];
        while (fields.HasMore && all.Count < MaxFields)
        {
            all.Add(Encoding.Latin1.GetString(fields.Next()));
        }

        return [.. all];
    }

    /// <summary>The numbers of a row that has nothing else before any comment, or null.</summary>
    public static long[]? Numbers(ReadOnlySpan<byte> row)
    {
        row = row.IndexOf(" %"u8) is > 0 and int comment ? row[..comment] : row;
        return row.ContainsAnyExcept(DigitsAndBlanks)
            ? null
            : [.. Split(row, Fields.Blanks).Select(field => long.TryParse(field, out long number) ? number : long.MaxValue)];
    }
}
