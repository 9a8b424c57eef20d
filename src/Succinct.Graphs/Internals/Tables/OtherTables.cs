using System.Globalization;
using Succinct.Graphs.Internals.Input;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>Refuses the tables that hold a graph in some other way than an edge a row.</summary>
internal static class OtherTables
{
    private const string Insist = "If each row is an edge after all, GraphReadOptions.Columns names its ends";

    public static void Refuse(TableSample table, bool isWhole, bool hasBlanks, long line)
    {
        List<string[]> rows = table.Body;
        string? cause =
            IsMatrix(table, isWhole)
                ? "this is a dense matrix, which is not read. "
                    + $"Write its entries that are not 0 as an edge list or as Matrix Market. {Insist}"
            : rows.Count is > 0 and <= 3
            && table.Width > 4
            && (table.Header is null || table.Header.Skip(1).All(IsNumber))
            && rows.TrueForAll(row => row.Skip(1).DistinctBy(Cells.KindOf).Count() == 1)
            && (rows.Count > 1 || !isWhole || table.Width > 5)
                ? $"this looks like one row of sources and one row of targets. Transpose it, so that each edge has a row. {Insist}"
            : IsRagged(rows, hasBlanks)
                ? "the rows differ in length. For a node and its neighbours in each row, give GraphReadOptions.Format = AdjacencyList; "
                    + $"for names with blanks, give GraphReadOptions.Delimiter or put them in quotes. {Insist}"
            : null;
        if (cause is not null)
        {
            throw new GraphFormatException(line, cause);
        }
    }

    private static bool IsNumber(string cell) => Cells.KindOf(cell) is CellKind.Integer or CellKind.Decimal;

    private static double ValueOf(string cell) =>
        double.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out double value) ? value
        : cell.Equals("true", StringComparison.OrdinalIgnoreCase) ? 1
        : cell == "" || cell.Equals("false", StringComparison.OrdinalIgnoreCase) ? 0
        : double.NaN;

    private static bool IsMatrix(TableSample table, bool isWhole)
    {
        List<string[]> rows = table.Body;
        if (
            table.Header is { Length: > 3 } header
            && rows.Count > 2
            && header.Skip(1).Zip(rows).All(pair => pair.First == pair.Second[0])
            && (rows.Count == header.Length - 1 || !isWhole || header.Length == Sample.MaxFields)
        )
        {
            return true;
        }

        // The rows may have labels, and pandas may have numbered the columns.
        return table.Width > 2 && (IsSquare(rows, 0) || IsSquare(rows, 1) || IsSquare([.. rows.Skip(1)], 0));

        bool IsSquare(List<string[]> cells, int labels)
        {
            double[][] numbers = [.. cells.Select(row => row.Skip(labels).Select(ValueOf).ToArray())];
            int width = table.Width - labels;
            int corner = Math.Min(width, numbers.Length);
            if (
                width < 3
                || numbers.Any(row => row.Length != width || row.Any(double.IsNaN))
                || !(
                    numbers.Length == width
                    || (table.Width == Sample.MaxFields && (numbers.Length > 3 || !isWhole))
                    || (!isWhole && numbers.Length < width && corner > 3)
                )
            )
            {
                return false;
            }

            IEnumerable<int> indices = Enumerable.Range(0, corner);
            return numbers.All(row => row.All(value => value is 0 or 1))
                || (corner > 2 && indices.All(i => numbers[i][i] == 0))
                || (corner > 3 && indices.All(i => indices.All(j => numbers[i][j] == numbers[j][i])))
                || (width > 8 && 2 * numbers.Sum(row => row.Count(value => value == 0)) > width * numbers.Length);
        }
    }

    /// <summary>A weight or a time may be missing from some rows. More ids, or more words, may not.</summary>
    private static bool IsRagged(List<string[]> rows, bool hasBlanks)
    {
        string[][] filled =
        [
            .. rows.Select(row =>
                    row.TakeWhile(cell => cell is not (['#' or '%' or '{', ..] or ['/', '/', ..]))
                        .Where(cell => cell != "")
                        .ToArray()
                )
                .Where(row => row.Length >= 2),
        ];
        int[] lengths = [.. filled.Select(row => row.Length).Distinct()];
        if (lengths.Length < 2)
        {
            return false;
        }

        HashSet<string> ids = [.. filled.SelectMany(row => row.Take(2))];
        string[] further = [.. filled.SelectMany(row => row.Skip(2))];
        return filled.All(Cells.IsIntegerPair)
            ? lengths.Length > 2
                && further.All(cell => Cells.KindOf(cell) == CellKind.Integer)
                && (lengths.Max() > 4 || filled.DistinctBy(row => row[0]).Count() == filled.Length)
            : (hasBlanks && lengths.Min() <= 3 && further.Any(cell => Cells.KindOf(cell) == CellKind.Name))
                || (lengths.Length > 2 && 2 * further.Count(ids.Contains) > further.Length);
    }
}
