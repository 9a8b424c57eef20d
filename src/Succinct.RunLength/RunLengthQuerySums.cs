using System.Numerics;
using Succinct.RunLength.Internals.Aggregates;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>Sums and averages of queries of numbers. Thread-safe.</summary>
public static class RunLengthQuery
{
    /// <summary>The sum. Nulls are left out.</summary>
    /// <remarks>
    /// Integers are added exactly. Floating-point numbers are added as doubles, and a part that passes whole adds its stored sum.
    /// So the rounding may differ from LINQ's.
    /// </remarks>
    /// <exception cref="OverflowException">The sum does not fit <typeparamref name="T"/>.</exception>
    public static T Sum<T>(this RunLengthQuery<T> query)
        where T : INumber<T> => Given(query).Aggregate(Summing<T>.Sum);

    /// <inheritdoc cref="Sum{T}(RunLengthQuery{T})"/>
    public static T? Sum<T>(this RunLengthQuery<T?> query)
        where T : struct, INumber<T> => Given(query).Aggregate(Summing<T>.Sum);

    /// <summary>The mean. Nulls are left out, and the mean of none but nulls is null.</summary>
    /// <exception cref="InvalidOperationException">There is no element, and the type cannot be null.</exception>
    /// <inheritdoc cref="Sum{T}(RunLengthQuery{T})" path="/remarks"/>
    public static double Average<T>(this RunLengthQuery<T> query)
        where T : INumber<T> => Mean(Given(query).Aggregate(Summing<T>.OfAll)) ?? throw LinqSums.NoElements();

    /// <inheritdoc cref="Average{T}(RunLengthQuery{T})"/>
    public static double? Average<T>(this RunLengthQuery<T?> query)
        where T : struct, INumber<T> => Mean(Given(query).Aggregate(Summing<T>.OfAll));

    /// <inheritdoc cref="Average{T}(RunLengthQuery{T})"/>
    public static decimal Average(this RunLengthQuery<decimal> query) =>
        ExactMean(Given(query).Aggregate(Summing<decimal>.OfAll)) ?? throw LinqSums.NoElements();

    /// <inheritdoc cref="Average{T}(RunLengthQuery{T})"/>
    public static decimal? Average(this RunLengthQuery<decimal?> query) =>
        ExactMean(Given(query).Aggregate(Summing<decimal>.OfAll));

    internal static void RequireShare(double share)
    {
        if (share is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(share), share, "The share of a quantile is from 0 to 1.");
        }
    }

    private static RunLengthQuery<T> Given<T>(RunLengthQuery<T> query) => query ?? throw new ArgumentNullException(nameof(query));

    private static double? Mean<T>(Totals<T> totals)
        where T : INumber<T> => totals.Count == 0 ? null : totals.Sum / totals.Count;

    private static decimal? ExactMean(Totals<decimal> totals) => totals.Count == 0 ? null : totals.Decimal / totals.Count;
}
