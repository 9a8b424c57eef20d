using System.Text;
using Succinct.Graphs.Internals.Detection;

namespace Succinct.Graphs.Internals.Metis;

/// <summary>How a METIS file is recognised. It has no signature, and a ring looks just like an edge list.</summary>
internal static class MetisSigns
{
    /// <summary>No edge list of this many lines passes all of METIS's checks by chance.</summary>
    private const int NodesBeyondChance = 16;

    public static KnownFormat Format { get; } =
        new(GraphFormat.Metis, (input, _) => new MetisReader(input.Source, input.Text, input.Options, input.IsGuessed))
        {
            IsDeclared = input => input.Banner == "% METIS graph",
            Extensions = [".graph", ".metis", ".mgraph"],
            Fits = Fits,
            Resembles = Resembles,
        };

    private static MetisHeader? HeaderOf(Evidence input) =>
        input.Head is long[] head && !input.Opening.StartsWith('#') && MetisHeader.TryParse(head, out MetisHeader header) is null
            ? header
            : null;

    private static bool Fits(Evidence input)
    {
        if (HeaderOf(input) is not MetisHeader header || input.NumberRows.Count < input.Rows.Count)
        {
            return false;
        }

        int? warnings = input.IsWhole ? TryRead(input.Text.Unread.ToArray()) : null;
        if (input.IsWhole ? warnings is null : !FitsRegularGraph(header, input.Body) && !ListOneAnother(input.Body))
        {
            return false;
        }

        bool hasEmptyNodes = warnings == 0 && input.Rows.Count <= header.NodeCount;
        return
            !input.IsUniform
            || hasEmptyNodes
            || header.NodeCount == 0
            || Math.Min(header.NodeCount, input.Body.Count) >= NodesBeyondChance
            ? true
            : throw input.Ambiguous("a METIS graph", GraphFormat.Metis);
    }

    /// <summary>
    /// Rows of unequal length are METIS, right or wrong, unless nearly all are alike and the first is no header for them.
    /// </summary>
    private static bool Resembles(Evidence input)
    {
        if (input.Opening.StartsWith('#'))
        {
            return false;
        }

        if (input.Head is not long[] head)
        {
            return input.NumberRows.Count == input.Rows.Count
                && !(input.Body.Count >= 3 && input.Body.TrueForAll(row => row.Length == input.Body[0].Length && row.Length > 1));
        }

        (MetisHeader? header, List<long[]> body) = (HeaderOf(input), input.Body);
        if (input.IsUniform)
        {
            return input.IsWhole && IsCutShort(header, body)
                ? throw input.Ambiguous("a METIS graph with wrong counts", GraphFormat.Metis)
                : false;
        }

        bool isRefuted =
            header is null
            || body.Count > header.Value.NodeCount
            || (head.Length == 2 && body.Exists(row => row.Min() == 0 || row.Max() > head[0]));
        bool areAlike =
            body.GroupBy(row => row.Length)
                .Any(rows => rows.Key is >= 2 and <= 4 && rows.Count() >= Math.Max(8, 0.9 * body.Count))
            || body.Count(row => row.Length == head.Length) >= Math.Max(8, 0.9 * body.Count);
        return !(isRefuted && (areAlike || header is null));
    }

    /// <summary>Whether many rows, taken as nodes, list one another, and none of them one way only.</summary>
    private static bool ListOneAnother(List<long[]> body)
    {
        HashSet<(long From, long To)> arcs = [.. body.SelectMany((row, node) => row.Select(other => (node + 1L, other)))];
        arcs.RemoveWhere(arc => arc.To > body.Count || arc.To == arc.From);
        return arcs.Count >= 2 * NodesBeyondChance && arcs.All(arc => arcs.Contains((arc.To, arc.From)));
    }

    /// <summary>Whether the header's counts are those of a graph in which every line is as long as these.</summary>
    private static bool FitsRegularGraph(MetisHeader header, List<long[]> body) =>
        body.Count > 0
        && body.Count <= header.NodeCount
        && body.TrueForAll(row => row.Length == body[0].Length)
        && (Int128)header.NodeCount * (body[0].Length - header.LeadingNumbers)
            == (Int128)header.EdgeCount * 2 * header.NumbersPerNeighbor
        && body.TrueForAll(row =>
            row.Skip(header.LeadingNumbers)
                .Where((_, i) => i % header.NumbersPerNeighbor == 0)
                .All(id => id >= 1 && id <= header.NodeCount)
        );

    /// <summary>Whether lines of two neighbours make a ring under a header that announces more.</summary>
    private static bool IsCutShort(MetisHeader? header, List<long[]> body) =>
        body.Count >= 3
        && header?.NodeCount >= body.Count
        && TryRead(
            Encoding.ASCII.GetBytes(
                $"{body.Count} {body.Count}\n" + string.Concat(body.Select(row => string.Join(' ', row) + "\n"))
            )
        ) == 0;

    /// <summary>The number of warnings with which a short text reads as METIS, or null if it does not.</summary>
    private static int? TryRead(byte[] text)
    {
        try
        {
            using NodeStream nodes = GraphReader.Open(
                new MemoryStream(text),
                new GraphReadOptions { Format = GraphFormat.Metis }
            );
            nodes.Drain(CancellationToken.None);
            return nodes.Warnings.Count;
        }
        catch (GraphFormatException)
        {
            return null;
        }
    }
}
