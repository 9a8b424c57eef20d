using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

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
            Add(numbers, rows.Weights, counts);
        }

        return counts;
    }

    /// <summary>The different values of a field that are not null.</summary>
    public static long Distinct<T>(SelectedRows rows, RowField field)
    {
        using var groups = new FieldGrouping<T>(field);
        bool hasNull = false;
        Scan scan = rows.Scan;
        scan.Shortcut = () =>
            typeof(T) == typeof(string)
            && scan is { AllPass: true, Granule: Granule.Part }
            && field.Runs.Source.Around(scan.Start, Granule.Part) == (scan.Start, scan.End)
            && field.Runs.TryPreview(Include);
        while (rows.MoveNext())
        {
            groups.Number();
            hasNull |= field.Values.Nulls.Contains((byte)1);
        }

        return groups.Count - (hasNull ? 1 : 0);

        // A part lists its different strings, so their codes are not needed.
        bool Include(TextTable texts, bool hasNulls)
        {
            groups.Include(texts);
            return true;
        }
    }

    private static void Add(ReadOnlySpan<int> groups, ReadOnlySpan<long> weights, Span<long> counts)
    {
        for (int row = 0; row < groups.Length; row++)
        {
            counts[groups[row]] += weights.IsEmpty ? 1 : weights[row];
        }
    }
}
