using System.Numerics;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>Sums and averages of views of numbers. Thread-safe.</summary>
public static class RunLengthViewSums
{
    /// <summary>The sum of the elements. O(runs) the first time, and then O(log runs).</summary>
    /// <remarks>
    /// Integers are summed exactly, and floating-point numbers as doubles, block by block. Where those cancel, the result may
    /// differ much from LINQ's. For a wider sum, <c>Map</c> to a wider type.
    /// </remarks>
    /// <exception cref="OverflowException">The sum does not fit <typeparamref name="T"/>.</exception>
    public static T Sum<T>(this RunLengthView<T> view)
        where T : INumber<T> => LinqSums.FastSum<T, T>(view, LinqSums.TotalOf);

    /// <summary>The sum of the elements that are not null.</summary>
    /// <inheritdoc cref="Sum{T}(RunLengthView{T})"/>
    public static T? Sum<T>(this RunLengthView<T?> view)
        where T : struct, INumber<T> => LinqSums.FastSum<T?, T>(view, LinqSums.TotalOf);

    /// <summary>The mean, exactly as LINQ gives it. Nulls are skipped, and the mean of none but nulls is null.</summary>
    /// <remarks>
    /// For integers it costs what <c>Sum</c> does. Other numbers round as they would one by one, which takes O(runs) each time.
    /// </remarks>
    /// <exception cref="InvalidOperationException">There is no element, and the type cannot be null.</exception>
    /// <exception cref="OverflowException">The sum of longs or of decimals does not fit their type.</exception>
    public static double Average<T>(this RunLengthView<T> view)
        where T : IBinaryInteger<T> => LinqSums.AverageOfIntegers(view, LinqSums.TotalOf(view)) ?? throw LinqSums.NoElements();

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static double? Average<T>(this RunLengthView<T?> view)
        where T : struct, IBinaryInteger<T> => LinqSums.AverageOfIntegers(view, LinqSums.TotalOf(view));

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static double Average(this RunLengthView<double> view) =>
        LinqSums.AverageOfReals<double, double>(view) ?? throw LinqSums.NoElements();

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static double? Average(this RunLengthView<double?> view) => LinqSums.AverageOfReals<double?, double>(view);

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static float Average(this RunLengthView<float> view) =>
        (float)(LinqSums.AverageOfReals<float, float>(view) ?? throw LinqSums.NoElements());

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static float? Average(this RunLengthView<float?> view) => (float?)LinqSums.AverageOfReals<float?, float>(view);

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static decimal Average(this RunLengthView<decimal> view) =>
        LinqSums.AverageOfDecimals(view) ?? throw LinqSums.NoElements();

    /// <inheritdoc cref="Average{T}(RunLengthView{T})"/>
    public static decimal? Average(this RunLengthView<decimal?> view) => LinqSums.AverageOfDecimals(view);
}
