using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;

namespace Succinct.RunLength.Internals.Aggregates;

internal static class Counting
{
    /// <summary>The selected elements.</summary>
    public static long OfAll(Scan scan)
    {
        long count = 0;
        scan.Shortcut = () =>
        {
            count += scan.AllPass ? scan.Length : 0;
            return scan.AllPass;
        };
        while (scan.MoveNext())
        {
            count += scan.Selection.Count;
        }

        return count;
    }

    /// <summary>The elements of each group.</summary>
    public static long[] ByGroup(SelectedRows rows, Grouping groups)
    {
        long[] counts = [];
        while (rows.MoveNext())
        {
            ReadOnlySpan<int> numbers = groups.Number(ref counts);
            ReadOnlySpan<long> weights = rows.Weights;
            long[] own = counts;
            for (int row = 0; row < numbers.Length; row++)
            {
                own[numbers[row]] += weights.IsEmpty ? 1 : weights[row];
            }
        }

        return counts;
    }

    /// <summary>The different values of a field that are not null.</summary>
    public static long Distinct<T>(SelectedRows rows, RowField field)
    {
        using var groups = new FieldGrouping<T>(field);
        bool hasNull = false;
        rows.Scan.Shortcut = () => field.TryGetBounds(out Statistics known) && !known.Least.IsPresent;
        while (rows.MoveNext())
        {
            groups.Number();
            hasNull |= field.Values.Nulls.Contains((byte)1);
        }

        return groups.Count - (hasNull ? 1 : 0);
    }
}
