using System.Globalization;

namespace Succinct.Graphs.Internals.Tables;

/// <summary>What the first rows show of one column.</summary>
internal sealed class ColumnProfile
{
    private readonly HashSet<string> _values;

    public ColumnProfile(IEnumerable<string[]> rows, int column)
    {
        (string Text, CellKind Kind)[] cells =
        [
            .. rows.Where(row => column < row.Length)
                .Select(row => (row[column], Cells.KindOf(row[column])))
                .Where(cell => cell.Item2 != CellKind.Missing),
        ];
        Count = cells.Length;
        Kind =
            cells.Length == 0 ? CellKind.Missing
            : cells.All(cell => cell.Kind is CellKind.Integer or CellKind.Decimal) ? cells.Max(cell => cell.Kind)
            : cells.GroupBy(cell => cell.Kind).FirstOrDefault(kind => 10 * kind.Count() >= 9 * cells.Length)?.Key
                ?? CellKind.Name;
        double[] numbers =
        [
            .. cells
                .Where(cell => Kind == CellKind.Integer && cell.Kind == Kind)
                .Select(cell => double.TryParse(cell.Text, CultureInfo.InvariantCulture, out double number) ? number : 0),
        ];
        _values =
        [
            .. cells.Select(cell =>
                cell.Kind == CellKind.Integer && cell.Text.EndsWith(".0", StringComparison.Ordinal) ? cell.Text[..^2] : cell.Text
            ),
        ];
        Least = numbers.DefaultIfEmpty().Min();
        Greatest = numbers.DefaultIfEmpty().Max();
        IsCounter =
            numbers.Length >= 5 && numbers.Zip(numbers.Skip(1), (before, after) => after - before == 1).All(isStep => isStep);
    }

    /// <summary>The kind of nearly all cells that are not missing.</summary>
    public CellKind Kind { get; }

    public int Count { get; }

    public int DistinctCount => _values.Count;

    public IEnumerable<string> Values => _values;

    public double Least { get; }

    public double Greatest { get; }

    /// <summary>Whether it counts the rows.</summary>
    public bool IsCounter { get; }

    public bool Has(string value) => _values.Contains(value);

    /// <summary>Whether hardly any of the values of the column with fewer are in the other.</summary>
    public bool IsApartFrom(ColumnProfile other) => 10 * SharedWith(other) <= Math.Min(DistinctCount, other.DistinctCount);

    /// <summary>Whether both draw on one set of several values, as the two ends of a graph's edges do.</summary>
    public bool SharesIdsWith(ColumnProfile other) =>
        SharedWith(other) is >= 3 and int shared && 4 * shared >= Math.Max(DistinctCount, other.DistinctCount);

    /// <summary>Whether both have many integers from much the same range.</summary>
    public bool SharesRangeWith(ColumnProfile other) =>
        Kind == CellKind.Integer
        && other.Kind == Kind
        && Math.Min(DistinctCount, other.DistinctCount) >= 8
        && 2 * (Math.Min(Greatest, other.Greatest) - Math.Max(Least, other.Least))
            >= Math.Max(Greatest, other.Greatest) - Math.Min(Least, other.Least);

    private int SharedWith(ColumnProfile other) => _values.Count(other._values.Contains);
}
