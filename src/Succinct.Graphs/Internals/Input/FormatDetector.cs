using System.Text;
using Succinct.Graphs.Internals.EdgeLists;
using Succinct.Graphs.Internals.Metis;

namespace Succinct.Graphs.Internals.Input;

/// <summary>
/// Tells a text's format from what it says of itself, then from its name, then from the shape of its first rows.
/// </summary>
internal static class FormatDetector
{
    /// <summary>No edge list of this many lines passes all of METIS's checks by chance.</summary>
    private const int NodesBeyondChance = 16;

    public static GraphFormat? ByName(string? name)
    {
        string file = Path.GetFileName(name ?? "").ToLowerInvariant();
        while (Path.GetExtension(file) is ".gz" or ".bz2" or ".zst")
        {
            file = Path.GetFileNameWithoutExtension(file);
        }

        return Path.GetExtension(file) switch
        {
            ".graph" or ".metis" or ".mgraph" => GraphFormat.Metis,
            ".parhip" or ".bgf" => GraphFormat.Parhip,
            ".mtx" => GraphFormat.MatrixMarket,
            ".csv" or ".tsv" or ".edges" or ".edgelist" or ".el" or ".konect" => GraphFormat.EdgeList,
            _ => null,
        };
    }

    public static GraphFormat Detect(TextBuffer text, GraphFormat? byName)
    {
        text.Fill();
        ReadOnlySpan<byte> start = text.Unread.TrimStart(" \t\n"u8);
        string comment = start is [(byte)'%', ..]
            ? Encoding.UTF8.GetString(start[..Math.Min(start.Length, 80)]).Split('\n')[0]
            : "";
        return MatrixMarketReader.IsBanner(comment)
            ? GraphFormat.MatrixMarket
            : byName
                ?? (
                    EdgeListReader.KonectKind(comment) is not null || start is [(byte)'#', ..]
                        ? GraphFormat.EdgeList
                        : ByShape(text)
                );
    }

    private static GraphFormat ByShape(TextBuffer text)
    {
        List<(int Index, byte[] Text)> sample = Sample.Rows(text);
        List<long[]> rows = [.. sample.Select(row => Sample.Numbers(row.Text)).OfType<long[]>()];
        if (sample.Count == 0)
        {
            return GraphFormat.Metis;
        }

        if (Sample.Numbers(sample[0].Text) is not { Length: >= 2 } head)
        {
            return rows.Count == sample.Count ? GraphFormat.Metis : GraphFormat.EdgeList;
        }

        bool isHeader = MetisHeader.TryParse(head, out MetisHeader header) is null;
        List<long[]> body = rows[1..];
        bool isWhole = text.HasEnded && sample.Count < Sample.MaxRows;
        bool isUniform = body.TrueForAll(row => row.Length == head.Length);
        if (
            isHeader
            && rows.Count == sample.Count
            && (isWhole ? TryMetis(text.Unread.ToArray()) is not null : FitsRegularGraph(header, body) || ListOneAnother(body))
        )
        {
            bool hasEmptyNodes = isWhole && sample.Count <= header.NodeCount && TryMetis(text.Unread.ToArray()) == 0;
            return
                !isUniform
                || hasEmptyNodes
                || header.NodeCount == 0
                || Math.Min(header.NodeCount, body.Count) >= NodesBeyondChance
                ? GraphFormat.Metis
                : throw Ambiguous(sample[0].Index + 1, "a METIS graph", "metis");
        }

        if (
            head is [long n, long columns, long entries]
            && n == columns
            && LooksLikeEntries(body, n)
            && (!isWhole || entries == sample.Count - 1)
        )
        {
            return isUniform && body.Count > 0
                ? throw Ambiguous(sample[0].Index + 1, "a matrix without its banner", "mtx")
                : GraphFormat.MatrixMarket;
        }

        if (isUniform)
        {
            return isHeader && isWhole && IsCutShort(header, body)
                ? throw Ambiguous(sample[0].Index + 1, "a METIS graph with wrong counts", "metis")
                : GraphFormat.EdgeList;
        }

        // Rows of unequal length are METIS, right or wrong, unless nearly all are alike and the first is no header for them.
        int alike = body.Count(row => row.Length == head.Length);
        bool isRefuted =
            !isHeader
            || body.Count > header.NodeCount
            || (head.Length == 2 && body.Exists(row => row.Min() == 0 || row.Max() > head[0]));
        return
            isRefuted
            && (alike >= Math.Max(8, 0.9 * body.Count) || (!isHeader && body.TrueForAll(row => row.Length is >= 2 and <= 4)))
            ? GraphFormat.EdgeList
            : GraphFormat.Metis;
    }

    public static GraphFormatException Ambiguous(long line, string reading, string format) =>
        new(line, $"this could be {reading} or an edge list. Say which, with --format {format} or --format edges");

    private static bool LooksLikeEntries(List<long[]> body, long n) =>
        body.Select(row => row.Length).Distinct().Count() <= 1
        && body.TrueForAll(row => row is [>= 1, >= 1] or [>= 1, >= 1, _] && Math.Max(row[0], row[1]) <= n);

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
    private static bool IsCutShort(MetisHeader header, List<long[]> body) =>
        body.Count >= 3
        && header.NodeCount >= body.Count
        && TryMetis(
            Encoding.ASCII.GetBytes(
                $"{body.Count} {body.Count}\n" + string.Concat(body.Select(row => string.Join(' ', row) + "\n"))
            )
        ) == 0;

    /// <summary>The number of warnings with which a short text reads as METIS, or null if it does not.</summary>
    private static int? TryMetis(byte[] text)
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
