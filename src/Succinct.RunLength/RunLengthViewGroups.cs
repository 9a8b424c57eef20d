using System.Numerics;
using Succinct.RunLength.Internals.Aggregates;
using Succinct.RunLength.Internals.Scanning;

namespace Succinct.RunLength;

/// <summary>Groups views of numbers. Thread-safe.</summary>
public static class RunLengthViewGroups
{
    /// <summary>
    /// The count, the extremes, the sum and the mean of the numbers for each key, in the order of the keys' first appearance.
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
        where T : INumber<T> => Summarize(view, keys, GroupSummaries<TKey>.Of<T>());

    /// <inheritdoc cref="SummarizeBy{T, TKey}(RunLengthView{T}, RunLengthView{TKey})"/>
    public static IReadOnlyList<GroupSummary<TKey, T?, double?>> SummarizeBy<T, TKey>(
        this RunLengthView<T?> view,
        RunLengthView<TKey> keys
    )
        where T : struct, INumber<T> => Summarize(view, keys, GroupSummaries<TKey>.OfNullable<T>());

    /// <inheritdoc cref="SummarizeBy{T, TKey}(RunLengthView{T}, RunLengthView{TKey})"/>
    public static IReadOnlyList<GroupSummary<TKey, decimal, decimal>> SummarizeBy<TKey>(
        this RunLengthView<decimal> view,
        RunLengthView<TKey> keys
    ) => Summarize(view, keys, GroupSummaries<TKey>.OfDecimals());

    /// <inheritdoc cref="SummarizeBy{T, TKey}(RunLengthView{T}, RunLengthView{TKey})"/>
    public static IReadOnlyList<GroupSummary<TKey, decimal?, decimal?>> SummarizeBy<TKey>(
        this RunLengthView<decimal?> view,
        RunLengthView<TKey> keys
    ) => Summarize(view, keys, GroupSummaries<TKey>.OfNullableDecimals());

    private static TResult[] Summarize<TElement, T, TKey, TResult>(
        RunLengthView<TElement> view,
        RunLengthView<TKey> keys,
        Func<TKey, Totals<T>, TResult> describe
    )
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(view);
        view.RequireSameLength(keys);
        using var scan = new Scan(view.Start, view.End);
        using var rows = new SelectedRows(scan);
        RowField keyField = rows.Use(keys.Source, refusesMixedTimes: false, shift: keys.Start - view.Start);
        using var groups = new FieldGrouping<TKey>(keyField, keys.Source.Comparer);
        return groups.Describe(Summing<T>.ByGroup(rows, rows.Use(view.Source), groups), describe);
    }
}
