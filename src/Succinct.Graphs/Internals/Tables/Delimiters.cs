using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>Tells what separates a table's fields.</summary>
internal static class Delimiters
{
    /// <summary>From the one that is least likely to be part of a name.</summary>
    private static readonly byte[] Candidates = [(byte)'\t', Fields.Arrow, (byte)';', (byte)',', (byte)'|', Fields.Blanks];

    public static byte? Of(GraphReadOptions options) => (byte?)options.Delimiter;

    public static string Describe(byte delimiter) =>
        delimiter switch
        {
            Fields.Blanks => "blanks",
            Fields.Arrow => "'->'",
            (byte)'\t' => "a tab",
            _ => $"'{(char)delimiter}'",
        };

    /// <exception cref="GraphFormatException">Two delimiters would both give an edge list.</exception>
    public static byte Detect(List<byte[]> rows, long line)
    {
        // pandas leaves the heading of its index empty, which blanks would swallow.
        if (rows is [[(byte)'\t', ..], _, ..] && rows.Skip(1).All(row => row.AsSpan().IndexOf((byte)'\t') > 0))
        {
            return (byte)'\t';
        }

        // What splits most rows into two integers wins. That tells decimal commas from delimiting ones. Blanks cover tabs
        // too, but would split a heading of two words.
        if (rows.TrueForAll(row => Cells.IsIntegerPair(Sample.Split(row, Fields.Blanks))))
        {
            return Fields.Blanks;
        }

        byte best = "\t ;,|"u8.ToArray().MaxBy(delimiter => rows.Count(row => Cells.IsIntegerPair(Sample.Split(row, delimiter))));
        if (2 * rows.Count(row => Cells.IsIntegerPair(Sample.Split(row, best))) <= rows.Count)
        {
            int mostRows = ((2 * rows.Count) + 2) / 3;
            best = Candidates.MaxBy(delimiter =>
                rows.Count(row => SplitsIds(row, delimiter)) is int count && count == rows.Count && delimiter != Fields.Blanks
                    ? mostRows + 1
                    : Math.Min(mostRows, count)
            );
        }

        // Or it is part of the names, if another delimiter gives two that have it equally often.
        foreach (byte rival in Candidates.SkipWhile(delimiter => delimiter != best || best is (byte)'\t' or Fields.Arrow).Skip(1))
        {
            string[][] split = [.. rows.Select(row => Sample.Split(row, rival))];
            if (
                10 * split.Count(cells => cells is [var from, var to, ..] && Inside(from) > 0 && Inside(from) == Inside(to))
                >= 9 * rows.Count
            )
            {
                string[][] own = [.. rows.Select(row => Sample.Split(row, best))];
                return Recur(split) != Recur(own)
                    ? (Recur(split) ? rival : best)
                    : throw new GraphFormatException(
                        line,
                        $"the fields may be separated by {Describe(best)} or by {Describe(rival)}. Say which, with GraphReadOptions.Delimiter"
                    );
            }
        }

        return best;

        int Inside(string cell) => cell.AsSpan().Trim((char)best).Count((char)best);
    }

    private static bool Recur(string[][] rows) => !new ColumnProfile(rows, 0).IsApartFrom(new ColumnProfile(rows, 1));

    /// <summary>
    /// Whether a delimiter gives a row two fields. One inside brackets does not count, nor the comma of '1 2 0,5'.
    /// </summary>
    private static bool SplitsIds(byte[] row, byte delimiter) =>
        Sample.Split(row, delimiter) is ([not "", not "", ..] or [_, not "", not "", ..]) and var cells
        && !(
            delimiter != '\t'
            && cells[0].Count(letter => letter is '(' or '[' or '{') > cells[0].Count(letter => letter is ')' or ']' or '}')
            && row.AsSpan().IndexOfAny(")]}"u8) >= 0
        )
        && !(
            delimiter == ','
            && cells is [var left, var right]
            && left.Split(' ') is [_, _, var last]
            && Cells.IsIntegerPair([last, right])
        );
}
