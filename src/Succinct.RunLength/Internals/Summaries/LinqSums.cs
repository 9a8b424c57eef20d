using System.Numerics;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>Sums and averages for the calls that LINQ could answer too. They give its results, to the last bit.</summary>
/// <remarks>Rounding depends on the order of the additions, so only sums of integers can come from kept summaries.</remarks>
internal static class LinqSums
{
    public static T Sum<TElement, T>(
        RunLengthView<TElement> view,
        Func<RunLengthView<TElement>, (Total<T> Total, long Count)> totalOf
    )
        where T : INumber<T> =>
        Total<T>.IsReal ? T.CreateChecked(Running<TElement, T>(view, 0.0).Real)
        : typeof(T) == typeof(decimal) ? T.CreateChecked(Running<TElement, T>(view, 0.0).Decimal)
        : !Total<T>.IsWhole ? Running<TElement, T>(view, 0.0).Other
        : Checked(view, totalOf(view).Total, typeof(T) == typeof(int) ? int.MaxValue : long.MaxValue).Value;

    /// <summary>
    /// The sum from summaries. One of those may overflow where the running sum does not, and then that is taken.
    /// </summary>
    public static T FastSum<TElement, T>(
        RunLengthView<TElement> view,
        Func<RunLengthView<TElement>, (Total<T> Total, long Count)> totalOf
    )
        where T : INumber<T>
    {
        if (Total<T>.IsWhole)
        {
            return totalOf(view).Total.Value;
        }

        try
        {
            T sum = totalOf(view).Total.Value;
            return T.IsFinite(sum) || !Total<T>.IsReal ? sum : Sum(view, totalOf);
        }
        catch (OverflowException)
        {
            return Sum(view, totalOf);
        }
    }

    public static double? AverageOfIntegers<TElement, T>(RunLengthView<TElement> view, (Total<T> Total, long Count) sum)
        where T : INumber<T>
    {
        Total<T> total = Checked(view, sum.Total, long.MaxValue);
        double whole =
            typeof(T) == typeof(long) || !Total<T>.IsWhole ? double.CreateChecked(total.Value)
            : Int128.Abs(total.Whole) <= long.MaxValue ? (long)total.Whole
            : (double)total.Whole;
        return sum.Count == 0 ? null : whole / sum.Count;
    }

    /// <remarks>Starting from -0.0 is starting from the first element.</remarks>
    public static double? AverageOfReals<TElement, T>(RunLengthView<TElement> view)
        where T : INumber<T> => Running<TElement, T>(view, -0.0) is { Count: > 0 } sum ? sum.Real / sum.Count : null;

    public static decimal? AverageOfDecimals<TElement>(RunLengthView<TElement> view) =>
        Running<TElement, decimal>(view, 0.0) is { Count: > 0 } sum ? sum.Decimal / sum.Count : null;

    public static (Total<T> Total, long Count) TotalOf<T>(RunLengthView<T> view)
        where T : INumber<T> => (Given(view).Summarize<Total<T>>(), view.Length);

    public static (Total<T> Total, long Count) TotalOf<T>(RunLengthView<T?> view)
        where T : struct, INumber<T>
    {
        WithoutNulls<T> sum = Given(view).Summarize<WithoutNulls<T>>();
        return (sum.Total, view.Length - sum.NullCount);
    }

    public static InvalidOperationException NoElements() => new("There are no elements.");

    private static RunLengthView<T> Given<T>(RunLengthView<T> view) => view ?? throw new ArgumentNullException(nameof(view));

    private static RunningSum<TElement, T> Running<TElement, T>(RunLengthView<TElement> view, double start, long limit = 0)
        where T : INumber<T> => Given(view).Walk(new RunningSum<TElement, T>(start, limit));

    /// <summary>LINQ throws if the running sum overflows, even if later elements would bring it back.</summary>
    private static Total<T> Checked<TElement, T>(RunLengthView<TElement> view, Total<T> total, long limit)
        where T : INumber<T>
    {
        if ((typeof(T) == typeof(int) || typeof(T) == typeof(long)) && total.MayStray(limit))
        {
            Running<TElement, T>(view, 0.0, limit);
        }

        return total;
    }
}
