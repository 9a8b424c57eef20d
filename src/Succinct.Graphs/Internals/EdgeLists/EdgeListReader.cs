using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;
using Succinct.Graphs.Internals.Tables;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Reads SNAP, KONECT, CSV and TSV edge lists, once their layout is known.</summary>
internal sealed class EdgeListReader : IDisposable
{
    private readonly RowReader _rows;
    private readonly GraphReadOptions _options;
    private readonly List<string> _warnings = [];
    private readonly KonectHeader? _konect;
    private readonly TableLayout _layout;
    private readonly PlainRows _plain;
    private readonly IdCollector _ids;
    private readonly EdgeEvents? _events;
    private (long Count, long FirstLine) _rowsWithoutEnd;

    private EdgeListReader(Evidence input)
    {
        _rows = new RowReader(input.Text);
        _options = input.Options;
        _konect = KonectHeader.Parse(input.Banner);
        _layout = TableLayout.Detect(_rows, _options, isKonect: _konect is not null);
        _plain = new PlainRows(_layout.Delimiter, 0, long.MaxValue);
        _ids = new IdCollector(_rows, _options, IsBipartite, _warnings) { ExpectsIntegers = _layout.HasIntegerIds };
        _ids.Edges.AddsWeights = _konect?.AddsWeights == true;
        _events = _konect?.IsDynamic == true ? new EdgeEvents(_options, _konect.Kind != "sym") : null;
    }

    public static KnownFormat Format { get; } =
        new(GraphFormat.EdgeList, Open)
        {
            IsDeclared = input =>
                KonectHeader.Parse(input.Banner) is not null && input.Extension is not (".graph" or ".metis" or ".mtx"),
            Extensions = [".csv", ".tsv", ".edges", ".edgelist", ".el", ".konect"],
        };

    private bool IsBipartite => _konect?.IsBipartite == true || _layout.IsBipartite;

    private static SortedGraph Open(Evidence input, CancellationToken cancellationToken)
    {
        using var reader = new EdgeListReader(input);
        return reader.Read(input.IsGuessed, cancellationToken);
    }

    /// <summary>Parses a weight, which has to be a positive whole number.</summary>
    public static long ParseWeight(ReadOnlySpan<byte> field, RowReader rows) =>
        Fields.TryParseWhole(field, out long weight) && weight is > 0 and <= GraphHeader.MaxTotal
            ? weight
            : throw rows.Fault(
                field.IsEmpty
                    ? "the edge has no weight"
                    : $"the weight {TextBuffer.Quote(field)} is not a whole number from 1 to 2^61"
            );

    public void Dispose()
    {
        _ids.Dispose();
        _events?.Dispose();
    }

    private SortedGraph Read(bool isGuessed, CancellationToken cancellationToken)
    {
        SkipLeadingLines();
        var first = new FirstRow(_layout, _layout.FirstLine, _ids, _warnings);
        ReadRows(cancellationToken);
        _ids.Finish(cancellationToken);

        if (_ids.Edges.Count == 0)
        {
            throw new GraphFormatException(
                Math.Max(1, _rows.Line),
                _rowsWithoutEnd.Count == 0
                    ? "the edge list is empty"
                    : "no row has both ends; GraphReadOptions.Columns names the columns that hold them"
            );
        }

        if (isGuessed && _plain.HasFurtherColumns)
        {
            first.RefuseIfMetisHeader(_rows.Line);
        }

        bool judgesFirstRow = _options.HasHeaderRow is null && _konect is null;
        if (judgesFirstRow)
        {
            first.RequireNoDoubtOfNames();
        }

        if (_events is not null)
        {
            _ids.Replace(_events.Replay(_ids.Edges, cancellationToken));
        }

        SortedGraph graph = _ids.Sort(skipsFirstEdge: judgesFirstRow && first.CountsTheRest(), cancellationToken);
        try
        {
            if (judgesFirstRow)
            {
                first.RequireNoDoubtOfNumbers(graph);
            }

            RequireAnEdge(graph);
            Describe(graph);
            return graph;
        }
        catch
        {
            graph.Dispose();
            throw;
        }
    }

    private void ReadRows(CancellationToken cancellationToken)
    {
        bool mayBePlain = _layout is { Ends: (0, 1, _), IsBracketed: false } && !_options.Weighted && _events is null;
        var plainNames = new PlainNames(_layout, _plain);
        using var halves = new HalvedRows(_rows, _options);
        do
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (mayBePlain && _ids.TakesPlainIntegers)
            {
                halves.Read(_plain, _ids.Edges);
            }
            else if (mayBePlain && _ids.PlainNames is NamedEdges named && _layout.Delimiter != Fields.Arrow)
            {
                halves.Read(plainNames, named);
            }
        } while (TryReadRow());
    }

    private void RequireAnEdge(SortedGraph graph)
    {
        if (graph.Header.EdgeCount == 0 && graph.Dropped.Loops > 0)
        {
            throw new GraphFormatException(
                _layout.FirstLine,
                $"columns {_layout.Ends.From + 1} and {_layout.Ends.To + 1} are equal in every row, which leaves nothing but "
                    + "loops; GraphReadOptions.Columns names the columns that hold the ends"
            );
        }
    }

    private void Describe(SortedGraph graph)
    {
        Note(IsBipartite, "the list is bipartite, so the ids of its two columns are told apart as L1, L2, ... and R1, R2, ...");
        Note(
            _plain.HasFurtherColumns && _events is null,
            "further columns are ignored; GraphReadOptions.Weighted reads integer edge weights"
        );
        Note(
            _rowsWithoutEnd.Count > 0,
            $"skipped {_rowsWithoutEnd.Count} rows that lack an end, the first on line {_rowsWithoutEnd.FirstLine}; "
                + "a name such as NA needs quotes"
        );
        _warnings.ForEach(graph.Warn);
        graph.Columns = _layout.ColumnNames(_options.Weighted);
    }

    private void Note(bool applies, string warning) => _warnings.AddRange(applies ? [warning] : []);

    private void SkipLeadingLines()
    {
        while (_rows.Line < _layout.LeadingLines && _rows.TryPeek(out ReadOnlySpan<byte> line))
        {
            _rows.Consume(line);
            Note(
                _layout.IsHeaderGuessed && _rows.Line == _layout.LeadingLines,
                $"took the rows up to line {_rows.Line}, {TextBuffer.Quote(line)}, as a header; "
                    + "GraphReadOptions.HasHeaderRow = false reads them as edges"
            );
        }
    }

    private bool TryReadRow()
    {
        if (!_rows.TryPeek(out ReadOnlySpan<byte> row))
        {
            return false;
        }

        if (_layout.Comments.IsComment(row, _ids.HasNames, _rows.Line + 1) || _layout.RepeatsHeader(row))
        {
            _rows.Consume(row);
            return true;
        }

        int breaks = row.Contains((byte)'"') ? ExtendOverQuotedBreaks(ref row) : 0;
        _rows.Consume(row);
        AddEdge(row);
        _rows.Line += breaks;
        return true;
    }

    private int ExtendOverQuotedBreaks(ref ReadOnlySpan<byte> row)
    {
        const int MaxBreaks = 1000;
        for (int breaks = 0; ; breaks++)
        {
            Fields fields = _layout.FieldsOf(row);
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

    private void AddEdge(ReadOnlySpan<byte> row)
    {
        ReadOnlySpan<byte> from = default,
            to = default,
            weight = default,
            time = default;
        (bool hasOthers, bool lacksEnd) = (false, false);
        Ends ends = _layout.Ends;
        Fields fields = _layout.FieldsOf(row);
        int count = 0;
        for (; fields.HasMore; count++)
        {
            ReadOnlySpan<byte> field = fields.Next();
            from = count == ends.From ? field : from;
            to = count == ends.To ? field : to;
            weight = count == ends.Weight ? field : weight;
            time = count == ends.Weight + 1 ? field : time;
            bool isEnd = count == ends.From || count == ends.To;
            lacksEnd |= isEnd && _layout.IsMissing(field, fields.WasQuoted);
            hasOthers |= !isEnd && !field.IsEmpty;
            if (isEnd || (count == 0 && field is [> (byte)'9', ..]))
            {
                _layout.RequireNoStray(field, _rows);
            }
        }

        if (_layout.RepeatsHeader(from, to))
        {
            return;
        }

        if (!from.IsEmpty && !to.IsEmpty && !lacksEnd)
        {
            _layout.RequireSameShape(count, _ids.HasNames, _rows);
            _plain.HasFurtherColumns |= hasOthers && !_options.Weighted;
            _events?.Add(weight, time, _rows);
            _ids.Add(from, to, _options.Weighted ? WeightOf(weight) : 1);
        }
        else if (!from.IsEmpty || !to.IsEmpty || hasOthers)
        {
            // A row that ends before its second end was cut off, or has another delimiter.
            if (count + (fields.EndedWithDelimiter ? 1 : 0) <= Math.Max(ends.From, ends.To) && !lacksEnd)
            {
                throw _rows.Fault(
                    $"an edge needs two ids, separated by {Delimiters.Describe(_layout.Delimiter)}, "
                        + $"but the row is {TextBuffer.Quote(row)}"
                );
            }

            _rowsWithoutEnd = (_rowsWithoutEnd.Count + 1, _rowsWithoutEnd.Count == 0 ? _rows.Line : _rowsWithoutEnd.FirstLine);
        }
    }

    private long WeightOf(ReadOnlySpan<byte> field)
    {
        // networkx writes its attributes as {'weight': 3, ...}.
        if (field is [(byte)'{', ..] && field.IndexOf("'weight': "u8) is >= 0 and int key)
        {
            field = field[(key + "'weight': "u8.Length)..];
            field = field[..Math.Max(0, field.IndexOfAny(",}"u8))];
        }

        bool mayLackIt = _konect?.Weights == "positive" || (_layout.StartsWithShortRow && _ids.Edges.Count == 0);
        return _events is not null || (field.IsEmpty && mayLackIt) ? 1 : ParseWeight(field, _rows);
    }
}
