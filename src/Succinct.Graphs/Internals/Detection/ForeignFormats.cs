namespace Succinct.Graphs.Internals.Detection;

/// <summary>The formats that are not read. Each is refused by name, since most would pass for a list of names.</summary>
internal static class ForeignFormats
{
    private const string Export = "Write its edges as an edge list";

    private static readonly Foreign[] All =
    [
        new(
            "a NumPy file",
            "Save an array with an edge a row by numpy.savetxt(path, edges, fmt='%d'), or a sparse matrix by scipy.io.mmwrite",
            [".npy", ".npz"],
            input => input.Start is [0x93, (byte)'N', (byte)'U', (byte)'M', ..]
        ),
        new("a Parquet or Arrow table", "Save it as CSV", [".parquet", ".feather", ".arrow"], input =>
            input.IsBinary && Starts(input, "PAR1"u8, "ARROW1"u8)
        ),
        new("a spreadsheet", "Save the sheet as CSV", [".xls", ".xlsx", ".ods"], input =>
            input.Start is [0xD0, 0xCF, 0x11, 0xE0, ..]
        ),
        new("a MATLAB or HDF5 file", "Write the matrix as Matrix Market", [".mat", ".h5"], input =>
            Starts(input, "MATLAB 5.0"u8, [0x89, (byte)'H', (byte)'D', (byte)'F'])
        ),
        new(
            "binary, perhaps a WebGraph without its .properties file",
            "Put that file beside it, or give it as GraphReadOptions.WebGraphProperties",
            [],
            input => input.IsBinary && input.Extension == ".graph"
        ),
        new("a binary file", $"Of binary graphs, ParHIP and WebGraph are read. {Export} in text", [], input => input.IsBinary),
        new("a WebGraph's .properties file", "Give the .graph file beside it", [".properties"], input =>
            input.Opening.StartsWith("#BVGraph", StringComparison.Ordinal)
        ),
        new("GraphML", $"{Export}, as networkx.write_edgelist does after read_graphml", [".graphml"], input =>
            IsXml(input) && Has(input, "<graphml")
        ),
        new("GEXF", $"{Export}, as networkx.write_edgelist does after read_gexf", [".gexf"], input =>
            IsXml(input) && Has(input, "<gexf")
        ),
        new(
            "XML or a web page",
            $"If it is a download, check that it is the graph itself. Otherwise: {Export}",
            [".xml", ".html"],
            IsXml
        ),
        new("GML", $"{Export}, as networkx.write_edgelist does after read_gml", [".gml"], input =>
            Words(input).Take(40).SkipWhile(word => word != "graph").ToArray() is [_, "[", ..]
        ),
        new("Graphviz DOT", $"{Export}, as networkx.write_edgelist does after read_dot", [".dot", ".gv"], input =>
            Words(input).SkipWhile(word => word == "strict").Take(12).ToArray() is ["graph" or "digraph", ..] and var words
            && words.Contains("{")
            && !words.Contains(":")
        ),
        new("Pajek", $"{Export}, as networkx.write_edgelist does after read_pajek", [".paj"], input =>
            Words(input).FirstOrDefault() is "*vertices" or "*network"
        ),
        new(
            "JSON",
            $"{Export} or as CSV, for example with jq -r '[.source, .target] | @csv'",
            [".json", ".jsonl", ".ndjson"],
            input =>
                Words(input).Take(2).ToArray() is ["{", ['"' or '\'', ..] or "}"] or ["[", "[" or "{" or ['(', ..]]
                || (input.Opening.StartsWith('{') && Words(input).Take(3).Contains(":"))
        ),
        new("Ligra's adjacency format", $"{Export}, or use the file that it was made from", [], input =>
            Words(input).FirstOrDefault() is "adjacencygraph" or "weightedadjacencygraph" or "adjacencyhypergraph"
        ),
        new("GDF, UCINET DL, LEDA or SteinLib", Export, [".gdf", ".dl", ".stp"], input =>
            Words(input).Take(2).ToArray()
                is ["nodedef>" or "nodedef>name" or "leda.graph" or "33d32945", ..]
                    or ["dl", "n" or ['n', '=', ..]]
        ),
        new(
            "a hypergraph",
            "Use a hypergraph partitioner, or write each net as edges",
            [".hgr", ".hmetis", ".patoh"],
            IsHypergraph
        ),
        new("a METIS mesh", "METIS's m2gmetis makes a graph of it", [".mesh"], IsMesh),
        new("a Scotch graph", "Scotch's gcv -is -oc writes it in a form that METIS reads", [".grf"], input =>
            input.Rows.Count >= 3
            && input.NumberRows.Take(3).ToArray()
                is [[0], [_, long arcs], [0 or 1, 0 or 1 or 10 or 11 or 100 or 101 or 110 or 111]]
            && arcs % 2 == 0
        ),
    ];

    /// <summary>Throws if the content is that of a foreign format, and else gives null.</summary>
    public static KnownFormat? RefuseByContent(Evidence input) => Refuse(Array.Find(All, format => format.Shows(input)));

    /// <summary>Throws if the name is that of a foreign format, and else gives null.</summary>
    public static KnownFormat? RefuseByName(Evidence input) =>
        Refuse(Array.Find(All, format => format.Extensions.Contains(input.Extension)));

    private static KnownFormat? Refuse(Foreign? format) =>
        format is null
            ? null
            : throw new GraphFormatException(
                0,
                $"this is {format.Name}, which is not read. {format.Advice}. If it is something else, GraphReadOptions.Format says what"
            );

    private static bool Starts(Evidence input, ReadOnlySpan<byte> one, ReadOnlySpan<byte> other) =>
        input.Start.AsSpan().StartsWith(one) || input.Start.AsSpan().StartsWith(other);

    private static bool Has(Evidence input, string text) => input.Opening.Contains(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>N-Triples start with a bracket too, but close no tag.</summary>
    private static bool IsXml(Evidence input) =>
        input.Opening is ['<', '?' or '!', ..] || (input.Opening.StartsWith('<') && (Has(input, "</") || Has(input, " xmlns")));

    /// <summary>The first words after any comments, in lower case, with each bracket and colon as a word.</summary>
    private static IEnumerable<string> Words(Evidence input)
    {
        string text = input.Opening.StartsWith("/*", StringComparison.Ordinal) ? input.Opening.Split("*/", 2)[^1] : input.Opening;
        return text.Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => line is not (['#' or '%', ..] or ['/', '/', ..]))
            .SelectMany(line =>
                "[{}:"
                    .Aggregate(line.ToLowerInvariant(), (spaced, mark) =>
                        spaced.Replace($"{mark}", $" {mark} ", StringComparison.Ordinal)
                    )
                    .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            );
    }

    /// <summary>hMETIS has 'nets nodes', then a line a net. In METIS no neighbour is above the first number.</summary>
    private static bool IsHypergraph(Evidence input) =>
        input is { Extension: not (".graph" or ".metis"), Head: [long nets, long nodes], IsWhole: true, IsUniform: false }
        && input.Body.Count == nets
        && nodes > nets
        && input.Body.Max(row => row.Max()) == nodes
        && input.Body.Exists(row => row.Length > 3)
        && input.Body.Select(row => row.Length).Distinct().Count() > 1;

    /// <summary>
    /// A mesh has 'elements [weights or type]', then three or more different nodes a line. The weights of an edge list under a
    /// count differ from such nodes: they repeat more, or have another range.
    /// </summary>
    private static bool IsMesh(Evidence input)
    {
        if (
            input.NumberRows.Count != input.Rows.Count
            || input.NumberRows.FirstOrDefault() is not ([_] or [_, <= 4])
            || input.Body.Count < 2
        )
        {
            return false;
        }

        (long elements, List<long[]> body) = (input.NumberRows[0][0], input.Body);
        return (input.IsWhole ? elements == body.Count : elements >= body.Count)
            && body.TrueForAll(row => row.Length >= 3 && row[^3..].Distinct().Count(node => node > 0) == 3)
            && 3 * body.DistinctBy(row => row[^1]).Count() >= body.DistinctBy(row => row[^2]).Count()
            && (double)body.Max(row => row[^1]) / body.Max(row => row[^2]) is > 0.25 and < 4;
    }

    private sealed record Foreign(string Name, string Advice, string[] Extensions, Predicate<Evidence> Shows);
}
