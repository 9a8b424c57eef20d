using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Chooses how each kind of comparison is made on a field of some type.</summary>
internal static class Comparisons<T>
{
    /// <summary>Up to this many values, testing for each a vector at a time is faster than a set.</summary>
    private const int FewValues = 4;

    private static FieldKind Kind => FieldCodec<T>.Kind;

    public static IScanCondition Within(Scan scan, RunSource<T> source, ValueRange<T> range, bool convertsTimes) =>
        range.Lower?.IsComparable == false || range.Upper?.IsComparable == false
            ? new ConstantCondition(false)
            : new FieldCondition(scan, source, range.CreateTest(convertsTimes));

    /// <summary>The elements that a value's <c>Equals</c> accepts, or a comparer. So it finds null and NaN too.</summary>
    public static IScanCondition EqualTo(
        Scan scan,
        RunSource<T> source,
        T value,
        IEqualityComparer<T>? comparer,
        bool convertsTimes
    )
    {
        IHeadTest test;
        if (comparer is not null || Kind == FieldKind.Bytes)
        {
            comparer ??= EqualityComparer<T>.Default;
            test = new PredicateTest<T>(own => comparer.Equals(own, value)) { TakesAnyValue = false };
        }
        else if (value is null)
        {
            test = new PredicateTest<T>(own => own is null, JudgeNulls);
        }
        else
        {
            var bound = new Bound<T>(value, IsIncluded: true);
            test = new ValueRange<T>(bound, bound).CreateTest(convertsTimes);
        }

        return new FieldCondition(scan, source, test);
    }

    public static IScanCondition AnyOf(Scan scan, RunSource<T> source, T[] values)
    {
        if (values.Length <= FewValues || (Kind == FieldKind.DateTime && TimeKinds.Matter))
        {
            return AndCondition.AnyOf(scan, values.Select(value => EqualTo(scan, source, value, null, convertsTimes: true)));
        }

        HashSet<T> set = [.. values];
        T[] sorted = Kind == FieldKind.Bytes ? [] : [.. set.Where(value => value is not null)];
        var order = Comparer<T>.Create(Ordering<T>.Compare);
        Array.Sort(sorted, order);
        return new FieldCondition(scan, source, new PredicateTest<T>(set.Contains, Judge));

        bool? Judge(Stretch stretch)
        {
            Statistics known = stretch.Statistics;
            if (!known.HasBounds || !known.Least.IsPresent || (known.NullCount > 0 && sorted.Length < set.Count))
            {
                return null;
            }

            int next = Array.BinarySearch(sorted, FieldCodec<T>.FromScalar(known.Least), order);
            bool hasNone =
                next < 0
                && (~next == sorted.Length || order.Compare(sorted[~next], FieldCodec<T>.FromScalar(known.Greatest)) > 0);
            return hasNone ? false : null;
        }
    }

    private static bool? JudgeNulls(Stretch stretch) =>
        stretch.Statistics.NullCount == 0 ? false
        : stretch.Statistics.NullCount == stretch.End - stretch.Start ? true
        : null;
}
