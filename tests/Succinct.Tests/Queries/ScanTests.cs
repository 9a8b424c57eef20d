using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using Succinct.Tests.Log;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Queries;

/// <summary>What queries read, and what they do when elements leave the disk.</summary>
public sealed class ScanTests
{
    private const int PartBytes = 8192 * sizeof(long);

    private enum Moment
    {
        BeforeFirst,
        InBetween,
    }

    [Fact]
    public void Skipping_taking_and_searching_read_only_the_parts_that_they_need()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<Older>(disk);
        log.AddRange(Enumerable.Range(0, 1_000_000).Select(i => new Older(ValueAt(i), i)));
        RunLengthQuery<Older> all = log.Query();
        RunLengthView<long> others = log.Snapshot().Field(Older.Fields.Other);
        RecordCondition<Older> early = Older.Fields.Other.Below(900_000);
        Read(1.5, () => Assert.Equal(499_950, all.Reverse().Skip(500_000).Take(50).Last().Other));
        Read(2, () => Assert.Equal(699_999, all.Where(early).Reverse().Skip(200_000).First().Other));
        Read(1, () => Assert.Equal(900_000, all.Where(early).LongCount()));
        Read(1, () => Assert.False(all.Where(Older.Fields.Other.Matches(_ => false) & Older.Fields.Value.Above(0)).Any()));
        Read(1, () => Assert.Equal((true, 1, 123_456), (others.Contains(5), others.CountOf(77), others.IndexOf(123_456))));

        void Read(double mostParts, Action query)
        {
            long before = disk.BytesRead;
            query();
            Assert.InRange(disk.BytesRead - before, 0, mostParts * PartBytes);
        }
    }

    [Fact]
    public void Runs_past_two_to_the_32_are_taken_at_once()
    {
        const long Run = 1L << 40;
        RunLengthVector<int> vector = [];
        vector.Add(7, Run);
        vector.Add(-1, 3);
        vector.Add(9, Run);
        RunLengthQuery<int> positive = vector.Query().Where(RecordField.Element<int>().Above(0));
        Assert.Equal(
            (2 * Run, 8.0, 9, 2),
            (positive.LongCount(), positive.Average(), positive.Quantile(0.75), positive.DistinctCount())
        );
        Assert.Equal([Run + 3, Run - 1], positive.Reverse().Skip(Run - 1).Take(2).Positions());
        Assert.Equal([9, 9], positive.Top(2, RecordField.Element<int>()));
        Assert.Equal((2 * Run, 2), (positive.ToVector().Length, positive.ToVector().RunCount));
        Assert.Throws<OverflowException>(() => positive.Sum());
        Assert.Equal(9.0 * Run, positive.GroupBy(RecordField.Element<int>()).Summarize(RecordField.Element<int>())[1].Sum);
    }

    [Fact]
    public void Elements_of_any_type_can_be_queried()
    {
        Version?[] versions = [new(2, 0), null, new(1, 5), new(2, 0), new(3, 1)];
        RecordField<Version?, Version?> version = RecordField.Element<Version?>();
        RunLengthQuery<Version?> all = RunLengthVector.Create<Version?>(versions).Query();
        Assert.Equal([0, 3, 4], all.Where(version.AtLeast(new Version(2, 0))).Positions());
        Assert.Equal((versions[2], versions[0], 3), (all.Min(), all.Quantile(0.5), all.DistinctCount()));
        Assert.Equal([2, 1, 1, 1], all.GroupBy(version).Counts().Select(pair => pair.Value));
        Assert.Equal(5, RunLengthVector.Create<System.Numerics.BigInteger?>([2, null, 3]).Query().Sum());
    }

    [Fact]
    public void Buckets_start_at_their_multiple_or_at_the_least_value()
    {
        Assert.Equal([int.MinValue, -10, 0, 2_147_483_640], KeysOf([int.MinValue, -1, 9, int.MaxValue], own => own.Bucket(10)));
        Assert.Equal([ulong.MaxValue - 5, 0], KeysOf([ulong.MaxValue, 3UL], own => own.Bucket(10)));
        Assert.Equal([-0.5m, 1m], KeysOf([-0.1m, 1.25m, 1m], own => own.Bucket(0.5m)));
        Assert.Equal(
            [DateTime.MinValue, new(1969, 12, 25)],
            KeysOf([DateTime.MinValue, new(1969, 12, 31)], own => own.Bucket(TimeSpan.FromDays(7)))
        );
        Assert.Equal([new DateOnly(1970, 1, 8)], KeysOf([new DateOnly(1970, 1, 14)], own => own.Bucket(TimeSpan.FromDays(7))));
        Assert.Equal([TimeSpan.FromHours(-1)], KeysOf([TimeSpan.FromTicks(-1)], own => own.Bucket(TimeSpan.FromHours(1))));
        Assert.Throws<ArgumentOutOfRangeException>(() => RecordField.Element<double>().Bucket(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => RecordField.Element<DateOnly>().Bucket(TimeSpan.FromHours(1)));
        Assert.Throws<NotSupportedException>(() => RecordField.Element<int>().Bucket(TimeSpan.FromHours(1)));

        static IEnumerable<T> KeysOf<T>(T[] values, Func<RecordField<T, T>, IRecordKey<T, T>> keyOf) =>
            RunLengthVector.Create<T>(values).Query().GroupBy(keyOf(RecordField.Element<T>())).Counts().Select(pair => pair.Key);
    }

    [Fact]
    public void A_query_is_cancelled_between_two_parts()
    {
        using var cancellation = new CancellationTokenSource();
        int calls = 0;
        RunLengthQuery<long> query = RunLengthVector
            .Create<long>(Noise(0, 100_000))
            .Query()
            .Where(RecordField.Element<long>().Matches(_ => ++calls < 10_000 || Cancel()))
            .WithCancellation(cancellation.Token);
        Assert.Throws<OperationCanceledException>(() => query.LongCount());
        Assert.InRange(calls, 10_000, 20_000);
        Assert.Throws<OperationCanceledException>(() => query.First());

        bool Cancel()
        {
            cancellation.Cancel();
            return true;
        }
    }

    [Fact]
    public void A_logs_query_holds_no_disk_space_and_goes_on_with_what_is_left()
    {
        var disk = new SimulatedFolder();
        using var log = new RunLengthLog<long>(disk);
        log.AddRange(Noise(0, 300_000));
        RunLengthQuery<long> all = log.Query();
        log.Add(1);
        log.RemoveBefore(290_000);
        log.Flush();
        Assert.InRange(disk.Size, 0, 700_000);
        Assert.Equal(10_000, all.LongCount());
        Assert.True(Noise(290_000, 10_000).SequenceEqual(all));
    }

    [SeededProperty(30)]
    public Property Under_a_cap_that_acts_meanwhile_an_aggregate_starts_again_and_an_enumeration_leaves_no_hole() =>
        Prop.ForAll(Steps.Of(1, Enum.GetValues<Moment>(), 5000, 30_000, 200_000), steps =>
        {
            (Moment moment, int added, int choice) = steps[0];
            const int End = 120_000;
            long trigger = moment == Moment.BeforeFirst ? 0 : choice % 60_000;
            Ask(query =>
            {
                // Whichever elements were left, they are the last ones.
                GroupSummary<long, long, double> all = query
                    .GroupBy(Older.Fields.Other.Bucket(End))
                    .Summarize(Older.Fields.Other)
                    .SingleOrDefault();
                Assert.True(all.Count == 0 || (all.Max == End - 1 && all.Count == End - all.Min));
            });
            Ask(query => Assert.True(query.Reverse().Select((own, index) => own.Other == End - 1 - index).All(isNext => isNext)));
            Ask(query =>
            {
                List<long> seen = [];
                Exception? refusal = Record.Exception(() => seen.AddRange(query.Positions()));
                Assert.Equal(seen.Count - 1, seen.Count == 0 ? -1 : seen[^1] - seen[0]);
                Assert.True(
                    refusal is null
                        ? seen.Count == 0 || seen[^1] == End - 1
                        : refusal is ElementsRemovedException && seen.Count > 0
                );
            });

            void Ask(Action<RunLengthQuery<Older>> check)
            {
                using var log = new RunLengthLog<Older>(new SimulatedFolder(), 1 << 20);
                log.AddRange(Array.ConvertAll([.. Enumerable.Range(0, End)], i => new Older(ValueAt(i), i)));
                long calls = 0;
                check(log.Query().Where(Older.Fields.Value.Matches(_ => calls++ != trigger || Append())));

                bool Append()
                {
                    log.AddRange(Array.ConvertAll(Noise(End, added), value => new Older(value, 0)));
                    return true;
                }
            }
        });

    [Fact]
    public void A_query_becomes_record_batches_in_its_own_order()
    {
        var vector = RunLengthVector.CreateRange(
            Enumerable.Range(0, 30_000).Select(i => new Newer(i % 3, i, i % 5 == 0 ? null : "x"))
        );
        RunLengthQuery<Newer> some = vector.Query().Where(Newer.Fields.Other.Is(1));
        foreach (RunLengthQuery<Newer> query in (RunLengthQuery<Newer>[])[some, some.Reverse().Skip(7), some.Take(0)])
        {
            Apache.Arrow.RecordBatch[] batches = [.. query.ToRecordBatches()];
            Assert.NotEmpty(batches);
            Assert.True(query.SequenceEqual(batches.ToRunLengthVector<Newer>()));
        }
    }
}
