using Succinct.RunLength;
using Succinct.Tests.Log;
using Succinct.Tests.RunLength;

namespace Succinct.Tests.Records;

/// <summary>Every query beside LINQ: in memory, in a file, and in a log whose first elements had other fields.</summary>
[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed partial class QueryPropertyTests
{
    [SeededProperty(14)]
    public void Queries_agree_with_LINQ(int seed)
    {
        var random = new Random(seed);
        Old[] older =
        [
            .. Rows(random, random.Pick(0, 30, 20_000))
                .Select(row => new Old(row.Time, row.Name, (float)row.Real, (int)row.Whole)),
        ];
        Row[] newer = Rows(random, random.Pick(1, 500, 30_000));
        Row[] all = [.. older.Select(old => new Row(old.Time, old.Name, old.Real, old.Whole, null)), .. newer];
        var disk = new SimulatedFolder();
        using (var first = new RunLengthLog<Old>(disk))
        {
            first.AddRange(older);
        }

        using var log = new RunLengthLog<Row>(disk);
        using var folder = new TempFolder();
        log.AddRange(newer);
        var vector = RunLengthVector.Create<Row>(all);
        vector.Save(folder["saved"]);
        using var file = RunLengthFile<Row>.Open(folder["saved"]);
        int removed = random.Pick(0, random.Next(all.Length));
        log.RemoveFirst(removed);
        vector.RemoveFirst(removed);
        Assert.All([vector.Snapshot(), file.View[removed..], log.Snapshot()], view =>
            Check(all[removed..], view, removed, new Random(seed))
        );
    }

    [SeededProperty(40)]
    public void Long_runs_of_a_key_are_summarized_as_LINQ_would(EdgeColumn column, byte size)
    {
        int[] keys = [.. Enumerable.Range(0, column.Values.Length).Select(i => i / (50 + size) % 3)];
        RunLengthView<int> keyView = RunLengthVector.Create<int>(keys).Snapshot();
        long?[] wholes = [.. column.Values.Select((value, i) => value % 7 == 0 || i < 400 ? (long?)null : value)];
        double[] reals = [.. column.Values.Select(BitConverter.Int64BitsToDouble)];
        Assert.Equal(
            keys.Zip(wholes)
                .GroupBy(pair => pair.First, pair => pair.Second)
                .Select(own => new GroupSummary<int, long?, double?>(
                    own.Key,
                    own.OfType<long>().Count(),
                    own.Min(),
                    own.Max(),
                    own.Min() is null
                        ? null
                        : (double)own.Aggregate(Int128.Zero, (sum, value) => sum + (value ?? 0)) / own.OfType<long>().Count()
                )),
            RunLengthVector.Create<long?>(wholes).Snapshot().SummarizeBy(keyView)
        );
        Assert.Equal(
            keys.Zip(column.Values)
                .GroupBy(pair => pair.First, pair => pair.Second)
                .Select(own => new GroupSummary<int, long, double>(
                    own.Key,
                    own.Count(),
                    own.Min(),
                    own.Max(),
                    (double)own.Aggregate(Int128.Zero, (sum, value) => sum + value) / own.Count()
                )),
            RunLengthVector.Create<long>(column.Values).Snapshot().SummarizeBy(keyView)
        );
        Assert.Equal(
            keys.Zip(reals)
                .GroupBy(pair => pair.First, pair => pair.Second)
                .Select(own => new GroupSummary<int, double, double>(own.Key, own.Count(), own.Min(), own.Max(), own.Average())),
            RunLengthVector.Create<double>(reals).Snapshot().SummarizeBy(keyView)
        );
    }

    [Fact]
    public void Statistics_answer_for_whole_parts_and_groups_of_them_across_restarts()
    {
        const int Count = 8192 * 700;
        var disk = new SimulatedFolder();
        for (int start = 0; start < Count; start += Count / 7)
        {
            using var writer = new RunLengthLog<int>(disk);
            writer.AddRange(
                Enumerable.Range(start, Count / 7).Select(i => (i / 8192 * 1000) + (int)((uint)i * 2654435761 >> 23)).ToArray()
            );
        }

        using var log = new RunLengthLog<int>(disk);
        RunLengthView<int> view = log.Snapshot();
        long before = disk.BytesRead;
        (int max, double mean, long count) = (view.Max(), view.Average(), view.MatchesRange(5000, 600_000).OneCount);
        Assert.InRange(disk.BytesRead - before, 1, disk.Size / 20);
        using var reader = new RunLengthLogReader<int>(disk);
        before = disk.BytesRead;
        Assert.Equal(max, reader.Snapshot()[(400 * 8192)..].Max());

        // A directory is read as 96 bytes, and most of these 300 parts lie in whole groups.
        Assert.InRange(disk.BytesRead - before, 1, 250 * 96);
        Assert.Equal((view.AsEnumerable().Max(), view.AsEnumerable().Average(), 595L * 8192), (max, mean, count));
    }

    [Fact]
    public void A_warm_log_is_searched_and_read_without_allocating()
    {
        using var folder = new TempFolder();
        using var log = RunLengthLog<long>.Open(folder.Root);
        log.AddRange(Enumerable.Range(0, 300_000).Select(i => 3L * i));
        RunLengthView<long> view = log.Snapshot();
        long[] copy = new long[300_000];
        long allocated = 0;
        for (int round = 0; round < 3; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            view.CopyTo(0, copy);
            long found = view.BinarySearch(369_000);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(123_000, found);
        }

        Assert.InRange(allocated, 0, 1000);
    }

    [SeededProperty]
    public void The_complement_and_the_runs_of_a_bit_vector_are_those_of_its_bits(int seed)
    {
        var random = new Random(seed);
        bool[] flags =
        [
            .. Enumerable
                .Range(0, random.Pick(0, 3, 3000))
                .SelectMany(i => Enumerable.Repeat(i % 2 == 0, random.Pick(1, 1, 2, seed % 3 == 0 ? 500 : 5))),
        ];
        LearnedBitVector bits = RunLengthVector.Create<bool>(flags).Matches(flag => flag);
        long[] ones = [.. bits.Ones];
        Assert.Equal(
            RunLengthVector.Create<bool>(flags).Runs.Where(run => !run.Value).Select(run => new BitRun(run.Start, run.Length)),
            bits.Not().OneRuns
        );
        bits.TrimExcess();
        Assert.True(
            ones.SequenceEqual(bits.Ones) && ones.SequenceEqual(bits.Not().Not().Ones) && bits.Not().Length == flags.Length
        );
    }

    private static Row[] Rows(Random random, int count)
    {
        (Row row, int calm) = (new(DateTime.UnixEpoch, "a", 0, 0, null), random.Pick(1, 3, 2000));
        double[] odd = random.Pick<double[]>([0.0], [0.0, -0.0], [double.NaN, -0.0, double.PositiveInfinity]);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    row = new Row(
                        row.Time.AddSeconds(random.Next(3000) == 0 ? -9000 : random.Next(3)),
                        random.Next(calm) == 0 ? random.Pick(null, "a", "B", "b", "é", new string('z', 70)) : row.Name,
                        random.Next(calm) == 0
                            ? (random.Next(900) == 0 ? random.Pick(odd) : random.Next(-400, 400) / 8.0)
                            : row.Real,
                        random.Next(calm) == 0 ? random.Next(-99, 99) : row.Whole,
                        random.Next(calm) == 0 ? random.Pick<decimal?>(null, 1.5m, 1.50m, random.Next(99)) : row.Money
                    )
                ),
        ];
    }

    private static void Check(Row[] rows, RunLengthView<Row> view, long start, Random random)
    {
        Assert.Equal(start, view.StartPosition);
        CheckField(Row.Fields.Time, row => row.Time, Comparer<DateTime>.Default);
        CheckField(Row.Fields.Name, row => row.Name, StringComparer.Ordinal);
        CheckField(Row.Fields.Real, row => row.Real, Comparer<double>.Default);
        CheckField(Row.Fields.Whole, row => row.Whole, Comparer<long>.Default);
        CheckField(Row.Fields.Money, row => row.Money, Comparer<decimal?>.Default);
        (RunLengthView<double> reals, RunLengthView<decimal?> monies) = (
            view.Field(Row.Fields.Real),
            view.Field(Row.Fields.Money)
        );
        Assert.Equal(BitConverter.DoubleToInt64Bits(rows.Max(row => row.Real)), BitConverter.DoubleToInt64Bits(reals.Max()));
        Assert.Equal(
            (rows.Sum(row => row.Real), rows.Average(row => row.Real), rows.Sum(row => row.Whole), rows.Sum(row => row.Money)),
            (reals.Sum(), reals.Average(), view.Field(Row.Fields.Whole).Sum(), monies.Sum())
        );
        Assert.Equal(
            rows.GroupBy(row => row.Name, row => row.Real)
                .Select(own => new GroupSummary<string?, double, double>(
                    own.Key,
                    own.Count(),
                    own.Min(),
                    own.Max(),
                    own.Average()
                )),
            reals.SummarizeBy(view.Field(Row.Fields.Name))
        );
        Assert.Equal(
            rows.GroupBy(row => row.Real, row => row.Money)
                .Select(own => new GroupSummary<double, decimal?, decimal?>(
                    own.Key,
                    own.Count(money => money is not null),
                    own.Min(),
                    own.Max(),
                    own.Average()
                )),
            monies.SummarizeBy(reals)
        );
        Assert.Equal(
            rows.GroupBy(row => (row.Time.Hour, row.Time.Day), row => row.Whole)
                .Select(own => (own.Key, own.Min(), own.Average())),
            view.Field(Row.Fields.Whole)
                .SummarizeBy(view.Field(Row.Fields.Time).Map(time => (time.Hour, time.Day)).Snapshot())
                .Select(own => (own.Key, own.Min, own.Average))
        );
        int count = random.Next(-2, rows.Length + 2);
        Assert.True(rows.Skip(count).SequenceEqual(view.Skip(count)) && rows.Take(count).SequenceEqual(view.Take(count)));
        Assert.True(
            rows.TakeLast(count).SequenceEqual(view.TakeLast(count)) && Enumerable.Reverse(rows).SequenceEqual(view.Reverse())
        );

        void CheckField<T>(RecordField<Row, T> field, Func<Row, T> valueOf, IComparer<T> order)
        {
            (T[] values, RunLengthView<T> own) = ([.. rows.Select(valueOf)], view.Field(field));
            Assert.Equal((values.Min(), values.Max()), (own.Min(), own.Max()));
            for (int turn = 0; turn < 3; turn++)
            {
                (T from, T to) = (random.Pick(values), random.Pick(values));
                CheckBits(own.MatchesValue(from), value => EqualityComparer<T>.Default.Equals(value, from));
                CheckBits(own.MatchesRange(from, to), value =>
                    from is not (null or double.NaN) && order.Compare(value, from) >= 0 && order.Compare(value, to) < 0
                );
            }

            void CheckBits(LearnedBitVector bits, Func<T, bool> passes)
            {
                Assert.True(
                    bits.Length == values.Length
                        && values
                            .Select((item, index) => (Index: index, Item: item))
                            .Where(pair => passes(pair.Item))
                            .Select(pair => (long)pair.Index)
                            .SequenceEqual(bits.Ones),
                    field.Name
                );
                Assert.True(
                    rows.Where(row => passes(valueOf(row)))
                        .Select(row => row.Real)
                        .SequenceEqual(view.Field(Row.Fields.Real).Filter(bits)),
                    field.Name
                );
            }
        }
    }

    [RunLengthRecord]
    private partial record struct Old(DateTime Time, string? Name, float Real, int Whole);

    [RunLengthRecord]
    private partial record struct Row(DateTime Time, string? Name, double Real, long Whole, decimal? Money);
}
