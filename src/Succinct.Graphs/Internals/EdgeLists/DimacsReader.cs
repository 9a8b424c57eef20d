using System.Text;
using Succinct.Graphs.Internals.Detection;
using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>
/// Reads DIMACS and PACE: <c>p KIND n m</c>, then edges as <c>e u v</c>, <c>a u v w</c> or a bare <c>u v</c>. KaGen leaves out
/// the kind.
/// </summary>
internal sealed class DimacsReader(RowReader rows, EdgeSpool edges)
{
    private (long Nodes, long Edges, long Line)? _problem;
    private PlainRows? _plain;
    private bool _hasValues;

    public static KnownFormat Format { get; } =
        new(GraphFormat.Dimacs, Read) { IsDeclared = IsDeclared, Extensions = [".col", ".clq", ".gr", ".max", ".dimacs"] };

    private static bool IsDeclared(Evidence input)
    {
        string[][] all = [.. input.Rows.Select(row => Sample.Split(row.Text, Fields.Blanks))];
        string[][] data = [.. all.Where(row => row is not ["c", ..])];
        return data is [["p", _, var nodes, var count, ..], ..] ? IsNumber(nodes) && IsNumber(count)
            : data is [["p", var n, var m], .. var rest]
                ? IsNumber(n) && IsNumber(m) && rest.All(row => row is ["a" or "e", _, _, ..])
            : data.Length > 0 ? data.All(row => row is ["a" or "e", var from, var to, ..] && IsNumber(from) && IsNumber(to))
            : all.Length == Sample.MaxRows && all.DistinctBy(row => row.Length).Count() > 2;

        static bool IsNumber(string text) => long.TryParse(text, out _);
    }

    private static SortedGraph Read(Evidence input, CancellationToken cancellationToken)
    {
        using var edges = new EdgeSpool(input.Options, input.Options.Weighted);
        return new DimacsReader(new RowReader(input.Text), edges).Read(input.Options, cancellationToken);
    }

    private SortedGraph Read(GraphReadOptions options, CancellationToken cancellationToken)
    {
        using (var halves = new HalvedRows(rows, options))
        {
            while (rows.TryReadData(out ReadOnlySpan<byte> line))
            {
                cancellationToken.ThrowIfCancellationRequested();
                ReadLine(line);
                if (_plain is not null)
                {
                    halves.Read(_plain, edges);
                }
            }
        }

        // Files count an edge that they list in both directions once or twice, and some count one that they list once twice.
        if (
            _problem is (_, long stated, long problemLine)
            && !options.Repair
            && edges.Count != stated
            && edges.Count != (Int128)2 * stated
            && 2 * edges.Count != stated
        )
        {
            throw new GraphFormatException(
                problemLine,
                $"the p line says {stated} edges, but the file has {edges.Count}. "
                    + "If it is not cut short, GraphReadOptions.Repair reads it as it is"
            );
        }

        long nodeCount = _problem?.Nodes
            ?? (edges.Count > 0 ? edges.Greatest + 1 : throw rows.Fault("there is no p line and no edge"));
        SortedGraph graph = NumberedNodes.Sort(edges, nodeCount, _problem?.Line ?? 0, options, cancellationToken);
        if (_problem is null)
        {
            graph.Warn($"there is no p line, so the largest id, {nodeCount}, is taken as the number of nodes");
        }

        if (_hasValues || _plain?.HasFurtherColumns == true)
        {
            graph.Warn("the edges' values are ignored; GraphReadOptions.Weighted reads them as integer edge weights");
        }

        return graph;
    }

    private void ReadLine(ReadOnlySpan<byte> line)
    {
        var fields = new Fields(line, Fields.Blanks);
        switch (char.IsAsciiDigit((char)line[0]) ? "e"u8 : fields.Next())
        {
            case [(byte)'e' or (byte)'a']:
                ReadEdge(fields);
                break;
            case [(byte)'p']:
                ReadProblem(line);
                break;
            case [(byte)'c', ..] or [(byte)'n' or (byte)'v' or (byte)'d' or (byte)'x']:
                break;
            default:
                throw rows.Fault(
                    $"a DIMACS line starts with c, p, n, e, a or a number, but this one is {TextBuffer.Quote(line)}"
                );
        }
    }

    private void ReadEdge(Fields fields)
    {
        ulong from = NumberedNodes.Parse(fields.Next(), rows, _problem?.Nodes, "an edge needs two ends");
        ulong to = NumberedNodes.Parse(fields.Next(), rows, _problem?.Nodes, "an edge needs two ends");
        _hasValues |= fields.HasMore && !edges.IsWeighted;
        edges.Add(from, to, edges.IsWeighted && from != to ? EdgeListReader.ParseWeight(fields.Next(), rows) : 1);
        if (edges.IsWeighted && from != to && fields.HasMore)
        {
            throw rows.Fault("the edge has several values, so GraphReadOptions.Weighted cannot tell which is its weight");
        }
    }

    private void ReadProblem(ReadOnlySpan<byte> line)
    {
        string[] words = Sample.Split(line, Fields.Blanks);
        long[]? counts = Sample.Numbers(Encoding.Latin1.GetBytes(string.Join(' ', words.Skip(words.Length == 3 ? 1 : 2))));
        (long nodes, long count) = (words.ElementAtOrDefault(1), counts) switch
        {
            _ when _problem is not null || edges.Count > 0 => throw rows.Fault("a p line may come only once, before the edges"),
            ("cnf" or "wcnf" or "hs" or "htd" or "aux", _) => throw rows.Fault(
                $"'p {words[1]}' is a formula, a hypergraph or a companion file, and no graph"
            ),
            ("ocr", [long left, long right, long between, ..]) => (
                Math.Min(left, GraphHeader.MaxTotal) + Math.Min(right, GraphHeader.MaxTotal),
                between
            ),
            (_, [long n, long m, ..]) => (n, m),
            _ => throw rows.Fault($"a p line is 'p KIND nodes edges', but this one is {TextBuffer.Quote(line)}"),
        };
        _problem = (nodes, count, rows.Line);
        _plain = edges.IsWeighted ? null : new PlainRows(Fields.Blanks, 1, (ulong)nodes);
    }
}
