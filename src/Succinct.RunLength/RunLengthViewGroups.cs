using System.Numerics;
using Succinct.RunLength.Internals.Queries;

namespace Succinct.RunLength;

/// <summary>The numbers that have one key. Immutable, and so thread-safe.</summary>
/// <param name="Key">The key, as it first appeared.</param>
/// <param name="Count">How many of the numbers are not null.</param>
/// <param name="Min">The least, as LINQ finds it. It is null if all are.</param>
/// <param name="Max">The greatest.</param>
/// <param name="Average">The mean.</param>
public readonly record struct GroupSummary<TKey, TValue, TAverage>(
    TKey Key,
    long Count,
    TValue Min,
    TValue Max,
    TAverage Average
);

/// <summary>Groups views of numbers. Thread-safe.</summary>
public static class RunLengthViewGroups
{
    /// <summary>
    /// The count, the extremes and the mean of the numbers for each key, in the order of the keys' first appearance.
    /// </summary>
    /// <remarks>
    /// Numbers that are null are left out, and null is a key like any other. It takes O(1) for each stretch in which neither the
    /// key nor the number changes.
    /// </remarks>
    /// <param name="view">The numbers.</param>
    /// <param name="keys">The key of each number.</param>
    /// <exception cref="ArgumentException">The views differ in length.</exception>
    public static IReadOnlyList<GroupSummary<TKey, T, double>> SummarizeBy<T, TKey>(
        this RunLengthView<T> view,
        RunLengthView<TKey> keys
    )
        where T : INumber<T> =>
        Grouping<T, T, AlwaysThere<T>>.Summarize(view, keys, (key, own) =>
            new GroupSummary<TKey, T, double>(key, own.Count, own.Least, own.Greatest, own.Average)
        );

    /// <inheritdoc cref="SummarizeBy{T, TKey}(RunLengthView{T}, RunLengthView{TKey})"/>
    public static IReadOnlyList<GroupSummary<TKey, T?, double?>> SummarizeBy<T, TKey>(
        this RunLengthView<T?> view,
        RunLengthView<TKey> keys
    )
        where T : struct, INumber<T> =>
        Grouping<T?, T, UnlessNull<T>>.Summarize<TKey, GroupSummary<TKey, T?, double?>>(view, keys, (key, own) =>
            own.Count == 0 ? new(key, 0, null, null, null) : new(key, own.Count, own.Least, own.Greatest, own.Average)
        );

    /// <inheritdoc cref="SummarizeBy{T, TKey}(RunLengthView{T}, RunLengthView{TKey})"/>
    public static IReadOnlyList<GroupSummary<TKey, decimal, decimal>> SummarizeBy<TKey>(
        this RunLengthView<decimal> view,
        RunLengthView<TKey> keys
    ) =>
        Grouping<decimal, decimal, AlwaysThere<decimal>>.Summarize(view, keys, (key, own) =>
            new GroupSummary<TKey, decimal, decimal>(key, own.Count, own.Least, own.Greatest, own.Decimal / own.Count)
        );

    /// <inheritdoc cref="SummarizeBy{T, TKey}(RunLengthView{T}, RunLengthView{TKey})"/>
    public static IReadOnlyList<GroupSummary<TKey, decimal?, decimal?>> SummarizeBy<TKey>(
        this RunLengthView<decimal?> view,
        RunLengthView<TKey> keys
    ) =>
        Grouping<decimal?, decimal, UnlessNull<decimal>>.Summarize<TKey, GroupSummary<TKey, decimal?, decimal?>>(
            view,
            keys,
            (key, own) =>
                own.Count == 0
                    ? new(key, 0, null, null, null)
                    : new(key, own.Count, own.Least, own.Greatest, own.Decimal / own.Count)
        );
}
