using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>How an edge list is laid out, as told from its first rows. docs/file-formats.md gives the rules.</summary>
internal sealed record TableLayout(byte Delimiter)
{
    /// <summary>A header is looked for among this many rows.</summary>
    private const int MaxLeadingRows = 12;

    private static readonly string[] SourceWords = ["source", "src", "from", "start", "origin", "tail", "sender", "parent"];
    private static readonly string[] TargetWords =
    [
        "target",
        "tgt",
        "trg",
        "dst",
        "dest",
        "destination",
        "to",
        "end",
        "head",
        "receiver",
        "recipient",
        "child",
    ];
    private static readonly string[] NodeWords =
    [
        "",
        "node",
        "nodeid",
        "vertex",
        "id",
        "name",
        "user",
        "userid",
        "person",
        "protein",
        "gene",
        "author",
        "page",
    ];

    public int FromColumn { get; private init; }

    public int ToColumn { get; private init; } = 1;

    public int WeightColumn { get; private init; } = 2;

    /// <summary>The lines to skip, as titles and the header.</summary>
    public int LeadingLines { get; private init; }

    /// <summary>Whether those lines were skipped on their looks alone, which the user should hear of.</summary>
    public bool IsHeaderGuessed { get; private init; }

    public static TableLayout Detect(List<(int Index, byte[] Text)> sample, bool? hasHeader)
    {
        var layout = new TableLayout(DetectDelimiter([.. sample.Select(row => row.Text)]));
        List<(int Index, string[] Cells)> rows =
        [
            .. sample
                .Select(row => (row.Index, Cells: Sample.Split(row.Text, layout.Delimiter)))
                .Where(row => row.Cells.Any(cell => cell != "")),
        ];
        List<string[]> cells = [.. rows.Select(row => row.Cells)];
        if (hasHeader == false || cells.Count == 0)
        {
            return layout;
        }

        int integers = cells.FindIndex(IsIntegerPair) is >= 0 and int found ? found : cells.Count;
        int named = cells.FindIndex(0, Math.Min(integers, MaxLeadingRows), row => layout.WithColumnsOf(row) is not null);
        if (named >= 0)
        {
            bool linesUp =
                layout.Delimiter != Fields.Blanks || cells[named].Length == cells[Math.Min(named + 1, cells.Count - 1)].Length;
            return (linesUp ? layout.WithColumnsOf(cells[named])! : layout) with { LeadingLines = rows[named].Index + 1 };
        }

        int titles =
            cells.TakeWhile(row => row.Count(cell => cell != "") < 2).Count() is int count
            && count < Math.Min(cells.Count, MaxLeadingRows)
                ? count
                : 0;
        int leading =
            integers < Math.Min(cells.Count, MaxLeadingRows) && StandApart(cells, integers) ? integers
            : hasHeader == true || (cells.Count > titles + 1 && HeadsNumbers(cells[titles], cells[titles + 1])) ? titles + 1
            : titles;
        leading = Math.Max(leading, hasHeader == true ? 1 : 0);
        return layout with
        {
            LeadingLines = leading == 0 ? 0 : rows[leading - 1].Index + 1,
            IsHeaderGuessed = leading > 0 && hasHeader is null,
        };
    }

    private static byte DetectDelimiter(List<byte[]> rows)
    {
        // What splits most rows into two integers wins. That tells decimal commas from delimiting ones. Blanks cover tabs
        // too, but would split a heading of two words.
        byte[] candidates = rows.TrueForAll(row => IsIntegerPair(Sample.Split(row, Fields.Blanks)))
            ? [Fields.Blanks]
            : [.. "\t ;,|"u8];
        byte best = candidates.MaxBy(delimiter => rows.Count(row => IsIntegerPair(Sample.Split(row, delimiter))));
        int mostRows = ((2 * rows.Count) + 2) / 3;
        return 2 * rows.Count(row => IsIntegerPair(Sample.Split(row, best))) > rows.Count
            ? best
            : "\t;,| "u8.ToArray().MaxBy(delimiter => Math.Min(mostRows, rows.Count(row => SplitsIds(row, delimiter))));
    }

    /// <summary>Whether a delimiter gives a row two fields. The comma of '1 2 0,5' does not count.</summary>
    private static bool SplitsIds(byte[] row, byte delimiter) =>
        Sample.Split(row, delimiter) is [not "", not "", ..] or [_, not "", not "", ..]
        && !(
            delimiter == ','
            && Sample.Split(row, delimiter) is [var left, var right]
            && left.Split(' ') is [_, _, var last]
            && IsIntegerPair([last, right])
        );

    private static bool IsInteger(string cell) =>
        cell.AsSpan().TrimStart('-') is { IsEmpty: false } digits && !digits.ContainsAnyExceptInRange('0', '9');

    public static bool IsIntegerPair(string[] row) => row.Length >= 2 && IsInteger(row[0]) && IsInteger(row[1]);

    /// <summary>
    /// Whether the first rows are words above a table of integers, with no id in common with it or with one another.
    /// </summary>
    private static bool StandApart(List<string[]> rows, int count)
    {
        HashSet<string> ids = [.. rows.Skip(count).SelectMany(row => row.Take(2))];
        return 10 * rows.Skip(count).Count(IsIntegerPair) >= 9 * (rows.Count - count)
            && rows.Take(count).All(row => row.Take(2).Where(cell => cell != "").Distinct().All(ids.Add));
    }

    /// <summary>Whether a row has a word above the next row's number in the third column.</summary>
    private static bool HeadsNumbers(string[] row, string[] next) =>
        row is [_, _, [var letter, ..], ..]
        && char.IsAsciiLetter(letter)
        && row[2] is not ("NA" or "NaN" or "nan" or "null" or "inf")
        && next is [_, _, [var digit, ..], ..]
        && char.IsAsciiDigit(digit);

    private static string Simplify(string cell) => string.Concat(cell.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static int Find(string[] header, string[] words) =>
        Array.FindIndex(header, cell => words.Any(word => NodeWords.Any(noun => cell == word + noun || cell == noun + word)));

    /// <summary>The layout that a row gives if it names a source and a target column, else null.</summary>
    private TableLayout? WithColumnsOf(string[] row)
    {
        // Blank-separated words could as well be a sentence with 'from' and 'to' in it, so those must come first.
        string[] header = [.. row.Select(Simplify)];
        (int from, int to) = (Find(header, SourceWords), Find(header, TargetWords));
        return from < 0 || to < 0 || (Delimiter == Fields.Blanks && Math.Min(from, to) > 0 && !header.Contains("source"))
            ? null
            : this with
            {
                FromColumn = from,
                ToColumn = to,
                WeightColumn = Array.IndexOf(header, "weight") is >= 0 and int weight ? weight : Math.Max(from, to) + 1,
            };
    }

    /// <summary>
    /// Whether a row reads like 'node1, node2' and the next does not. It is a header unless those names come again.
    /// </summary>
    public static bool NamesTwoNodeColumns(string[] row, string[] next)
    {
        string[] header = [.. row.Take(2).Select(Simplify)];
        return header is ["u", "v"]
            || NodeWords
                .Skip(1)
                .Any(noun =>
                    (
                        (header.SequenceEqual([noun + "1", noun + "2"]) || header.SequenceEqual([noun + "a", noun + "b"]))
                        && !next.Take(1).Any(cell => Simplify(cell).StartsWith(noun, StringComparison.Ordinal))
                    )
                );
    }
}
