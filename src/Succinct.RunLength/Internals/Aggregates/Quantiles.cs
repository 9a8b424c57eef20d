using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;

namespace Succinct.RunLength.Internals.Aggregates;

/// <summary>Finds the least value that has at least a given share of the values at or below it. Nulls are left out.</summary>
internal static class Quantiles<T>
{
    private static FieldKind Kind => FieldCodec<T>.Kind;

    /// <summary>The quantile of each group, or without groups of all rows. A group without values has none.</summary>
    public static (T Value, bool IsFound)[] Of(SelectedRows rows, RowField field, Grouping? groups, double share) =>
        Kind.Size() is > 0 and <= 8 ? ByKeys(rows, field, groups, share) : ByCounts(rows, field, groups, share);

    /// <summary>How many of the values lie at or below the quantile, at least. The product alone may be rounded up.</summary>
    private static long RankOf(double share, long count)
    {
        long rank = Math.Clamp(long.CreateSaturating(Math.Ceiling(share * count)), 1, count);
        return rank > 1 && (double)(rank - 1) / count >= share ? rank - 1 : rank;
    }

    private static (T, bool)[] ByKeys(SelectedRows rows, RowField field, Grouping? groups, double share)
    {
        KeyBag?[] bags = [null];
        while (rows.MoveNext())
        {
            using var keys = new Scratch(rows.Count);
            SortKeys.Of(Kind, field.Values.Low, keys.Span);
            KeyBag.Collect(keys.Span, field.Values.Nulls, rows.Weights, groups is null ? default : groups.Number(ref bags), bags);
        }

        return
        [
            .. bags.Take(groups?.Count ?? 1)
                .Select(bag =>
                    bag is null ? default : (ValueOf(bag.Select(RankOf(share, bag.Count), rows.Scan.Cancellation)), true)
                ),
        ];

        static T ValueOf(long key) => FieldCodec<T>.FromScalar(new Scalar(true, SortKeys.ToLimb(Kind, key)));
    }

    /// <summary>Wider values are counted, each different one once.</summary>
    private static (T, bool)[] ByCounts(SelectedRows rows, RowField field, Grouping? groups, double share)
    {
        Dictionary<ValueTuple<T>, long>?[] counts = [null];
        T[] room = [];
        while (rows.MoveNext())
        {
            ReadOnlySpan<int> numbers = groups is null ? default : groups.Number(ref counts);
            ReadOnlySpan<T> values = field.Values.Heads(ref room);
            for (int row = 0; row < values.Length; row++)
            {
                if (values[row] is not null)
                {
                    Dictionary<ValueTuple<T>, long> own = counts[numbers.IsEmpty ? 0 : numbers[row]] ??= [];
                    CollectionsMarshal.GetValueRefOrAddDefault(own, new(values[row]), out _) +=
                        rows.Weights.IsEmpty ? 1 : rows.Weights[row];
                }
            }
        }

        return [.. counts.Take(groups?.Count ?? 1).Select(own => own is null ? default : (Select(own), true))];

        T Select(Dictionary<ValueTuple<T>, long> own)
        {
            long left = RankOf(share, own.Values.Sum());
            var order = Comparer<T>.Create(Ordering<T>.Compare);
            return own.OrderBy(pair => pair.Key.Item1, order).First(pair => (left -= pair.Value) <= 0).Key.Item1;
        }
    }
}
