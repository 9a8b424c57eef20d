using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Reads SNAP, KONECT, CSV and TSV edge lists.</summary>
internal sealed class EdgeListReader
{
    private readonly RowReader _rows;
    private readonly GraphReadOptions _options;
    private readonly List<string> _warnings = [];
    private readonly List<string> _comments;
    private readonly TableLayout _layout;
    private readonly PlainRows _plain;
    private long _doubtfulComment;

    private EdgeListReader(TextBuffer text, GraphReadOptions options)
    {
        (_rows, _options) = (new RowReader(text), options);
        _comments = _rows.SkipComments();
        _layout = TableLayout.Detect(Sample.Rows(text), options.HasHeaderRow);
        _plain = new PlainRows(_layout.Delimiter, 0, long.MaxValue);
    }

    public static NodeStream Read(TextBuffer text, GraphReadOptions options, bool isGuessed, CancellationToken token) =>
        new EdgeListReader(text, options).Read(isGuessed, token);

    /// <summary>The kind that a KONECT file's first comment names, or null.</summary>
    public static string? KonectKind(string comment) =>
        comment.Split([' ', '\t', '%'], StringSplitOptions.RemoveEmptyEntries) is [("sym" or "asym" or "bip") and var kind, ..]
            ? kind
            : null;

    /// <summary>Parses a weight, which has to be a positive whole number.</summary>
    public static long ParseWeight(ReadOnlySpan<byte> field, RowReader rows) =>
        Fields.TryParseWhole(field, out long weight) && weight is > 0 and <= GraphHeader.MaxTotal
            ? weight
            : throw rows.Fault(
                field.IsEmpty
                    ? "the edge has no weight"
                    : $"the weight {TextBuffer.Quote(field)} is not a whole number from 1 to 2^61"
            );

    private SortedGraph Read(bool isGuessed, CancellationToken cancellationToken)
    {
        bool isBipartite = _comments.Count > 0 && KonectKind(_comments[0]) == "bip";
        SkipLeadingLines();
        long firstLine = _rows.Line + 1;
        List<string[]> firstRows = [.. Sample.Rows(_rows.Text).Take(2).Select(row => Sample.Split(row.Text, _layout.Delimiter))];
        using var ids = new IdCollector(_rows, _options, isBipartite, _warnings)
        {
            ExpectsIntegers = firstRows.Exists(TableLayout.IsIntegerPair),
        };
        bool mayBePlain = _layout is { FromColumn: 0, ToColumn: 1 } && !_options.Weighted;
        do
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (mayBePlain && ids.TakesPlainIntegers)
            {
                _plain.Read(_rows, ids.Edges);
            }
        } while (TryReadRow(ids));

        if (ids.Edges.Count == 0)
        {
            throw new GraphFormatException(Math.Max(1, _rows.Line), "the edge list is empty");
        }

        if (isGuessed && firstRows is [[_, _, ..] first, ..] && FitsMetisAfterAll(first, firstLine, ids))
        {
            throw FormatDetector.Ambiguous(firstLine, "a METIS graph", "metis");
        }

        SortedGraph graph = ids.Sort(skipsFirstEdge: WasHeader(firstRows, ids), cancellationToken);
        Note(isBipartite, "the list is bipartite, so the ids of its two columns are told apart as L1, L2, ... and R1, R2, ...");
        Note(_plain.HasFurtherColumns, "further columns are ignored; --weighted reads integer edge weights");
        Note(
            _doubtfulComment > 0,
            $"line {_doubtfulComment} and its like are taken as comments; put a name that starts with #, % or // in quotes"
        );
        _warnings.ForEach(graph.Warn);
        return graph;
    }

    /// <summary>A METIS file whose first lines are all alike passes for an edge list, until its header counts its lines.</summary>
    private bool FitsMetisAfterAll(string[] first, long firstLine, IdCollector ids) =>
        ids is { HasNames: false, Edges.Count: > Sample.MaxRows }
        && _plain.HasFurtherColumns
        && long.TryParse(first[0], out long n)
        && long.TryParse(first[1], out long m)
        && (n == ids.Edges.Count - 1 || n == _rows.Line - firstLine)
        && ids.Edges.Greatest == Math.Max(n, m);

    private void Note(bool applies, string warning) => _warnings.AddRange(applies ? [warning] : []);

    private void SkipLeadingLines()
    {
        for (int left = _layout.LeadingLines; left > 0 && _rows.TryPeek(out ReadOnlySpan<byte> line); left--)
        {
            Note(
                _layout.IsHeaderGuessed && left == 1,
                $"took the rows up to line {_rows.Line + 1}, {TextBuffer.Quote(line)}, as a header; --header no reads them as edges"
            );
            _rows.Consume(line);
        }
    }

    /// <summary>Whether the first row, which only the whole file could tell about, is a header after all.</summary>
    private bool WasHeader(List<string[]> firstRows, IdCollector ids)
    {
        if (_options.HasHeaderRow is not null || firstRows is not [[var from, var to, ..] first, var second])
        {
            return false;
        }

        if (!ids.HasNames)
        {
            Note(
                long.TryParse(from, out long n)
                    && long.TryParse(to, out long m)
                    && m == ids.Edges.Count - 1
                    && ids.Edges.Greatest == Math.Max(n, m)
                    && m > 3,
                $"the first row, '{from} {to}', is read as an edge, but may count the nodes and edges; --header yes skips it"
            );
            return false;
        }

        bool standsAlone = !ids.FirstNamesRecur && (_layout.LeadingLines == 0 || _layout.IsHeaderGuessed);
        bool isHeader = standsAlone && TableLayout.NamesTwoNodeColumns(first, second);
        Note(
            standsAlone,
            isHeader
                ? $"took the first row, '{from}' and '{to}', as a header; --header no reads it as an edge"
                : $"the first row is read as an edge, though '{from}' and '{to}' never come again; --header yes skips it"
        );
        return isHeader;
    }

    private bool TryReadRow(IdCollector ids)
    {
        if (!_rows.TryPeek(out ReadOnlySpan<byte> row))
        {
            return false;
        }

        ReadOnlySpan<byte> content = row.TrimStart(" \t"u8);
        if (RowReader.IsComment(content))
        {
            _rows.Consume(row);
            _doubtfulComment =
                _doubtfulComment == 0 && ids.HasNames && content is [_, > (byte)' ', ..] ? _rows.Line : _doubtfulComment;
            return true;
        }

        int breaks = row.Contains((byte)'"') ? ExtendOverQuotedBreaks(ref row) : 0;
        _rows.Consume(row);
        AddEdge(row, ids);
        _rows.Line += breaks;
        return true;
    }

    private int ExtendOverQuotedBreaks(ref ReadOnlySpan<byte> row)
    {
        const int MaxBreaks = 1000;
        for (int breaks = 0; ; breaks++)
        {
            var fields = new Fields(row, _layout.Delimiter);
            while (fields.HasMore && !fields.HasOpenQuote)
            {
                fields.Next();
            }

            if (!fields.HasOpenQuote)
            {
                return breaks;
            }

            if (breaks == MaxBreaks || row.Length > 1 << 20 || !_rows.TryPeek(out row, row.Length + 1))
            {
                throw new GraphFormatException(_rows.Line + 1, "a quote is opened and not closed");
            }
        }
    }

    private void AddEdge(ReadOnlySpan<byte> row, IdCollector ids)
    {
        ReadOnlySpan<byte> from = default,
            to = default,
            weight = default;
        bool hasOthers = false;
        var fields = new Fields(row, _layout.Delimiter);
        for (int column = 0; fields.HasMore; column++)
        {
            ReadOnlySpan<byte> field = fields.Next();
            from = column == _layout.FromColumn ? field : from;
            to = column == _layout.ToColumn ? field : to;
            weight = column == _layout.WeightColumn ? field : weight;
            hasOthers |= !field.IsEmpty && column != _layout.FromColumn && column != _layout.ToColumn;
        }

        if (!from.IsEmpty && !to.IsEmpty)
        {
            _plain.HasFurtherColumns |= hasOthers && !_options.Weighted;
            ids.Add(from, to, _options.Weighted ? ParseWeight(weight, _rows) : 1);
        }
        else if (!from.IsEmpty || !to.IsEmpty || hasOthers)
        {
            string delimiter = _layout.Delimiter switch
            {
                Fields.Blanks => "blanks",
                (byte)'\t' => "a tab",
                byte other => $"'{(char)other}'",
            };
            throw _rows.Fault($"an edge needs two ids, separated by {delimiter}, but the row is {TextBuffer.Quote(row)}");
        }
    }
}
