using System.Collections;
using Succinct.RunLength.Internals.Aggregates;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Queries;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength;

/// <summary>Some of a view's elements, in their order or in reverse. Immutable, and so thread-safe.</summary>
/// <remarks>
/// It reads nothing until it is asked for a result, and then only the parts and the fields that the result needs. If elements of a
/// log leave the disk meanwhile, an aggregate starts again from those that are left. An enumeration throws an
/// <see cref="ElementsRemovedException"/> only where it would otherwise leave a hole.
/// </remarks>
public sealed class RunLengthQuery<T> : IEnumerable<T>
{
    private readonly QueryPlan _plan;

    internal RunLengthQuery(RunLengthView<T> view, QueryPlan plan) => (View, _plan) = (view, plan);

    /// <summary>All elements that the query chooses from.</summary>
    internal RunLengthView<T> View { get; }

    private RunSource<T> Source => View.Source;

    /// <summary>The elements that also pass a condition.</summary>
    public RunLengthQuery<T> Where(RecordCondition<T> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return new(View, _plan.Where(scan => condition.Bind(scan, Source)));
    }

    /// <summary>One field of the records. No other field is read for it.</summary>
    public RunLengthQuery<TField> Select<TField>(RecordField<T, TField> field) => new(View.Field(field), _plan);

    /// <summary>The elements in the opposite order.</summary>
    public RunLengthQuery<T> Reverse() => new(View, _plan.Reverse());

    /// <summary>The elements after the first so many. Those are not read, unless a condition has to test them.</summary>
    public RunLengthQuery<T> Skip(long count) => new(View, _plan.Skip(count));

    /// <summary>The first so many elements.</summary>
    public RunLengthQuery<T> Take(long count) => new(View, _plan.Take(count));

    /// <summary>The same query, whose results throw an <see cref="OperationCanceledException"/> once a token is cancelled.</summary>
    public RunLengthQuery<T> WithCancellation(CancellationToken cancellationToken) =>
        new(View, _plan with { Cancellation = cancellationToken });

    /// <summary>Groups the records by a field or its buckets.</summary>
    public RunLengthGroups<T, TKey> GroupBy<TKey>(IRecordKey<T, TKey> key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return new(_plan, Source, rows => key.Group(rows, Source));
    }

    /// <summary>Groups the records by two fields or their buckets.</summary>
    public RunLengthGroups<T, (TFirst, TSecond)> GroupBy<TFirst, TSecond>(
        IRecordKey<T, TFirst> first,
        IRecordKey<T, TSecond> second
    )
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return new(_plan, Source, rows => new PairGrouping<TFirst, TSecond>(
            first.Group(rows, Source),
            second.Group(rows, Source)
        ));
    }

    /// <summary>The number of elements.</summary>
    public long LongCount() => _plan.Run(rows => Counting.OfAll(rows.Scan));

    /// <inheritdoc cref="LongCount"/>
    /// <exception cref="OverflowException">There are more than <see cref="int.MaxValue"/>.</exception>
    public int Count() => checked((int)LongCount());

    /// <summary>Whether there is any element.</summary>
    public bool Any() => Ranges().Any();

    /// <summary>The position of each element, counted as <see cref="RunLengthView{T}.StartPosition"/> is.</summary>
    public IEnumerable<long> Positions()
    {
        foreach (BitRun range in Ranges())
        {
            for (long done = 0; done < range.Length; done++)
            {
                _plan.Cancellation.ThrowIfCancellationRequested();
                yield return View.StartPosition + (_plan.IsReversed ? range.End - 1 - done : range.Start + done);
            }
        }
    }

    /// <summary>A new, lossless vector of the elements.</summary>
    public RunLengthVector<T> ToVector() => _plan.Run(rows => Results.ToVector(rows.Scan, Source, postponesEncoding: false));

    /// <summary>The least element. Nulls are left out, NaN is below every number, and strings compare by ordinal.</summary>
    /// <exception cref="InvalidOperationException">
    /// There is no element and <typeparamref name="T"/> cannot be null, or local times stand beside UTC times.
    /// </exception>
    public T? Min() => Found(Aggregate((rows, values) => Ranking.Extreme<T>(rows, values, seeksGreatest: false)));

    /// <summary>The greatest element. Nulls are left out, NaN is below every number, and strings compare by ordinal.</summary>
    /// <inheritdoc cref="Min" path="/exception"/>
    public T? Max() => Found(Aggregate((rows, values) => Ranking.Extreme<T>(rows, values, seeksGreatest: true)));

    /// <summary>The least element that has at least a share of the elements at or below it. Nulls are left out.</summary>
    /// <remarks>It is exact, and meanwhile takes 8 bytes for each element.</remarks>
    /// <param name="share">From 0 to 1. The median is at 0.5.</param>
    /// <inheritdoc cref="Min" path="/exception"/>
    public T? Quantile(double share)
    {
        RunLengthQuery.RequireShare(share);
        return Found(Aggregate((rows, values) => Quantiles<T>.Of(rows, values, groups: null, share)[0]));
    }

    /// <summary>How many different elements there are. Nulls are left out.</summary>
    public long DistinctCount() => Aggregate(Counting.Distinct<T>);

    /// <summary>The records with the greatest values of a field, the greatest first. Equal ones are in the order of positions.</summary>
    /// <param name="count">How many there are at most.</param>
    /// <param name="field">The field. Records in which it is null are left out.</param>
    public IReadOnlyList<T> Top<TField>(int count, RecordField<T, TField> field) => Best(count, field, seeksGreatest: true);

    /// <summary>The records with the least values of a field, the least first. Equal ones are in the order of positions.</summary>
    /// <inheritdoc cref="Top" path="/param"/>
    public IReadOnlyList<T> Bottom<TField>(int count, RecordField<T, TField> field) => Best(count, field, seeksGreatest: false);

    /// <summary>Enumerates the elements. It builds only the records that pass, some at a time.</summary>
    public IEnumerator<T> GetEnumerator() => _plan.Enumerate(Source, scan => Results.Elements(scan, Source)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal TResult Aggregate<TResult>(Func<SelectedRows, RowField, TResult> aggregate) =>
        _plan.Run(rows => aggregate(rows, rows.Use(Source)));

    /// <summary>Ranges of <see cref="View"/> whose elements, each range read forwards, are the query's.</summary>
    internal IEnumerable<BitRun> Rows() =>
        _plan.IsReversed ? Positions().Select(position => new BitRun(position - View.StartPosition, 1)) : Ranges();

    /// <summary>The ranges of <see cref="View"/> that have the elements, in the query's order.</summary>
    private IEnumerable<BitRun> Ranges() => _plan.Enumerate(read: null, scan => Results.Ranges(scan, -View.Start));

    private static T? Found((T Value, bool IsFound) result) =>
        result.IsFound || default(T) is null ? result.Value : throw LinqSums.NoElements();

    private T[] Best<TField>(int count, RecordField<T, TField> field, bool seeksGreatest)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(field);
        if (count == 0)
        {
            return [];
        }

        // Ties go by position, so either direction gives the same. The latest times lie at the end, as a rule.
        RunSource<TField> values = field.In(Source);
        bool startsAtEnd = FieldCodec<TField>.Kind is FieldKind.DateTime or FieldKind.DateTimeOffset && seeksGreatest;
        QueryPlan plan = _plan.IsReversed == startsAtEnd ? _plan : _plan.Reverse();
        return plan.Run(rows => Results.At(Source, Ranking.Of<TField>(rows, rows.Use(values), seeksGreatest).Top(count)));
    }
}
