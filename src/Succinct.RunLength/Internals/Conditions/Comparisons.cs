using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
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
        if (source is NestedSource<T> { ByContent: not null } nested && (value is null || value is byte[]))
        {
            return value is byte[] bytes
                ? Comparisons<string?>.EqualTo(scan, (RunSource<string?>)nested.Own, BinaryType.ToText(bytes), null, false)
                : new FieldCondition(scan, nested.Own, new NullTest());
        }

        if (comparer is not null || Kind == FieldKind.Bytes)
        {
            comparer ??= source.ByContent ?? EqualityComparer<T>.Default;
            return new FieldCondition(
                scan,
                source,
                new PredicateTest<T>(own => comparer.Equals(own, value)) { TakesAnyValue = false }
            );
        }

        if (value is null)
        {
            return new FieldCondition(scan, source, new NullTest());
        }

        var bound = new Bound<T>(value, IsIncluded: true);
        return Filtered(scan, source, new ValueRange<T>(bound, bound).CreateTest(convertsTimes), [value], convertsTimes);
    }

    public static IScanCondition AnyOf(Scan scan, RunSource<T> source, T[] values)
    {
        if (values.Length <= FewValues || (Kind == FieldKind.DateTime && TimeKinds.Matter))
        {
            return AndCondition.AnyOf(scan, values.Select(value => EqualTo(scan, source, value, null, convertsTimes: true)));
        }

        if (source is NestedSource<T> binary && values is byte[]?[] all)
        {
            return Comparisons<string?>.AnyOf(scan, (RunSource<string?>)binary.Own, Array.ConvertAll(all, BinaryType.ToText));
        }

        HashSet<T> set = new(values, source.ByContent);
        T[] sorted = Kind == FieldKind.Bytes ? [] : [.. set.Where(value => value is not null)];
        var order = Comparer<T>.Create(Ordering<T>.Compare);
        Array.Sort(sorted, order);
        var test = new PredicateTest<T>(set.Contains, Judge);
        return sorted.Length < set.Count ? new FieldCondition(scan, source, test) : Filtered(scan, source, test, sorted, false);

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

    /// <summary>A test that only some values pass, none of which is null.</summary>
    private static FilteredCondition Filtered(Scan scan, RunSource<T> source, IHeadTest test, T[] values, bool convertsTimes)
    {
        Scalar[] scalars = Array.ConvertAll(values, FieldCodec<T>.ToScalar);
        return new FilteredCondition(
            scan,
            scan.Use(source),
            new FieldCondition(scan, source, test),
            Array.ConvertAll(scalars, scalar => ValueHash.Of(Kind, scalar)),
            convertsTimes && Kind == FieldKind.DateTime && TimeKinds.Matter ? TimeKinds.Of(scalars[0].Low) : TimeKind.None
        );
    }
}
