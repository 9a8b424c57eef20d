using System.Text;
using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>How an edge list is laid out, as told from its first rows. docs/file-formats.md gives the rules.</summary>
internal sealed class TableLayout
{
    private readonly TableSample _table;
    private readonly byte[]? _headerRow;

    /// <summary>Whether NA is a name, as it is among the codes of countries.</summary>
    private readonly bool _hasCodes;

    private readonly bool _isGuessed;

    private TableLayout(List<(long Line, byte[] Text)> lines, bool isWhole, GraphReadOptions options, bool isKonect)
    {
        Comments = CommentRule.Detect([.. lines.Select(line => line.Text)], isKonect ? true : options.HasComments);
        List<(long Line, byte[] Text)> rows = [.. lines.Where(line => !Comments.IsComment(line.Text))];
        long firstLine = rows.Count > 0 ? rows[0].Line : 1;
        IsBracketed = rows.Count > 0 && rows.TrueForAll(row => Fields.TryUnwrap(row.Text, out _));
        Delimiter = Delimiters.Of(options)
            ?? (IsBracketed ? (byte)',' : Delimiters.Detect([.. rows.Select(row => row.Text)], firstLine));
        rows.RemoveAll(row => Split(row.Text).All(cell => cell == ""));

        _table = new TableSample([.. rows.Select(row => Split(row.Text))], options, Delimiter == Fields.Blanks);
        LeadingLines = _table.LeadingCount > 0 ? rows[_table.LeadingCount - 1].Line : firstLine - 1;
        FirstLine = _table.LeadingCount < rows.Count ? rows[_table.LeadingCount].Line : firstLine;
        _headerRow = Header is null ? null : Trim(rows[_table.HeaderIndex].Text).ToArray();
        if (options.Columns is null && !isKonect)
        {
            OtherTables.Refuse(_table, isWhole, Delimiter == Fields.Blanks, FirstLine);
        }

        var finder = new EndFinder(_table, FirstLine);
        Ends =
            options.Columns is not null ? finder.Given(options.Columns)
            : isKonect ? new Ends(0, 1, 2)
            : finder.Find();

        ColumnProfile[] ends = [new(_table.Body, Ends.From), new(_table.Body, Ends.To)];
        HasIntegerIds =
            ends.All(column => column.Kind <= CellKind.Integer)
            || (Ends is (0, 1, _) && _table.Body.Take(2).Any(Cells.IsIntegerPair));
        _hasCodes = ends.Any(column =>
            column.Count > 0 && column.Values.All(value => value is [>= 'A' and <= 'Z', >= 'A' and <= 'Z'])
        );
        _isGuessed = options.Columns is null;
        IsStrict = Delimiter == Fields.Blanks && options.Columns is null && _table.Body.TrueForAll(row => row.Length == 2);

        // CSV has no comments, so under a header a name may start like one.
        bool? marksStartNames = Comments.MarksStartNames
            ?? (Header is not null && !HasIntegerIds && Delimiter != Fields.Blanks ? true : null);
        Comments = new CommentRule(marksStartNames, Delimiter, _table.Width);
    }

    public byte Delimiter { get; }

    /// <summary>Whether each row is a printed tuple.</summary>
    public bool IsBracketed { get; }

    public CommentRule Comments { get; }

    public Ends Ends { get; }

    /// <summary>The last line to skip, as a comment, a title or the header.</summary>
    public long LeadingLines { get; }

    /// <summary>The line of the first edge.</summary>
    public long FirstLine { get; }

    public string[]? Header => _table.Header;

    /// <inheritdoc cref="TableSample.IsHeaderGuessed"/>
    public bool IsHeaderGuessed => _table.IsHeaderGuessed;

    public bool HasIntegerIds { get; }

    /// <summary>Whether the header says that the same id is another node in each of the two ends.</summary>
    public bool IsBipartite => Headings.Neo4jEnds([HeaderEnds.From, HeaderEnds.To])?.HaveOwnIds == true;

    /// <summary>Whether every row must have as many fields as the first ones, since a blank in a name would shift them.</summary>
    public bool IsStrict { get; }

    public (string From, string To) HeaderEnds => EndsOf(Header);

    public (string From, string To) FirstEnds => EndsOf(_table.Body.FirstOrDefault());

    /// <summary>Whether the first row has only two fields, where the others have more.</summary>
    public bool StartsWithShortRow => _table.Body is [{ Length: 2 }, _, ..] && _table.Width > 2;

    /// <summary>Whether the first row's ends are words of headers, or are spelt unlike all names after them.</summary>
    public bool FirstRowLooksApart
    {
        get
        {
            string[] first = [FirstEnds.From, FirstEnds.To];
            string[] others =
            [
                .. _table.Body.Select(EndsOf).Where(ends => ends != FirstEnds).SelectMany(ends => new[] { ends.From, ends.To }),
            ];
            return first.Any(Headings.IsTypical)
                || (others.Length >= 8 && !first.Select(Cells.ShapeOf).Intersect(others.Select(Cells.ShapeOf)).Any());
        }
    }

    /// <summary>Consumes any long preamble of comments, and nothing else.</summary>
    /// <exception cref="GraphFormatException">The layout is in doubt, or is not that of an edge list.</exception>
    public static TableLayout Detect(RowReader rows, GraphReadOptions options, bool isKonect)
    {
        while (rows.TryPeek(out ReadOnlySpan<byte> line) && (line.Trim(" \t"u8).IsEmpty || new CommentRule(true).IsComment(line)))
        {
            rows.Consume(line);
        }

        List<(int Index, byte[] Text)> sample = Sample.Lines(rows.Text, keepsComments: true);
        return new TableLayout(
            [.. sample.Select(line => (rows.Line + line.Index + 1, line.Text))],
            rows.Text.HasEnded && sample.Count < Sample.MaxRows,
            options,
            isKonect
        );
    }

    public Fields FieldsOf(ReadOnlySpan<byte> row) =>
        IsBracketed && Fields.TryUnwrap(row, out ReadOnlySpan<byte> inside)
            ? new Fields(inside, Delimiter, takesApostrophes: true)
            : new Fields(row, Delimiter);

    /// <summary>Part files that were joined each bring the header.</summary>
    public bool RepeatsHeader(ReadOnlySpan<byte> row) => _headerRow is not null && Trim(row).SequenceEqual(_headerRow);

    /// <summary>The same, by the two ends, however they are padded or capitalised.</summary>
    public bool RepeatsHeader(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to) =>
        Header is not null
        && HeaderEnds is ([> '9', ..] first, var second)
        && Ascii.EqualsIgnoreCase(from.Trim((byte)' '), first.AsSpan().Trim())
        && Ascii.EqualsIgnoreCase(to.Trim((byte)' '), second.AsSpan().Trim());

    /// <summary>A quick test of a row's first field, which every row that repeats the header passes.</summary>
    public bool MayRepeatHeader(ReadOnlySpan<byte> from) =>
        Header is [var first, ..] && Ascii.EqualsIgnoreCase(from, first.AsSpan().Trim());

    /// <summary>Among integers, refuses what would turn all ids into names although it is none.</summary>
    public void RequireNoStray(ReadOnlySpan<byte> cell, RowReader rows)
    {
        if (HasIntegerIds && _isGuessed && Cells.IsStray(cell))
        {
            throw rows.Fault(
                $"{TextBuffer.Quote(cell)} is a total or a formatted number, among plain integers. Mend the row, "
                    + "or give GraphReadOptions.Columns to read it as it is"
            );
        }
    }

    public bool IsMissing(ReadOnlySpan<byte> end, bool wasQuoted) =>
        Cells.IsSpreadsheetError(end) || (Cells.IsGap(end, HasIntegerIds) && (HasIntegerIds || !(wasQuoted || _hasCodes)));

    public void RequireSameShape(int fieldCount, bool hasNames, RowReader rows)
    {
        if (IsStrict && hasNames && fieldCount > 2)
        {
            throw rows.Fault(
                "the row has more fields than the first ones. Put a name with blanks in quotes, "
                    + "or give GraphReadOptions.Columns = [\"1\", \"2\"] to ignore the rest"
            );
        }
    }

    /// <summary>
    /// The columns that are read, by their headings, or by their numbers from 1 where those do not tell them apart.
    /// </summary>
    public string[] ColumnNames(bool isWeighted)
    {
        int[] columns = isWeighted ? [Ends.From, Ends.To, Ends.Weight] : [Ends.From, Ends.To];
        string[] headings = [.. columns.Select(column => _table.LinesUp ? Header!.ElementAtOrDefault(column) ?? "" : "")];
        return headings.Distinct().Count() == headings.Length && headings.All(heading => Cells.KindOf(heading) == CellKind.Name)
            ? [.. headings.Select(heading => Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(heading)))]
            : [.. columns.Select(column => $"{column + 1}")];
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> row) => (row.StartsWith("\uFEFF"u8) ? row[3..] : row).Trim(" \t"u8);

    private string[] Split(byte[] row) => Sample.Split(FieldsOf(row.AsSpan().TrimEnd(" "u8)));

    private (string From, string To) EndsOf(string[]? row) =>
        (row?.ElementAtOrDefault(Ends.From) ?? "", row?.ElementAtOrDefault(Ends.To) ?? "");
}
