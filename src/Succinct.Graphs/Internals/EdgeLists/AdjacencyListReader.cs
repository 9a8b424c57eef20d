using System.Buffers;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;
using Succinct.Graphs.Internals.Tables;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>Reads adjacency lists: a node, perhaps a colon, then its neighbours. An edge may stand at one end or both.</summary>
internal static class AdjacencyListReader
{
    private static readonly SearchValues<byte> NotInNodes = SearchValues.Create(" \t,;|\"{"u8);

    public static KnownFormat Format { get; } =
        new(GraphFormat.AdjacencyList, Read)
        {
            IsDeclared = input => input.Rows.Count > 0 && input.Rows.TrueForAll(row => HasColon(row.Text)),
            Extensions = [".adjlist", ".adj"],
            Fits = Fits,
        };

    /// <summary>Whether a row starts with a word and a colon that is no part of a name or a time.</summary>
    private static bool HasColon(ReadOnlySpan<byte> row)
    {
        int colon = row.IndexOf((byte)':');
        ReadOnlySpan<byte> node = row[..Math.Max(0, colon)].Trim(" \t"u8);
        return !node.IsEmpty
            && !node.ContainsAny(NotInNodes)
            && (
                row[(colon + 1)..] is [] or [(byte)' ' or (byte)'\t' or (byte)'[', ..]
                || (
                    !node.ContainsAnyExceptInRange((byte)'0', (byte)'9')
                    && row.Count((byte)':') == 1
                    && row[colon + 1] != '0'
                    && !row.ContainsAnyExceptInRange((byte)'\t', (byte)':')
                )
            );
    }

    /// <summary>Rows of unequal length that each start with another node, and go on with the like of those.</summary>
    private static bool Fits(Evidence input)
    {
        string[][] rows = [.. input.Rows.Select(row => Sample.Split(row.Text, Fields.Blanks))];
        if (rows.Length < 3 || rows.Any(row => row.Length == 0))
        {
            return false;
        }

        HashSet<string> nodes = [.. rows.Select(row => row[0])];
        string[] further = [.. rows.SelectMany(row => row.Skip(2))];
        int lengths = rows.Skip(1).DistinctBy(row => row.Length).Count();
        bool areNumbers = input.NumberRows.Count == rows.Length;
        bool mayBeMetis =
            areNumbers
            && input.Head is [long n, long m, ..] and { Length: <= 4 }
            && !input.Opening.StartsWith('#')
            && n >= input.Body.Count
            && input.Body.TrueForAll(row => row.Max() <= Math.Max(n, m));
        bool recur = 2 * further.Count(nodes.Contains) > further.Length;
        if (nodes.Count < rows.Length || lengths < 2 || further.Length == 0 || mayBeMetis || !(areNumbers || recur))
        {
            return false;
        }

        return lengths > 2
            || (recur && rows.Skip(1).Any(row => row.Length == 1))
            || (recur ? throw input.Ambiguous("an adjacency list", GraphFormat.AdjacencyList) : false);
    }

    private static SortedGraph Read(Evidence input, CancellationToken cancellationToken)
    {
        var rows = new RowReader(input.Text);
        if (input.Options.Weighted)
        {
            throw new GraphFormatException(0, "an adjacency list has no weights for GraphReadOptions.Weighted to read");
        }

        bool hasColons = input.Rows.Count > 0 && HasColon(input.Rows[0].Text);
        byte delimiter = Delimiters.Of(input.Options) ?? DelimiterOf(input.Rows.Select(row => row.Text));
        List<string> warnings = [];
        using var ids = new IdCollector(rows, input.Options, isBipartite: false, warnings);
        while (rows.TryReadData(out ReadOnlySpan<byte> line))
        {
            cancellationToken.ThrowIfCancellationRequested();
            int colon = hasColons ? line.IndexOf((byte)':') : -1;
            var fields = new Fields(colon < 0 ? line : line[(colon + 1)..].Trim(" \t[]"u8), delimiter);
            ReadOnlySpan<byte> node = colon < 0 ? fields.Next() : line[..colon].TrimEnd(" \t"u8);
            ids.AddNode(
                !node.IsEmpty && (colon >= 0 || !hasColons)
                    ? node
                    : throw rows.Fault($"the row {TextBuffer.Quote(line)} does not start with a node as the others do")
            );
            while (fields.HasMore && fields.Next() is var neighbor && !(neighbor is [(byte)'#'] && !fields.WasQuoted))
            {
                if (neighbor is [(byte)'{', ..])
                {
                    throw rows.Fault(
                        "this is a multiline adjacency list, which is not read. Write it with networkx.write_adjlist"
                    );
                }

                if (!neighbor.IsEmpty)
                {
                    ids.Add(node, neighbor, 1);
                }
            }
        }

        SortedGraph graph =
            ids.Edges.Count > 0
                ? ids.Sort(skipsFirstEdge: false, cancellationToken)
                : throw rows.Fault("the adjacency list is empty");
        warnings.ForEach(graph.Warn);
        return graph;
    }

    /// <summary>Blanks, unless some other delimiter stands in nearly every row that has more than a node.</summary>
    private static byte DelimiterOf(IEnumerable<byte[]> sample)
    {
        byte[][] rows = [.. sample];
        return ",;"u8
            .ToArray()
            .FirstOrDefault(
                delimiter =>
                    rows.Any(row => row.Contains(delimiter))
                    && rows.All(row =>
                        row.Contains(delimiter)
                            ? row is not [(byte)'(' or (byte)'"', ..]
                            : Sample.Split(row, Fields.Blanks).Length <= 2
                    ),
                Fields.Blanks
            );
    }
}
