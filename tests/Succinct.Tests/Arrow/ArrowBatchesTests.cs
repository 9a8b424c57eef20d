using Apache.Arrow;
using Apache.Arrow.Scalars;
using Apache.Arrow.Types;
using Succinct.RunLength;
using Succinct.Tests.Records;

namespace Succinct.Tests.Arrow;

public sealed partial class ArrowBatchesTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(9000)]
    public void Every_field_type_has_a_round_trip(int count)
    {
        RunLengthVector<EveryField> vector = Exportable(count);
        RecordBatch[] batches = [.. vector.Snapshot().ToRecordBatches()];
        RunLengthVector<EveryField> copy = batches.ToRunLengthVector<EveryField>();
        Assert.Equal(1 + (count / 8192), batches.Length);
        Assert.True(
            vector.SequenceEqual(copy) && vector.Zip(copy).All(pair => pair.First.Instant.EqualsExact(pair.Second.Instant))
        );
        Assert.Equal(count > 0, batches[0].Column("Text") is DictionaryArray);
    }

    [Fact]
    public void Times_get_a_unit_that_holds_them_or_are_refused_by_name()
    {
        Assert.Equal(TimeUnit.Microsecond, UnitOf(DateTime.MinValue, DateTime.MinValue.AddTicks(10)));
        Assert.Equal(TimeUnit.Nanosecond, UnitOf(DateTime.UnixEpoch, DateTime.UnixEpoch.AddTicks(1)));
        Assert.Contains(
            "Value of element 1",
            Assert.Throws<OverflowException>(() => UnitOf(new(2000, 1, 1), DateTime.MaxValue)).Message
        );
        Assert.Contains("kind", Assert.Throws<OverflowException>(() => UnitOf(DateTime.UnixEpoch, new(2000, 1, 1))).Message);

        static TimeUnit UnitOf(params DateTime[] times) =>
            (
                (TimestampType)
                    RunLengthVector.Create<DateTime>(times).Snapshot().ToRecordBatches().Single().Column(0).Data.DataType
            ).Unit;
    }

    [Theory]
    [InlineData(0, "UTC")]
    [InlineData(-300, "-05:00")]
    [InlineData(840, "+14:00")]
    [InlineData(330, null)]
    [InlineData(-780, null)]
    public void An_offset_is_the_zone_only_where_polars_has_such_a_zone(int minutes, string? zone)
    {
        DateTimeOffset time = DateTimeOffset.UnixEpoch.ToOffset(TimeSpan.FromMinutes(minutes));
        RecordBatch batch = RunLengthVector.Create([time]).Snapshot().ToRecordBatches().Single();
        Assert.Equal(zone, (batch.Column(0).Data.DataType as TimestampType)?.Timezone);
        Assert.True(time.EqualsExact(batch.ToRunLengthVector<DateTimeOffset>()[0]));
    }

    [Fact]
    public void Integers_of_39_digits_get_a_precision_that_DuckDB_reads()
    {
        RunLengthVector<Int128> numbers = [5, Int128.MaxValue];
        RecordBatch batch = numbers.Snapshot().ToRecordBatches().Single();
        Assert.Equal(76, Assert.IsType<Decimal256Type>(batch.Column(0).Data.DataType).Precision);
        Assert.Equal(numbers, batch.ToRunLengthVector<Int128>());
    }

    [Fact]
    public void Long_strings_make_short_batches()
    {
        var texts = RunLengthVector.CreateRange(Enumerable.Range(0, 30).Select(i => new string((char)('a' + (i / 2)), 500_000)));
        RecordBatch[] batches = [.. texts.Snapshot().ToRecordBatches()];
        Assert.Equal([9, 9, 9, 3], batches.Select(batch => batch.Length));
        Assert.True(texts.SequenceEqual(batches.ToRunLengthVector<string>()));
    }

    [Fact]
    public void What_other_programs_write_is_widened_and_what_would_be_lost_is_refused()
    {
        RecordBatch batch = new RecordBatch.Builder()
            .Append("Count", false, new Int8Array.Builder().Append(-3).Build())
            .Append("Level", false, new FloatArray.Builder().Append(0.1f).Build())
            .Append("Total", false, new Decimal128Array.Builder(new Decimal128Type(38, 0)).Append(12m).Build())
            .Append("Clock", false, new Time32Array.Builder(TimeUnit.Second).Append(61).Build())
            .Append(
                "Wait",
                false,
                new MonthDayNanosecondIntervalArray.Builder().Append(new MonthDayNanosecondInterval(0, 1, 100)).Build()
            )
            .Append("Other", true, new Int64Array.Builder().AppendNull().Build())
            .Build();
        Assert.Equal([new(-3, 0.1f, 12, new(0, 1, 1), new(TimeSpan.TicksPerDay + 1), null)], batch.ToRunLengthVector<Wide>());
        Assert.Contains("Level", Assert.Throws<InvalidDataException>(batch.ToRunLengthVector<Narrow>).Message);
        Assert.Contains("Other", Assert.Throws<InvalidDataException>(batch.ToRunLengthVector<NotNull>).Message);
    }

    /// <summary>
    /// Records without what Arrow has no room for: half of a surrogate pair, mixed kinds of times, and ticks in far years.
    /// </summary>
    internal static RunLengthVector<EveryField> Exportable(int count) =>
        [
            .. from i in Enumerable.Range(0, count)
            let all = EveryField.Of(i * 0x1234_5678_9ABC_DEF1, i)
            let instant = DateTimeOffset.UnixEpoch.AddTicks(i).ToOffset(all.Instant.Offset)
            select all with
            {
                Letter = (char)('a' + (i % 999)),
                Text = $"é{i % 9}",
                Time = DateTime.UnixEpoch.AddTicks(-7L * i),
                Instant = instant,
                MaybeInstant = i % 3 == 0 ? null : instant.ToOffset(TimeSpan.FromMinutes(-150)),
                Span = new(all.Span.Ticks / 1000),
            },
        ];

    [RunLengthRecord]
    private partial record struct Wide(
        long Count,
        double Level,
        long Total,
        TimeOnly Clock,
        TimeSpan Wait,
        string? Missing,
        int Unit = 7
    );

    [RunLengthRecord]
    private partial record struct Narrow(int Level);

    [RunLengthRecord]
    private partial record struct NotNull(long Other);
}
