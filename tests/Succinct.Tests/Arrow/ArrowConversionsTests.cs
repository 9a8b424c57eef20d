using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Succinct.RunLength;

namespace Succinct.Tests.Arrow;

public sealed class ArrowConversionsTests
{
    private static readonly DateTime Noon = new(2026, 3, 1, 12, 0, 0, DateTimeKind.Utc);

    [SeededProperty(15)]
    public void Random_slices_of_every_type_come_back_as_batches_of_one_stream(int seed)
    {
        var random = new Random(seed);
        Check(1, -2);
        Check<long?>(null, long.MinValue);
        Check<byte>(0, 255);
        Check(0.5, double.NaN);
        Check<bool?>(true, false, null);
        Check(null, "", "größer");
        Check<DayOfWeek?>(DayOfWeek.Friday, null);
        Check(DayOfWeek.Monday, DayOfWeek.Friday);
        Check(DateOnly.MinValue, DateOnly.MaxValue);
        Check(DateTime.MinValue, new DateTime(2020, 1, 2));
        Check<DateTimeOffset?>(DateTimeOffset.UnixEpoch.AddTicks(1), null);
        Check(TimeSpan.FromTicks(-1), TimeSpan.FromDays(9));
        Check<decimal?>(1.25m, -3.50m, null, 12m, 0.000001m);
        Check<DateTime?>(Noon, Noon.AddTicks(1), null);
        Check(new DateTime(2026, 1, 1), new DateTime(2026, 1, 1).AddTicks(7));
        Check(TimeSpan.FromDays(200_000), TimeSpan.FromSeconds(1));
        Check(0.5f, -0.0f);
        Check((Half)1, Half.MaxValue);
        Check(ulong.MaxValue, 0UL);
        Check<sbyte>(-1, 1);
        Check<short>(-1, 1);
        Check<ushort>(0, 9);
        Check(0u, uint.MaxValue);

        void Check<T>(params T[] values)
        {
            T[] model =
            [
                .. Patterns
                    .MixedGaps(random, random.Pick(0, 1, 200), 9)
                    .SelectMany(length => Enumerable.Repeat(random.Pick(values), (int)length)),
            ];
            RunLengthView<T> view = RunLengthVector.Create<T>(model).Snapshot();
            int[] cuts = [0, .. Enumerable.Range(0, 30).Select(_ => random.Next(model.Length + 1)).Order(), model.Length];
            byte[] stream = StreamOf([.. cuts.Zip(cuts[1..], (from, to) => view.Slice(from, to - from).ToArrow())]);
            using var reader = new ArrowStreamReader(stream);
            List<T> read = [];
            while (reader.ReadNextRecordBatch() is RecordBatch batch)
            {
                read.AddRange(batch.Column(0).ToRunLengthVector<T>());
            }

            Assert.Equal(model, read);

            RunEndEncodedArray array = view.ToArrow();
            int start = random.Next(model.Length + 1);
            int length = random.Next(model.Length - start + 1);
            Assert.Equal(model[start..(start + length)], array.Slice(start, length).ToRunLengthVector<T>());
        }
    }

    [Fact]
    public void Ordinary_times_have_one_unit_and_keep_their_kind()
    {
        Assert.All([Noon, Noon.AddTicks(1), DateTime.SpecifyKind(Noon, DateTimeKind.Unspecified)], time =>
        {
            RunEndEncodedArray array = ArrayOf(time);
            var type = (TimestampType)array.Values.Data.DataType;
            Assert.Equal((TimeUnit.Nanosecond, time.Kind == DateTimeKind.Utc ? "UTC" : null), (type.Unit, type.Timezone));
            Assert.Equal(time.ToBinary(), array.ToRunLengthVector<DateTime>()[0].ToBinary());
        });
        Assert.Contains(
            "no zone",
            Assert.Throws<ArgumentException>(ArrayOf(DateTime.MinValue).ToRunLengthVector<DateTimeOffset>).Message
        );
    }

    [Fact]
    public void A_given_type_holds_each_value_exactly_or_the_value_is_named()
    {
        Check(new TimestampType(TimeUnit.Millisecond, "UTC"), Noon, Noon.AddTicks(1), "2026-03-01T12:00:00.0000001Z");
        Check(new TimestampType(TimeUnit.Second, "UTC"), Noon, new DateTime(2026, 1, 1), "Unspecified");
        Check(new TimestampType(TimeUnit.Nanosecond, (string?)null), new DateTime(2026, 1, 1), DateTime.MaxValue, "9999");
        Check(DurationType.Second, TimeSpan.FromHours(1), TimeSpan.FromMilliseconds(1), "finer");
        Check(new Decimal32Type(4, 2), -12.25m, 100m, "100");
        Check(new Decimal64Type(9, -2), 1200m, 1250m, "1250");
        Check(new Decimal128Type(38, 10), 1e27m, decimal.MaxValue, "79228162514264337593543950335");
        Check(new Decimal256Type(76, 27), decimal.MinValue, 1e-28m, "0.0000000000000000000000000001");
        Assert.Equal([5], RunLengthVector.Create([5L]).ToArrow(Int8Type.Default).ToRunLengthVector<sbyte>());
        Assert.Throws<OverflowException>(() => RunLengthVector.Create([0.1]).ToArrow(FloatType.Default));
        Assert.Throws<OverflowException>(() => RunLengthVector.Create([long.MaxValue]).ToArrow(DoubleType.Default));
        Assert.Throws<ArgumentException>(() => RunLengthVector.Create([1]).ToArrow(StringType.Default));
        Assert.Throws<OverflowException>(() => ArrayOf(decimal.MaxValue, 1e-10m));
        Assert.Throws<OverflowException>(() => ArrayOf(Noon, default));

        static void Check<T>(IArrowType type, T fitting, T other, string words)
        {
            Assert.Equal([fitting], RunLengthVector.Create([fitting]).ToArrow(type).ToRunLengthVector<T>());
            string message = Assert
                .Throws<OverflowException>(() => RunLengthVector.Create([fitting, other]).ToArrow(type))
                .Message;
            Assert.StartsWith("Element 1, ", message);
            Assert.Contains(words, message);
        }
    }

    [Fact]
    public void What_the_element_type_would_round_is_refused()
    {
        Decimal128Array wide = new Decimal128Array.Builder(new Decimal128Type(38, 30))
            .Append("1.000000000000000000000000000001")
            .Build();
        Assert.Contains("Element 0", Assert.Throws<ArgumentException>(wide.ToRunLengthVector<decimal>).Message);
        var noon = new Date64Array(new ArrowBuffer.Builder<long>().Append(43_200_000).Build(), ArrowBuffer.Empty, 1, 0, 0);
        Assert.Contains("time of day", Assert.Throws<ArgumentException>(noon.ToRunLengthVector<DateOnly>).Message);
    }

    private static RunEndEncodedArray ArrayOf<T>(params T[] values) => RunLengthVector.Create<T>(values).ToArrow();

    private static byte[] StreamOf(RunEndEncodedArray[] arrays) =>
        Patterns.Bytes(stream =>
        {
            var schema = new Schema([new Field("column", arrays[0].Data.DataType, nullable: true)], null);
            using var writer = new ArrowStreamWriter(stream, schema, leaveOpen: true);
            System.Array.ForEach(arrays, array => writer.WriteRecordBatch(new RecordBatch(schema, [array], array.Length)));
        });

    /// <summary>pyarrow wrote each column as 7, 7, null, 9, 9, 9, or with those as text.</summary>
    [Fact]
    public void Reads_what_pyarrow_writes()
    {
        using var reader = new ArrowFileReader(File.OpenRead(Path.Join(AppContext.BaseDirectory, "Golden", "pyarrow.arrow")));
        using RecordBatch batch = reader.ReadNextRecordBatch();
        Assert.All(["ends16", "ends32", "ends64", "sliced", "plain", "coded"], name =>
            Assert.Equal([7, 7, null, 9, 9, 9], batch.Column(name).ToRunLengthVector<long?>())
        );
        Assert.All(["text", "large_text", "coded_text"], name =>
            Assert.Equal(["7", "7", null, "9", "9", "9"], batch.Column(name).ToRunLengthVector<string?>())
        );
        Assert.Equal([7, null], ((Apache.Arrow.Array)batch.Column("coded")).Slice(1, 2).ToRunLengthVector<long?>());
        Assert.Equal(12, new ChunkedArray([batch.Column("ends16"), batch.Column("ends16")]).ToRunLengthVector<long?>().Length);
    }

    [Fact]
    public void What_cannot_be_kept_is_refused_by_name()
    {
        RunEndEncodedArray array = RunLengthVector.Create<int?>([1, 1, null]).ToArrow();
        Assert.Contains("Element 2 is null", Assert.Throws<ArgumentException>(array.ToRunLengthVector<int>).Message);
        Assert.Contains("int32", Assert.Throws<ArgumentException>(array.ToRunLengthVector<bool>).Message);
        Assert.Throws<NotSupportedException>(() => new RunLengthVector<object>().ToArrow());
        Assert.Throws<OverflowException>(() => new RunLengthVector<int> { { 1, 1L << 31 } }.ToArrow());
        Int32Array unsorted = new Int32Array.Builder().AppendRange([3, 2, 5]).Build();
        Assert.Throws<ArgumentException>(() => new RunEndEncodedArray(unsorted, unsorted).ToRunLengthVector<int>());
    }
}
