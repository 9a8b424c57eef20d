using System.Text;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>
/// Reads a square Matrix Market matrix as a graph, also with its banner or size line damaged as downloads have them.
/// </summary>
internal static class MatrixMarketReader
{
    private const long MaxIndex = 1L << 61;

    public static KnownFormat Format { get; } =
        new(GraphFormat.MatrixMarket, (input, token) => Read(input.Text, input.Options, token))
        {
            IsDeclared = input => IsBanner(input.Banner),
            Extensions = [".mtx"],
            Fits = Fits,
        };

    private static bool IsBanner(string comment) =>
        comment.TrimStart('%', ' ', '\t').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    /// <summary>A size line without a banner, and entries that agree with it.</summary>
    private static bool Fits(Evidence input) =>
        input.Head is [long n, long columns, long entries]
        && n == columns
        && !input.Opening.StartsWith('#')
        && input.Body.DistinctBy(row => row.Length).Count() <= 1
        && input.Body.TrueForAll(row => row is [>= 1, >= 1] or [>= 1, >= 1, _] && Math.Max(row[0], row[1]) <= n)
        && (!input.IsWhole || entries == input.Rows.Count - 1)
        && (
            input.IsUniform && input.Body.Count > 0
                ? throw input.Ambiguous("a matrix without its banner", GraphFormat.MatrixMarket)
                : true
        );

    private static SortedGraph Read(TextBuffer text, GraphReadOptions options, CancellationToken cancellationToken)
    {
        var rows = new RowReader(text);
        List<string> comments = rows.SkipComments();
        string[] banner = comments.Find(IsBanner)?.ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        if (banner.Contains("array") || banner.Contains("vector"))
        {
            throw new GraphFormatException(
                1,
                "only a Matrix Market 'matrix coordinate' file is a graph, and this is a dense array or a vector"
            );
        }

        (long Nodes, long Entries)? size = ReadSize(rows, comments, banner);
        long sizeLine = rows.Line;
        using var edges = new EdgeSpool(options, options.Weighted);
        var plain = new PlainRows(Fields.Blanks, 1, (ulong)(size?.Nodes ?? MaxIndex));
        using (var halves = new HalvedRows(rows, options))
        {
            do
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (!options.Weighted)
                {
                    halves.Read(plain, edges);
                }
            } while (!(edges.Count > size?.Entries) && TryReadEntry(rows, edges, size?.Nodes ?? MaxIndex, plain));
        }

        if (size is (_, long entries) && entries != edges.Count)
        {
            throw edges.Count < entries
                ? rows.Fault($"the file ends after {edges.Count} of {entries} entries")
                : new GraphFormatException(sizeLine, $"the size line says {entries} entries, but the file has more");
        }

        long nodeCount = size?.Nodes
            ?? (edges.Count > 0 ? edges.Greatest + 1 : throw rows.Fault("the matrix has no size line and no entries"));
        SortedGraph graph = NumberedNodes.Sort(edges, nodeCount, sizeLine, options, cancellationToken);
        if (size is null)
        {
            graph.Warn($"the matrix has no size line, so its largest index, {nodeCount}, is taken as the number of nodes");
        }

        if (plain.HasFurtherColumns)
        {
            graph.Warn("the matrix's values are ignored; GraphReadOptions.Weighted reads them as integer edge weights");
        }

        return graph;
    }

    private static (long Nodes, long Entries)? ReadSize(RowReader rows, List<string> comments, string[] banner)
    {
        byte[] line = rows.TryPeek(out ReadOnlySpan<byte> peeked) ? peeked.ToArray() : [];
        long[]? first = Sample.Numbers(line);

        // A commented size line is 'rows cols entries', or KONECT's 'entries rows cols'.
        (long Nodes, long Entries)? commented = Sample.Numbers(
            Encoding.UTF8.GetBytes(comments.LastOrDefault("").TrimStart('%'))
        ) switch
        {
            [long a, long b, long c] when a == b => (a, c),
            [long a, long b, long c] when b == c => (b, a),
            _ => null,
        };
        if (
            first is not [long rowCount, long columns, long entries]
            || (
                commented is not null
                && commented != (rowCount, entries)
                && !banner.Contains("pattern")
                && !IsSizeLine(rows, first)
                && Math.Max(rowCount, columns) <= commented.Value.Nodes
            )
        )
        {
            return commented is (long nodes, long count) ? (Math.Min(nodes, MaxIndex), count) : null;
        }

        rows.Consume(line);
        NumberedNodes.RequirePlausible(
            rowCount == columns
                ? rowCount
                : throw rows.Fault($"the matrix is {rowCount} x {columns}, and only a square one is a graph"),
            entries,
            rows.Line
        );
        return (Math.Min(rowCount, MaxIndex), entries);
    }

    /// <summary>
    /// Whether the first row is square, and the rows that can be seen after it keep to it. It then beats any comment.
    /// </summary>
    private static bool IsSizeLine(RowReader rows, long[] first)
    {
        List<(int Index, byte[] Text)> sample = Sample.Rows(rows.Text);
        bool isWhole = rows.Text.HasEnded && sample.Count < Sample.MaxRows;
        return first[0] == first[1]
            && (isWhole ? first[2] == sample.Count - 1 : first[2] >= sample.Count - 1)
            && sample
                .Skip(1)
                .All(row =>
                    Sample
                        .Split(row.Text, Fields.Blanks)
                        .Take(2)
                        .All(index => long.TryParse(index, out long value) && value <= first[0])
                );
    }

    private static bool TryReadEntry(RowReader rows, EdgeSpool edges, long nodeCount, PlainRows plain)
    {
        if (!rows.TryReadData(out ReadOnlySpan<byte> line))
        {
            return false;
        }

        var fields = new Fields(line, Fields.Blanks);
        (ulong row, ulong column) = (ParseIndex(fields.Next(), rows, nodeCount), ParseIndex(fields.Next(), rows, nodeCount));
        plain.HasFurtherColumns |= fields.HasMore && !edges.IsWeighted;
        edges.Add(row, column, edges.IsWeighted && row != column ? EdgeListReader.ParseWeight(fields.Next(), rows) : 1);
        return true;
    }

    private static ulong ParseIndex(ReadOnlySpan<byte> field, RowReader rows, long nodeCount) =>
        NumberedNodes.Parse(field, rows, nodeCount, "an entry needs a row and a column");
}
