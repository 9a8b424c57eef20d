using System.Numerics;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>
/// Sums and averages of vectors of numbers, exactly as LINQ gives them. As thread-safe as the vector's other reads.
/// </summary>
public static class RunLengthVectorSums
{
    /// <summary>The sum of the elements that are not null.</summary>
    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})" path="/remarks"/>
    /// <exception cref="OverflowException">The sum does not fit <typeparamref name="T"/>.</exception>
    public static T Sum<T>(this RunLengthVector<T> vector)
        where T : INumber<T> => LinqSums.Sum<T, T>(ViewOf(vector), LinqSums.TotalOf);

    /// <inheritdoc cref="Sum{T}(RunLengthVector{T})"/>
    public static T? Sum<T>(this RunLengthVector<T?> vector)
        where T : struct, INumber<T> => LinqSums.Sum<T?, T>(ViewOf(vector), LinqSums.TotalOf);

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static double Average<T>(this RunLengthVector<T> vector)
        where T : IBinaryInteger<T> => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static double? Average<T>(this RunLengthVector<T?> vector)
        where T : struct, IBinaryInteger<T> => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static double Average(this RunLengthVector<double> vector) => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static double? Average(this RunLengthVector<double?> vector) => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static float Average(this RunLengthVector<float> vector) => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static float? Average(this RunLengthVector<float?> vector) => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static decimal Average(this RunLengthVector<decimal> vector) => ViewOf(vector).Average();

    /// <inheritdoc cref="RunLengthViewSums.Average{T}(RunLengthView{T})"/>
    public static decimal? Average(this RunLengthVector<decimal?> vector) => ViewOf(vector).Average();

    private static RunLengthView<T> ViewOf<T>(RunLengthVector<T> vector) =>
        vector?.Snapshot() ?? throw new ArgumentNullException(nameof(vector));
}
