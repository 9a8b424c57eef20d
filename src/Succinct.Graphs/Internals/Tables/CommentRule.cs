using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>Tells a comment from a row whose first name starts with <c>#</c>, <c>%</c> or <c>//</c>.</summary>
/// <param name="MarksStartNames">Whether they do: true, false, or null where nothing has shown it.</param>
/// <param name="Delimiter">What separates the fields.</param>
/// <param name="Width">The fields of a row.</param>
internal sealed record CommentRule(bool? MarksStartNames, byte Delimiter = Fields.Blanks, int Width = 0)
{
    /// <summary>They do if a second field starts that way, unless the ids are integers.</summary>
    public static CommentRule Detect(List<byte[]> lines, bool? hasComments)
    {
        string[][] rows =
        [
            .. lines.Select(line =>
                System
                    .Text.Encoding.Latin1.GetString(line)
                    .Split([' ', '\t', ',', ';', '|'], 3, StringSplitOptions.RemoveEmptyEntries)
            ),
        ];
        int marked = lines
            .Zip(rows)
            .Count(row =>
                !IsPlainComment(row.First)
                && row.Second is [_, var second, ..]
                && System.Text.Encoding.Latin1.GetBytes(second) is var name
                && RowReader.IsComment(name)
                && !IsPlainComment(name)
                && !Cells.IsSpreadsheetError(name)
            );
        return new CommentRule(
            !hasComments
                ?? (
                    marked > 0
                    && 2 * rows.Count(Cells.IsIntegerPair) < rows.Length - marked + 1
                    && (marked > 1 || !RowReader.IsComment(lines[0]))
                        ? true
                        : null
                )
        );
    }

    /// <summary>Whether a row is a comment.</summary>
    /// <param name="row">The row.</param>
    /// <param name="hasNames">Whether names have come, so that a row that only looks like one of theirs is refused.</param>
    /// <param name="line">Its line.</param>
    public bool IsComment(ReadOnlySpan<byte> row, bool hasNames = false, long line = 0)
    {
        row = row.TrimStart(" \t"u8);
        if (
            !RowReader.IsComment(row)
            || Cells.IsSpreadsheetError(row[..(row.IndexOfAny(" \t,;|"u8) is >= 0 and int end ? end : row.Length)])
        )
        {
            return false;
        }

        if (MarksStartNames == false || IsPlainComment(row))
        {
            return true;
        }

        int width = Sample.Split(row, Delimiter).Length;
        return MarksStartNames == true ? Width > 0 && width < 2
            : hasNames && width == Width
                ? throw new GraphFormatException(
                    line,
                    $"{TextBuffer.Quote(row)} may be a comment or an edge. Say whether the file has comments, "
                        + "with GraphReadOptions.HasComments = true or GraphReadOptions.HasComments = false"
                )
            : true;
    }

    /// <summary>A mark that stands alone or is doubled starts no name.</summary>
    private static bool IsPlainComment(ReadOnlySpan<byte> row) =>
        RowReader.IsComment(row)
        && row[(row[0] == '/' ? 2 : 1)..]
            is []
                or [(byte)' ' or (byte)'\t' or (byte)'#' or (byte)'%' or (byte)'!' or (byte)'-' or (byte)'=', ..];
}
