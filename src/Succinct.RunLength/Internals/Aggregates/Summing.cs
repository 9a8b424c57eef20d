using System.Numerics;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Adds up a field of numbers, or of nullable ones. Nulls are left out.</summary>
internal static class Summing<T>
    where T : INumber<T>
{
    /// <summary>From this many consecutive rows of one group on, they are added in bulk.</summary>
    private const int LongStretch = 48;

    /// <summary>The count and the sum of all rows.</summary>
    public static Totals<T> OfAll(SelectedRows rows, RowField field)
    {
        Totals<T> totals = default;
        T[] room = [];
        rows.Scan.Shortcut = () => field.TryGetStatistics(out Statistics known) && totals.TryAdd(known, rows.Scan.Length);
        while (rows.MoveNext())
        {
            ReadOnlySpan<T> values = field.Values.Heads(ref room);
            if (rows.Weights.IsEmpty)
            {
                totals.AddAll(field.Values, values, needsExtremes: false);
            }
            else
            {
                AddWeighted(values, field.Values.Nulls, rows.Weights, groups: default, new Span<Totals<T>>(ref totals));
            }
        }

        return totals;
    }

    /// <summary>The sum in the numbers' own type.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static T Sum(SelectedRows rows, RowField field)
    {
        if (!Totals<T>.IsWhole && !Total<T>.IsReal && typeof(T) != typeof(decimal))
        {
            return SumOfOthers(rows, field);
        }

        Totals<T> totals = OfAll(rows, field);
        if (!Totals<T>.IsWhole)
        {
            return Total<T>.IsReal ? T.CreateChecked(totals.Real + 0.0) : T.CreateChecked(totals.Decimal);
        }

        T sum = T.CreateSaturating(totals.Whole);
        return Int128.CreateTruncating(sum) == totals.Whole
            ? sum
            : throw new OverflowException($"The sum is {totals.Whole}, which does not fit {typeof(T)}.");
    }

    /// <summary>The totals of each group.</summary>
    public static Totals<T>[] ByGroup(SelectedRows rows, RowField field, Grouping groups)
    {
        Totals<T>[] totals = [];
        T[] room = [];
        while (rows.MoveNext())
        {
            ReadOnlySpan<int> numbers = groups.Number(ref totals);
            ReadOnlySpan<T> values = field.Values.Heads(ref room);
            if (rows.Weights.IsEmpty)
            {
                AddElements(field.Values, values, numbers, totals);
            }
            else
            {
                AddWeighted(values, field.Values.Nulls, rows.Weights, numbers, totals);
            }
        }

        return totals;
    }

    /// <summary>Numbers such as <see cref="Int128"/> have no wider type, so each addition is checked.</summary>
    private static T SumOfOthers(SelectedRows rows, RowField field)
    {
        T sum = T.Zero;
        T[] room = [];
        while (rows.MoveNext())
        {
            ReadOnlySpan<T> values = field.Values.Heads(ref room);
            for (int row = 0; row < values.Length; row++)
            {
                sum = RunningSum.AddChecked(sum, values[row], rows.Weights.IsEmpty ? 1 : rows.Weights[row]);
            }
        }

        return sum;
    }

    private static void AddWeighted(
        ReadOnlySpan<T> values,
        ReadOnlySpan<byte> nulls,
        ReadOnlySpan<long> weights,
        ReadOnlySpan<int> groups,
        Span<Totals<T>> totals
    )
    {
        for (int row = 0; row < values.Length; row++)
        {
            if (nulls.IsEmpty || nulls[row] == 0)
            {
                totals[groups.IsEmpty ? 0 : groups[row]].Add(values[row], weights[row]);
            }
        }
    }

    private static void AddElements(RunSlice rows, ReadOnlySpan<T> values, ReadOnlySpan<int> groups, Totals<T>[] totals)
    {
        for (int start = 0; start < values.Length;)
        {
            int length = groups[start..].IndexOfAnyExcept(groups[start]) is >= 0 and int found ? found : values.Length - start;
            if (length >= LongStretch)
            {
                totals[groups[start]].AddAll(rows.Slice(start, length), values.Slice(start, length), needsExtremes: true);
            }
            else
            {
                length = Math.Min(4 * LongStretch, values.Length - start);
                AddEach(values.Slice(start, length), rows.Slice(start, length).Nulls, groups.Slice(start, length), totals);
            }

            start += length;
        }
    }

    private static void AddEach(ReadOnlySpan<T> values, ReadOnlySpan<byte> nulls, ReadOnlySpan<int> groups, Totals<T>[] totals)
    {
        groups = groups[..values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            if (nulls.IsEmpty || nulls[row] == 0)
            {
                totals[groups[row]].Add(values[row]);
            }
        }
    }
}
