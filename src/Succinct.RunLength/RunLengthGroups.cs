using System.Numerics;
using Succinct.RunLength.Internals.Aggregates;
using Succinct.RunLength.Internals.Queries;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength;

/// <summary>The records of a query, by a key. Immutable, and so thread-safe.</summary>
/// <remarks>Each result lists the keys in the order of their first appearance. Null is a key like any other.</remarks>
public sealed class RunLengthGroups<T, TKey>
{
    private readonly QueryPlan _plan;
    private readonly RunSource<T> _source;
    private readonly Func<SelectedRows, Grouping<TKey>> _group;

    internal RunLengthGroups(QueryPlan plan, RunSource<T> source, Func<SelectedRows, Grouping<TKey>> group) =>
        (_plan, _source, _group) = (plan, source, group);

    /// <summary>How many records each key has.</summary>
    public IReadOnlyList<KeyValuePair<TKey, long>> Counts() =>
        Run((rows, groups) => groups.Describe(Counting.ByGroup(rows, groups), KeyValuePair.Create));

    /// <summary>For each key, the record with the greatest value of a field. Among equals it is the latest.</summary>
    /// <remarks>Nulls are left out, and so is a key that has only nulls.</remarks>
    public IReadOnlyList<KeyValuePair<TKey, T>> MaxBy<TField>(RecordField<T, TField> field) => Best(field, seeksGreatest: true);

    /// <summary>For each key, the record with the least value of a field. Among equals it is the latest.</summary>
    /// <inheritdoc cref="MaxBy" path="/remarks"/>
    public IReadOnlyList<KeyValuePair<TKey, T>> MinBy<TField>(RecordField<T, TField> field) => Best(field, seeksGreatest: false);

    /// <summary>For each key, <see cref="RunLengthQuery{T}.Quantile"/> of a field. It is null for a key that has only nulls.</summary>
    public IReadOnlyList<KeyValuePair<TKey, TField>> Quantile<TField>(RecordField<T, TField> field, double share)
    {
        RunLengthQuery.RequireShare(share);
        return Run(
            (rows, groups) =>
                groups.Describe(Quantiles<TField>.Of(rows, Use(rows, field), groups, share), (key, own) =>
                    KeyValuePair.Create(key, own.Value)
                )
        );
    }

    /// <summary>For each key, the count, the extremes, the sum and the mean of a field of numbers. Nulls are left out.</summary>
    public IReadOnlyList<GroupSummary<TKey, TNumber, double>> Summarize<TNumber>(RecordField<T, TNumber> field)
        where TNumber : INumber<TNumber> => Summarize(field, GroupSummaries<TKey>.Of<TNumber>());

    /// <inheritdoc cref="Summarize{TNumber}(RecordField{T, TNumber})"/>
    public IReadOnlyList<GroupSummary<TKey, TNumber?, double?>> Summarize<TNumber>(RecordField<T, TNumber?> field)
        where TNumber : struct, INumber<TNumber> => Summarize(field, GroupSummaries<TKey>.OfNullable<TNumber>());

    /// <inheritdoc cref="Summarize{TNumber}(RecordField{T, TNumber})"/>
    public IReadOnlyList<GroupSummary<TKey, decimal, decimal>> Summarize(RecordField<T, decimal> field) =>
        Summarize(field, GroupSummaries<TKey>.OfDecimals());

    /// <inheritdoc cref="Summarize{TNumber}(RecordField{T, TNumber})"/>
    public IReadOnlyList<GroupSummary<TKey, decimal?, decimal?>> Summarize(RecordField<T, decimal?> field) =>
        Summarize(field, GroupSummaries<TKey>.OfNullableDecimals());

    private TResult Run<TResult>(Func<SelectedRows, Grouping<TKey>, TResult> aggregate) =>
        _plan.Run(rows =>
        {
            using Grouping<TKey> groups = _group(rows);
            return aggregate(rows, groups);
        });

    private RowField Use<TField>(SelectedRows rows, RecordField<T, TField> field)
    {
        ArgumentNullException.ThrowIfNull(field);
        return rows.Use(field.In(_source));
    }

    private TResult[] Summarize<TField, TNumber, TResult>(
        RecordField<T, TField> field,
        Func<TKey, Totals<TNumber>, TResult> describe
    )
        where TNumber : INumber<TNumber> =>
        Run((rows, groups) => groups.Describe(Summing<TNumber>.ByGroup(rows, Use(rows, field), groups), describe));

    private KeyValuePair<TKey, T>[] Best<TField>(RecordField<T, TField> field, bool seeksGreatest) =>
        Run(
            (rows, groups) =>
            {
                long[] positions = Ranking.Of<TField>(rows, Use(rows, field), seeksGreatest).BestByGroup(groups);
                IEnumerable<TKey> keys = Enumerable.Range(0, groups.Count).Where(own => positions[own] >= 0).Select(groups.KeyOf);
                return keys.Zip(Results.At(_source, Array.FindAll(positions, position => position >= 0)), KeyValuePair.Create)
                    .ToArray();
            }
        );
}
