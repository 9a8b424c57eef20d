using FsCheck;
using Succinct.RunLength;
using F = Succinct.Tests.Queries.Sample.Fields;

namespace Succinct.Tests.Queries;

public sealed class QueryAgainstLinqTests
{
    private static readonly DateTimeKind[] Kinds = [DateTimeKind.Utc, DateTimeKind.Utc, DateTimeKind.Unspecified];

    [SeededProperty(120)]
    public Property Elements_and_positions_are_LINQs() => QueryModel.ForAll(Kinds, QueryModel.CheckElements);

    [SeededProperty(50)]
    public Property Aggregates_are_LINQs() => QueryModel.ForAll(Kinds, (query, expected) =>
        {
            CheckField(query, expected, F.Time, own => own.Time, Comparer<DateTime>.Default);
            CheckField(query, expected, F.Name, own => own.Name, StringComparer.Ordinal);
            CheckField(query, expected, F.Real, own => own.Real, Comparer<double>.Default);
            CheckField(query, expected, F.Whole, own => own.Whole, Comparer<long?>.Default);
            CheckField(query, expected, F.Price, own => own.Price, Comparer<decimal?>.Default);
            Sample[] samples = [.. expected.Select(own => own.Sample)];
            Assert.Equal(samples.Sum(own => own.Real), query.Select(F.Real).Sum());
            Assert.Equal(samples.Sum(own => own.Whole), query.Select(F.Whole).Sum());
            Assert.Equal(samples.Sum(own => own.Price), query.Select(F.Price).Sum());
            Assert.Equal(samples.Average(own => own.Whole), query.Select(F.Whole).Average());
            Assert.Equal(samples.Average(own => own.Price), query.Select(F.Price).Average());
        });

    [SeededProperty(30)]
    public Property Groups_are_LINQs() => QueryModel.ForAll(Kinds, (query, expected) =>
        {
            long hour = TimeSpan.TicksPerHour;
            CheckGroups(query.GroupBy(F.Name), expected.GroupBy(own => own.Sample.Name));
            CheckGroups(
                query.GroupBy(F.Price, F.Time.Bucket(TimeSpan.FromHours(7))),
                expected.GroupBy(own =>
                    (own.Sample.Price, own.Sample.Time.AddTicks(-((own.Sample.Time - DateTime.UnixEpoch).Ticks % (7 * hour))))
                )
            );
            CheckGroups(
                query.GroupBy(F.Whole.Bucket(1000), F.Real.Bucket(500)),
                expected.GroupBy(own =>
                    (own.Sample.Whole - (((own.Sample.Whole % 1000) + 1000) % 1000), Math.Floor(own.Sample.Real / 500) * 500)
                )
            );
        });

    private static T? QuantileOf<T>(IEnumerable<T> values, IComparer<T> order, int percent)
    {
        T[] sorted = [.. values.Where(value => value is not null).Order(order)];
        return sorted.Length == 0 ? default : sorted[Math.Max(0, (((percent * sorted.Length) + 99) / 100) - 1)];
    }

    private static void CheckField<T>(
        RunLengthQuery<Sample> query,
        Placed[] expected,
        RecordField<Sample, T> field,
        Func<Sample, T> valueOf,
        IComparer<T> order
    )
    {
        Sample[] present =
        [
            .. expected.OrderBy(own => own.Position).Select(own => own.Sample).Where(own => valueOf(own) is not null),
        ];
        T[] values = Array.ConvertAll(present, own => valueOf(own));
        RunLengthQuery<T> selected = query.Select(field);
        int percent = expected.Length % 101;
        Assert.Equal(values.Distinct().Count(), selected.DistinctCount());
        Assert.Equal(present.OrderByDescending(valueOf, order).Take(12), query.Top(12, field));
        Assert.Equal(present.OrderBy(valueOf, order).Take(3), query.Bottom(3, field));
        if (values.Length == 0 && default(T) is not null)
        {
            Assert.Throws<InvalidOperationException>(() => selected.Max());
            Assert.Throws<InvalidOperationException>(() => selected.Quantile(0.5));
            return;
        }

        Assert.Equal((QuantileOf(values, order, 0), QuantileOf(values, order, 100)), (selected.Min(), selected.Max()));
        Assert.Equal(QuantileOf(values, order, percent), selected.Quantile(percent / 100.0));
    }

    private static void CheckGroups<TKey>(RunLengthGroups<Sample, TKey> groups, IEnumerable<IGrouping<TKey, Placed>> model)
    {
        (TKey Key, Sample[] Samples)[] expected =
        [
            .. model.Select(group => (group.Key, group.OrderBy(own => own.Position).Select(own => own.Sample).ToArray())),
        ];
        Same(expected.Select(own => KeyValuePair.Create(own.Key, own.Samples.LongLength)), groups.Counts());
        Same(
            expected.Select(own => KeyValuePair.Create(own.Key, own.Samples.OrderBy(sample => sample.Time).Last())),
            groups.MaxBy(F.Time)
        );
        Same(
            from own in expected
            let named = own.Samples.Where(sample => sample.Name is not null)
            where named.Any()
            select KeyValuePair.Create(own.Key, named.OrderByDescending(sample => sample.Name, StringComparer.Ordinal).Last()),
            groups.MinBy(F.Name)
        );
        Same(
            expected.Select(own =>
                KeyValuePair.Create(own.Key, QuantileOf(own.Samples.Select(sample => sample.Whole), Comparer<long?>.Default, 95))
            ),
            groups.Quantile(F.Whole, 0.95)
        );
        Same(
            from own in expected
            let values = own.Samples.Select(sample => sample.Whole)
            select (
                own.Key,
                values.LongCount(value => value is not null),
                values.Min(),
                values.Max(),
                (double?)values.Sum(),
                values.Average()
            ),
            groups.Summarize(F.Whole).Select(own => (own.Key, own.Count, own.Min, own.Max, own.Sum, own.Average))
        );
        Same(
            from own in expected
            let values = own.Samples.Select(sample => sample.Real)
            select (own.Key, values.LongCount(), values.Min(), values.Max(), values.Sum()),
            groups.Summarize(F.Real).Select(own => (own.Key, own.Count, own.Min, own.Max, own.Sum))
        );

        static void Same<TRow>(IEnumerable<TRow> model, IEnumerable<TRow> ours) =>
            Assert.Equal(model, ours, EqualityComparer<TRow>.Default);
    }
}
