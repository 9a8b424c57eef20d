namespace Succinct.Graphs.Internals.Tables;

/// <summary>What the words of a header row say about its columns.</summary>
internal static class Headings
{
    /// <summary>Words for the two ends, from the surest. The last ones may as well head two times.</summary>
    private static readonly (string[] From, string[] To)[] Roles =
    [
        (["source", "src"], ["target", "tgt", "trg", "dst", "dest", "destination"]),
        (
            ["sender", "parent", "subject", "tail", "origin", "follower", "citing", "caller"],
            ["receiver", "recipient", "child", "object", "head", "dest", "destination", "followee", "followed", "cited", "callee"]
        ),
        (["from", "source", "src", "sender", "origin"], ["to", "target", "dst"]),
        (["start", "from"], ["end"]),
    ];

    private static readonly string[] Nouns =
    [
        "id",
        "node",
        "nodeid",
        "vertex",
        "name",
        "user",
        "userid",
        "person",
        "protein",
        "gene",
        "author",
        "page",
        "v",
        "x",
        "col",
        "column",
        "item",
        "word",
        "entity",
    ];

    private static readonly string[] Measures =
    [
        "weight",
        "weights",
        "w",
        "count",
        "score",
        "value",
        "length",
        "distance",
        "cost",
        "capacity",
        "rating",
        "time",
        "timestamp",
        "date",
        "datetime",
        "year",
        "lat",
        "lon",
        "lng",
        "latitude",
        "longitude",
        "port",
        "at",
        "type",
    ];

    public static string Simplify(string cell) => string.Concat(cell.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    /// <summary>The ends of a Neo4j import file, headed <c>:START_ID(Group)</c> and <c>:END_ID(Group)</c>, or null.</summary>
    /// <remarks>Each group numbers its nodes by itself.</remarks>
    public static (int From, int To, bool HaveOwnIds)? Neo4jEnds(string[] row)
    {
        int from = Array.FindIndex(row, cell => cell.Contains(":START_ID", StringComparison.OrdinalIgnoreCase));
        int to = Array.FindIndex(row, cell => cell.Contains(":END_ID", StringComparison.OrdinalIgnoreCase));
        return from >= 0 && to >= 0 && from != to ? (from, to, GroupOf(row[from]) != GroupOf(row[to])) : null;

        static string GroupOf(string cell) =>
            cell[cell.IndexOf(':', StringComparison.Ordinal)..].Split('(', ')').ElementAtOrDefault(1) ?? "";
    }

    /// <summary>Whether a column of that heading holds a property of an edge, and no end.</summary>
    public static bool IsMeasure(string heading) => Measures.Contains(Simplify(heading));

    /// <summary>Whether pandas, R or Spark heads the numbers of its rows that way.</summary>
    public static bool IsIndex(string heading) =>
        Simplify(heading) is "" or "unnamed0" or "index" or "idx" or "rowid" or "rownames" or "edgeid" or "eid" or "linkid";

    /// <summary>Whether a cell has a word that is common in headers.</summary>
    public static bool IsTypical(string cell) =>
        Simplify(cell) is var word
        && (
            IsMeasure(word)
            || word.EndsWith("id", StringComparison.Ordinal)
                && (
                    cell.Contains('_')
                    || cell.Contains(' ')
                    || cell.EndsWith("Id", StringComparison.Ordinal)
                    || cell.EndsWith("ID", StringComparison.Ordinal)
                )
            || Nouns.Contains(word) && word.Length > 1
            || Roles.Any(role => role.From.Contains(word) || role.To.Contains(word))
        );

    /// <summary>The pairs of columns that are headed like <c>source</c> and <c>target</c>, the surest first.</summary>
    public static IEnumerable<(int From, int To)> NamedPairs(string[] row)
    {
        if (Neo4jEnds(row) is (int start, int end, _))
        {
            return [(start, end)];
        }

        string[] header = [.. row.Select(Simplify)];
        return from role in Roles.Select((words, rank) => (words.From, words.To, Rank: rank))
               from source in Find(header, role.From)
               from target in Find(header, role.To)
               where
                   source.Column != target.Column
                   && (IsNoun(source.Noun) && IsNoun(target.Noun) || source.Noun == target.Noun && IsId(source.Noun))
               orderby IsNoun(source.Noun) ? 0 : 1, role.Rank, source.Noun is ""
               || source.Noun.EndsWith("id", StringComparison.Ordinal)
                   ? 0
                   : 1
               select (source.Column, target.Column);

        static bool IsNoun(string rest) => rest == "" || (rest.Length > 1 && Nouns.Contains(rest));

        static bool IsId(string rest) =>
            rest.Length > 1
            && !rest.Any(char.IsAsciiDigit)
            && !Measures.Any(measure =>
                measure.Length > 2
                    ? rest.EndsWith(measure, StringComparison.Ordinal)
                    : rest.EndsWith("edat", StringComparison.Ordinal)
            );
    }

    /// <summary>The first two neighbouring columns that are headed like <c>node1</c> and <c>node2</c>, or twice the same.</summary>
    /// <param name="row">The row.</param>
    /// <param name="isHeader">Whether the row is known to be a header. If not, only common nouns count.</param>
    public static (int From, int To)? TwinPair(string[] row, bool isHeader)
    {
        string[] header = [.. row.Select(Simplify)];
        for (int column = 0; column + 1 < header.Length; column++)
        {
            (string first, string second) = (header[column], header[column + 1]);
            int at = first.AsSpan().CommonPrefixLength(second);
            bool differOnce =
                first.Length == second.Length
                && at < first.Length
                && first[(at + 1)..] == second[(at + 1)..]
                && (first[at], second[at]) is ('1', '2') or ('a', 'b') or ('0', '1');
            string stem = differOnce ? first.Remove(at, 1) : first;
            if (
                (first, second) is ("u", "v")
                || (differOnce && stem.Length > 1 && Nouns.Any(noun => stem == noun || stem == noun + "id"))
                || (row[column], row[column + 1]) is ("V1", "V2") or ("X1", "X2") or ("_c0", "_c1")
                || (
                    isHeader
                    && !IsMeasure(stem)
                    && !first.All(char.IsAsciiDigit)
                    && (differOnce || first == second || (first, second) is ("i", "j") or ("row", "col" or "column"))
                )
            )
            {
                return (column, column + 1);
            }
        }

        return null;
    }

    /// <summary>The columns whose heading starts or ends with one of the words, each with the rest of it.</summary>
    private static IEnumerable<(int Column, string Noun)> Find(string[] header, string[] words) =>
        from column in Enumerable.Range(0, header.Length)
        from word in words
        let cell = header[column]
        where cell.StartsWith(word, StringComparison.Ordinal) || cell.EndsWith(word, StringComparison.Ordinal)
        select (column, cell.StartsWith(word, StringComparison.Ordinal) ? cell[word.Length..] : cell[..^word.Length]);
}
