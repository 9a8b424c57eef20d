using System.Text;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>The columns of an edge's two ends and of its weight, counted from 0.</summary>
internal readonly record struct Ends(int From, int To, int Weight);

/// <summary>Finds a table's two ends: as the user says, or as the header says, or as the first two columns that can be.</summary>
internal sealed class EndFinder(TableSample table, long line)
{
    private readonly ColumnProfile[] _columns = table.Columns;
    private readonly string[] _header = table.LinesUp ? table.Header! : [];

    public static bool ArePositions(IReadOnlyList<string> wanted) =>
        wanted.All(name => int.TryParse(name, out int position) && position > 0);

    /// <summary>The column of a heading, in that letter case if there is one.</summary>
    public static int IndexOf(string[] header, string name)
    {
        string cell = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(name));
        return Array.IndexOf(header, cell) is >= 0 and int exact
            ? exact
            : Array.FindIndex(header, heading => heading.Equals(cell, StringComparison.OrdinalIgnoreCase));
    }

    /// <exception cref="GraphFormatException">The table lacks a column.</exception>
    public Ends Given(IReadOnlyList<string> wanted)
    {
        int[] columns =
        [
            .. wanted.Select(name => ArePositions(wanted) ? int.Parse(name, null) - 1 : IndexOf(table.Header ?? [], name)),
        ];
        int widest = table.Body.Select(row => row.Length).DefaultIfEmpty(int.MaxValue).Max();
        if (
            Array.FindIndex(columns, column => column < 0 || (column >= widest && widest < Input.Sample.MaxFields))
            is >= 0
                and int absent
        )
        {
            throw new GraphFormatException(
                line,
                $"GraphReadOptions.Columns names '{wanted[absent]}', but "
                    + (
                        ArePositions(wanted)
                            ? $"the rows have {widest} columns"
                            : "no header row has all those columns. Counting starts at 1"
                    )
            );
        }

        if (
            columns[0] == columns[1]
            || (
                !ArePositions(wanted)
                && table.Header!.Count(heading => heading == table.Header![columns[0]] || heading == table.Header[columns[1]]) > 2
            )
        )
        {
            throw new GraphFormatException(
                line,
                "GraphReadOptions.Columns does not name two different columns; give their numbers, counted from 1"
            );
        }

        return columns.Length > 2 ? new Ends(columns[0], columns[1], columns[2]) : WithWeight(columns[0], columns[1]);
    }

    /// <exception cref="GraphFormatException">The ends are in doubt.</exception>
    public Ends Find()
    {
        (int From, int To)[] named = [.. Headings.NamedPairs(_header).Where(pair => MayBeEnd(pair.From) && MayBeEnd(pair.To))];
        (int From, int To)? twins =
            Headings.TwinPair(_header, isHeader: true) is (int one, int other) && MayBeEnd(one) && MayBeEnd(other)
                ? (one, other)
                : null;
        if (
            named is [var (from, to), ..]
            && !(twins is (0, _) && from > 1 && Headings.Simplify(_header[from]) is "start" or "from")
        )
        {
            return WithWeight(from, to);
        }

        int[] open = [.. Enumerable.Range(0, _columns.Length).Where(column => !IsRuledOut(column))];
        if (open is not [int first, int second, ..])
        {
            return
                _header.Take(2).Any(Headings.IsMeasure)
                || _columns.Length > 2
                || (_columns[0].Kind == CellKind.Date) != (_columns[1].Kind == CellKind.Date) && _header.Length > 0
                ? throw new GraphFormatException(
                    line,
                    "fewer than two columns look like the ends of an edge. If two are, name them with GraphReadOptions.Columns"
                )
                : WithWeight(0, 1);
        }

        if (twins is (int left, int right) && open.TakeWhile(column => column < left).All(column => _columns[column].IsCounter))
        {
            return WithWeight(left, right);
        }

        (int From, int To)? rival = twins
            ?? FindRival(first, second, open[2..])
            ?? (second > first + 1 && _columns[first + 1].Kind != CellKind.Symbol ? (first, first + 1) : null);
        return rival is (int a, int b)
            ? throw new GraphFormatException(
                line,
                $"the ends of an edge may be columns {first + 1} and {second + 1}, or {a + 1} and {b + 1}. Say which, "
                    + $"as in GraphReadOptions.Columns = [\"{a + 1}\", \"{b + 1}\"]"
                    + (
                        _columns.Length > 3 && table.Header is null
                            ? ". For a node and its neighbours in each row, give GraphReadOptions.Format = AdjacencyList"
                            : ""
                    )
            )
            : WithWeight(first, second);
    }

    private bool MayBeEnd(int column) => column >= _columns.Length || _columns[column].Kind != CellKind.Date;

    private bool IsRuledOut(int column)
    {
        ColumnProfile profile = _columns[column];
        string? heading = _header.ElementAtOrDefault(column);

        // Ids may look like decimals or times, but then the first two columns have some in common.
        bool areIds =
            column < 2
            && _columns[0].Kind == _columns[1].Kind
            && (
                !_columns[0].IsApartFrom(_columns[1])
                || _columns.Skip(2).Count(other => other.Kind is CellKind.Integer or CellKind.Name) < 2
            );
        return (
                heading is not null
                && (
                    Headings.IsMeasure(heading)
                    || (
                        Headings.IsIndex(heading)
                        && _columns.Length > 2
                        && (profile.DistinctCount == profile.Count || heading == "")
                    )
                )
                && !(column < 2 && _columns[0].SharesIdsWith(_columns[1]) && heading != "")
            )
            || (profile.Kind is CellKind.Date or CellKind.Decimal or CellKind.Symbol && !areIds)
            || (profile.Kind == CellKind.Missing && _columns.Length > 2 && table.Body.Count > 0);
    }

    /// <summary>Two columns that look more like the ends than the first two do.</summary>
    private (int From, int To)? FindRival(int first, int second, int[] later)
    {
        (ColumnProfile a, ColumnProfile b) = (_columns[first], _columns[second]);
        foreach (int column in later)
        {
            ColumnProfile c = _columns[column];
            bool countsRows =
                a.IsCounter
                && !b.IsCounter
                && c.Kind == b.Kind
                && 2 * c.DistinctCount >= b.DistinctCount
                && (
                    c.Kind == CellKind.Name
                        ? !b.IsApartFrom(c)
                        : 2 * c.Greatest >= b.Greatest
                            && c.Least <= b.Greatest
                            && (b.Greatest >= a.Greatest || b.DistinctCount < b.Count)
                );
            bool startsWithTimeOrLabel =
                a.IsApartFrom(b) && (b.SharesIdsWith(c) || (b.SharesRangeWith(c) && (a.Kind != b.Kind || a.Least > b.Greatest)));

            // A path or a ring with numbered rows counts in all three columns.
            bool numbersAPath = a.IsCounter && b.IsCounter && c.Least != a.Least && c.Least - b.Least is -1 or 1 && c.IsCounter;
            if (countsRows || startsWithTimeOrLabel || numbersAPath || (AreMostlyEqual(first, second) && b.SharesIdsWith(c)))
            {
                return (second, column);
            }

            bool hasRelationBetween =
                a.IsApartFrom(b)
                && a.Kind == c.Kind
                && (
                    (a.SharesIdsWith(c) && (a.Kind == CellKind.Name || a.Kind != b.Kind || b.DistinctCount < 4))
                    || (b.Kind == CellKind.Name && a.Kind == b.Kind && 4 * b.DistinctCount <= c.DistinctCount)
                );
            if (hasRelationBetween)
            {
                return (first, column);
            }

            if (
                column + 1 < _columns.Length
                && later.Contains(column + 1)
                && a.IsApartFrom(b)
                && a.Kind != b.Kind
                && c.SharesIdsWith(_columns[column + 1])
            )
            {
                return (column, column + 1);
            }
        }

        return null;
    }

    private bool AreMostlyEqual(int one, int other) =>
        2 * table.Body.Count(row => row.ElementAtOrDefault(one) == row.ElementAtOrDefault(other)) > table.Body.Count;

    private Ends WithWeight(int from, int to) =>
        new(
            from,
            to,
            Array.FindIndex(_header, heading => Headings.Simplify(heading) == "weight") is >= 0 and int weight
                ? weight
                : Math.Max(from, to) + 1
        );
}
