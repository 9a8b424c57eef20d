namespace Succinct.Graphs.Internals.Tables;

/// <summary>The first rows of a table, split into cells, and where its titles and its header end.</summary>
internal sealed class TableSample
{
    /// <summary>A header is looked for among this many rows.</summary>
    private const int MaxLeadingRows = 12;

    private readonly List<string[]> _rows;

    /// <param name="rows">The rows that are not empty.</param>
    /// <param name="options">What the user said of the header and the columns.</param>
    /// <param name="hasBlanks">Whether blanks separate the cells, so that a sentence may pass for a header.</param>
    public TableSample(List<string[]> rows, GraphReadOptions options, bool hasBlanks)
    {
        _rows = rows;
        int named = options.HasHeaderRow == false ? -1 : FindNamedHeader(options.Columns, hasBlanks);
        LeadingCount =
            named >= 0 ? named + 1
            : options.HasHeaderRow == false ? 0
            : CountLeading(options.HasHeaderRow == true, options.Columns);
        IsHeaderGuessed = LeadingCount > 0 && named < 0 && options.HasHeaderRow is null;
        string[]? header =
            LeadingCount > 0 && (named >= 0 || FilledCount(rows[LeadingCount - 1]) >= 2) ? rows[LeadingCount - 1] : null;
        HeaderIndex = LeadingCount - 1;
        if (header is not null && IsSecondHeading(rows.Skip(LeadingCount).Where(row => !Repeats(row, header)).ToList(), header))
        {
            LeadingCount++;
        }

        Body = [.. rows.Skip(LeadingCount).Where(row => header is null || !Repeats(row, header))];
        Width = Body.GroupBy(row => row.Length).MaxBy(same => same.Count())?.Key ?? header?.Length ?? 2;
        Columns = [.. Enumerable.Range(0, Math.Max(2, Width)).Select(column => new ColumnProfile(Body, column))];

        // R leaves the column of its row names out of the header. Blanks may also split a heading, and then none lines up.
        HasRowNames =
            header?.Length == Width - 1
            && Width > 2
            && Columns[0].DistinctCount == Body.Count
            && (
                Columns[0].IsCounter
                || Columns[0].IsApartFrom(Columns[1]) && !Columns[1].IsApartFrom(Columns[2])
                || Body.Count < 5 && Columns[0].Least == 1 && Columns[0].Greatest == Body.Count
            );
        Header = HasRowNames ? ["", .. header!] : header;
        LinesUp = Header is not null && (!hasBlanks || Header.Length == Width);
    }

    /// <summary>The rows that are titles or the header.</summary>
    public int LeadingCount { get; }

    /// <summary>Whether those were told by their looks alone, which the user should hear of.</summary>
    public bool IsHeaderGuessed { get; }

    public string[]? Header { get; }

    public int HeaderIndex { get; }

    /// <summary>Whether each heading stands above its column.</summary>
    public bool LinesUp { get; }

    public bool HasRowNames { get; }

    public List<string[]> Body { get; }

    /// <summary>The number of cells in most rows.</summary>
    public int Width { get; }

    public ColumnProfile[] Columns { get; }

    private static bool Repeats(string[] row, string[] header) =>
        row.Length > 1
        && row.Zip(header)
            .Take(Cells.KindOf(header[0]) == CellKind.Name ? 2 : 3)
            .All(pair => pair.First.Trim().Equals(pair.Second.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the row under the header has units or more headings: no number, above two columns of integers.</summary>
    private bool IsSecondHeading(List<string[]> body, string[] header) =>
        body.Count > 3
        && body[0] == _rows[LeadingCount]
        && !body[0].Any(cell => Cells.KindOf(cell) == CellKind.Integer)
        && body.Skip(1).All(IsData)
        && Enumerable.Range(0, header.Length).All(column => new ColumnProfile(body.Skip(1), column).Kind != CellKind.Name);

    private static int FilledCount(string[] row) => row.Count(cell => cell != "");

    private static bool IsData(string[] row) => row.Count(cell => Cells.KindOf(cell) == CellKind.Integer) >= 2;

    private int FindNamedHeader(IReadOnlyList<string>? wanted, bool hasBlanks)
    {
        List<string[]> candidates = [.. _rows.Take(MaxLeadingRows)];
        return wanted is not null && !EndFinder.ArePositions(wanted)
            ? candidates.FindIndex(row => wanted.All(name => EndFinder.IndexOf(row, name) >= 0))
            : candidates
                .TakeWhile(row => !IsData(row))
                .ToList()
                .FindIndex(row => Headings.NamedPairs(row).Any(pair => IsHeading(row, pair.From, pair.To)));

        // Words between blanks could be a sentence with 'from' and 'to' in it, and those in other rows are names.
        bool IsHeading(string[] row, int from, int to) =>
            (!hasBlanks || Math.Min(from, to) == 0 || row.Length == _rows[^1].Length || row.Contains("source"))
            && !_rows.Exists(other =>
                !Repeats(other, row)
                && other.Length > Math.Max(from, to)
                && (other[from] == row[from] || other[to] == row[to] || other[from] == row[to] || other[to] == row[from])
            );
    }

    private int CountLeading(bool hasHeader, IReadOnlyList<string>? wanted)
    {
        int most = Math.Min(_rows.Count, MaxLeadingRows);
        int titles =
            _rows
                .TakeWhile(row =>
                    FilledCount(row) < 2 && !(row.Length > 1 && row.Any(cell => Cells.KindOf(cell) == CellKind.Integer))
                )
                .Count()
                is int count
            && count < most
                ? count
                : 0;
        int[] ends =
            wanted is not null && EndFinder.ArePositions(wanted)
                ? [.. wanted.Take(2).Select(position => int.Parse(position, null) - 1)]
                : [0, 1];
        List<string[]> pairs = [.. _rows.Select(row => ends.Select(column => row.ElementAtOrDefault(column) ?? "").ToArray())];
        int integers = pairs.FindIndex(pair =>
            pair.All(cell => Cells.KindOf(cell) <= CellKind.Integer)
            && pair.Any(cell => Cells.KindOf(cell) == CellKind.Integer)
            && (pair[0] != "" || !IsIndexHeader(_rows[pairs.IndexOf(pair)]))
            && _rows[pairs.IndexOf(pair)].Length > 1
        );
        int leading =
            integers > 0 && integers < most && StandApart(pairs, integers) ? integers
            : _rows.Count > titles
            && (
                hasHeader
                || LooksLikeHeader(_rows[titles], [.. _rows.Skip(titles + 1).Where(row => !Repeats(row, _rows[titles]))])
            )
                ? titles + 1
            : titles;
        return Math.Min(_rows.Count, Math.Max(leading, hasHeader ? 1 : 0));
    }

    private static bool IsIndexHeader(string[] row) => row is ["", not "", not "", ..];

    /// <summary>
    /// Whether the first rows are words above a table of integers, with no id in common with it or with one another.
    /// </summary>
    private bool StandApart(List<string[]> pairs, int count)
    {
        List<string[]> rest = [.. pairs.Skip(count).Where(pair => !Repeats(pair, pairs[count - 1]))];
        HashSet<string> ids = [.. rest.SelectMany(pair => pair)];
        return 10 * rest.Count(pair => pair.All(cell => Cells.KindOf(cell) <= CellKind.Integer)) >= 9 * rest.Count
            && (
                IsIndexHeader(_rows[count - 1])
                || pairs.Take(count).All(pair => pair.Where(cell => cell != "").Distinct().All(ids.Add))
            );
    }

    private static bool LooksLikeHeader(string[] row, string[][] rest)
    {
        ColumnProfile[] columns = [.. Enumerable.Range(0, row.Length + 1).Select(column => new ColumnProfile(rest, column))];
        bool recurs = row.Take(3)
            .Any(cell => Cells.KindOf(cell) == CellKind.Name && columns.Take(3).Any(column => column.Has(cell)));
        return (IsIndexHeader(row) && columns[0].DistinctCount == rest.Length)
            || (
                !recurs
                && row.Where(
                        (cell, column) =>
                            Cells.KindOf(cell) == CellKind.Name
                            && cell != "inf"
                            && char.IsAsciiLetter(cell[0])
                            && columns[column].Kind is CellKind.Integer or CellKind.Decimal or CellKind.Date
                            && (column > 1 || rest.Length > 2 || Headings.IsMeasure(cell))
                    )
                    .Any()
            )
            || (!recurs && rest.All(other => other.Length == row.Length + 1) && columns[0].IsCounter && !IsData(row))
            || (
                !recurs
                && Headings.TwinPair(row, isHeader: false) is (int from, _)
                && !columns[from]
                    .Values.Any(value =>
                        Cells.ShapeOf(value) == Cells.ShapeOf(row[from]) && value[0] == row[from][0] && row[from].Length > 1
                    )
            );
    }
}
