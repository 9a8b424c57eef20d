using Succinct.Tool.Cells;

namespace Succinct.Tool.Input;

/// <summary>How a CSV file is laid out, as its first rows show.</summary>
/// <param name="Separator">The char between cells.</param>
/// <param name="HeaderLine">The line of the header. Any text before it is a title.</param>
/// <param name="Names">The names of the columns. One that has none is called Column and its number.</param>
internal sealed record CsvLayout(char Separator, long HeaderLine, string[] Names)
{
    private const int SampleChars = 1 << 20;
    private const int SampleRows = 200;
    private const string Hint = "sep=";
    private const string Separators = "\t;,|";

    /// <summary>Whether there is a title.</summary>
    public bool HasTitle { get; init; }

    /// <summary>Whether most names have spaces around them. Those around any cell then mean nothing.</summary>
    public bool IsPadded { get; init; }

    /// <summary>Whether all names are in quotes. Then all cells are, and two quotes are no more than an empty cell.</summary>
    public bool QuotesAll { get; init; }

    /// <summary>The share of the sample's rows that have a cell for each name.</summary>
    private double Agreement { get; init; }

    /// <summary>Whether the header's cells are rather values than names.</summary>
    private bool HasValuesForNames { get; init; }

    /// <summary>
    /// Whether the title could as well be the name of one column of text, whose cells have the separator in them.
    /// </summary>
    private bool MayBeOneColumn { get; init; }

    public static CsvLayout Of(ImportJob job, bool joinsQuoted)
    {
        using StreamReader text = job.OpenText();
        char[] chars = new char[SampleChars];
        string sample = new(chars, 0, text.ReadBlock(chars));
        char? known = job.Separator ?? HintIn(sample);
        CsvLayout[] layouts =
        [
            .. (known?.ToString() ?? Separators).Select(own => Under(own, sample, joinsQuoted)).OfType<CsvLayout>(),
        ];
        CsvLayout best = layouts
            .Where(own => own.Names.Length > 1 && !own.CutsNumbers())
            .OrderByDescending(own => own.Agreement >= 0.5)
            .ThenBy(own => own.HeaderLine)
            .ThenByDescending(own => own.Agreement)
            .FirstOrDefault()
            ?? layouts.FirstOrDefault()
            ?? throw new InvalidDataException("It has no header.");
        bool isUsual = best.Separator == (job.Path.EndsWith(".tsv", StringComparison.OrdinalIgnoreCase) ? '\t' : ',');
        if (best.MayBeOneColumn && !isUsual && known is null)
        {
            throw new InvalidDataException(
                $"Line {best.HeaderLine - 1} may be a title, or the name of the only column. Name the character between "
                    + "cells with --separator."
            );
        }

        if (best.HasValuesForNames && !Array.Exists(best.Names, job.Types.Has))
        {
            throw new InvalidDataException(
                $"Line {best.HeaderLine} has values where the columns' names should be. Add a header. If they are the "
                    + "names, give one of them a type with --types."
            );
        }

        return best;
    }

    /// <summary>The separator that a first line for spreadsheets names.</summary>
    private static char? HintIn(string sample) =>
        Separators.Cast<char?>().FirstOrDefault(own => sample.StartsWith(Hint + own, StringComparison.Ordinal));

    /// <summary>Whether it only comes of cutting one column of numbers at their decimal commas.</summary>
    private bool CutsNumbers() => HasTitle && Separator == ',' && Names.Length == 2 && Array.TrueForAll(Names, IsValue);

    private static bool IsValue(string cell) => CellParsers.Guesses(new Notation(null, null)).Any(parser => parser.Accepts(cell));

    private static CsvLayout? Under(char separator, string sample, bool joinsQuoted)
    {
        List<Row> rows = Read(separator, sample, joinsQuoted);
        if (rows is [{ Cells: [string first, ..] }, _, ..] && first.StartsWith(Hint, StringComparison.Ordinal))
        {
            rows.RemoveAt(0);
        }

        if (rows.Count == 0)
        {
            return null;
        }

        // A spreadsheet fills up a title's row with empty cells, and may give all rows some at their end.
        int usualCount = rows.GroupBy(row => row.Cells.Length).MaxBy(same => (same.Count(), same.Key))!.Key;
        int width = Math.Min(usualCount, rows.Max(row => row.UsedCount));
        int index = Math.Max(0, rows.FindIndex(row => row.UsedCount >= width || row.UsedCount > Math.Max(1, width / 2)));
        if (IsTitleWithSeparator(rows, index))
        {
            index++;
        }

        Row header = rows[index];
        Row[] body = [.. rows.Skip(index + 1)];
        string[] cells = header.Cells[..Math.Min(header.Cells.Length, Math.Max(width, header.UsedCount))];
        string[] names = Array.ConvertAll(cells, cell => cell.Trim());
        return new CsvLayout(
            separator,
            header.Line,
            [.. names.Select((name, column) => name is "" ? $"Column{column + 1}" : name)]
        )
        {
            HasTitle = index > 0,
            IsPadded = header.IsPadded,
            QuotesAll = header.QuotesAll,
            Agreement = body.Length == 0 ? 1 : body.Average(row => row.Cells.Length == header.Cells.Length ? 1 : 0),
            HasValuesForNames = AreValues(names),
            MayBeOneColumn =
                index == 1
                && rows[0].Cells.Length == 1
                && rows[0].Line == header.Line - 1
                && (AreValues(names) || !body.Take(10).SelectMany(row => row.Cells).Any(IsValue)),
        };
    }

    /// <summary>Whether a row is narrower than the next or stands apart from it, and that one has names above values.</summary>
    private static bool IsTitleWithSeparator(List<Row> rows, int index) =>
        rows.Skip(index).Take(3).ToArray() is [Row own, Row next, Row third]
        && (own.UsedCount < next.UsedCount || next.Line > own.Line + 1)
        && next.UsedCount >= third.UsedCount
        && next.Cells.Take(next.UsedCount)
            .All(cell => cell.Trim() is { Length: > 0 } name && !IsValue(name) && !CellParser.IsMissing(name))
        && third.Cells.Any(cell => IsValue(cell.Trim()));

    /// <remarks>Whole numbers that count up, such as years, are names.</remarks>
    private static bool AreValues(string[] names)
    {
        string[] values = Array.FindAll(names, IsValue);
        bool countsUp =
            values.Length > 2
            && long.TryParse(values[0], out long first)
            && values.Select((value, index) => value == $"{first + index}").All(isNext => isNext);
        return values.Length > 0 && !countsUp && (3 * values.Length >= names.Length || values[0] == names[0]);
    }

    private static List<Row> Read(char separator, string sample, bool joinsQuoted)
    {
        List<Row> read = [];
        using var rows = new CsvRows(new StringReader(sample), separator, joinsQuoted);
        try
        {
            while (read.Count < SampleRows && rows.MoveNext())
            {
                string[] cells = new string[rows.Count];
                bool quotesAll = true;
                int paddedCount = 0;
                for (int column = 0; column < cells.Length; column++)
                {
                    cells[column] = rows.Cell(column, out bool isQuoted).ToString();
                    quotesAll &= isQuoted || cells[column] is "";
                    paddedCount += !isQuoted && cells[column].Trim() != cells[column] ? 1 : 0;
                }

                read.Add(new Row(rows.Line, cells, quotesAll, IsPadded: 2 * paddedCount >= cells.Length));
            }
        }
        catch (QuoteException)
        {
            // The separator may be the wrong one. If it is not, reading the rows finds this again.
        }

        return read;
    }

    private sealed record Row(long Line, string[] Cells, bool QuotesAll, bool IsPadded)
    {
        /// <summary>The cells up to the last that is not empty.</summary>
        public int UsedCount { get; } = Array.FindLastIndex(Cells, cell => !string.IsNullOrWhiteSpace(cell)) + 1;
    }
}
