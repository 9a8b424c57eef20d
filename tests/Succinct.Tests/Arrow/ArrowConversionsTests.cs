using Apache.Arrow;
using Apache.Arrow.Ipc;
using Succinct.RunLength;

namespace Succinct.Tests.Arrow;

public sealed class ArrowConversionsTests
{
    [SeededProperty(15)]
    public void Every_type_comes_back_from_a_file_and_from_any_slice(int seed)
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
        Check<decimal?>(1.25m, -3.50m, null);

        void Check<T>(params T[] values)
        {
            T[] model =
            [
                .. Patterns
                    .MixedGaps(random, random.Pick(0, 1, 200), 9)
                    .SelectMany(length => Enumerable.Repeat(random.Pick(values), (int)length)),
            ];
            RunEndEncodedArray array = RunLengthVector.Create<T>(model).ToArrow();
            using var batch = new RecordBatch.Builder().Append("column", nullable: true, array).Build();
            using var reader = new ArrowStreamReader(
                Patterns.Bytes(stream =>
                {
                    using var writer = new ArrowStreamWriter(stream, batch.Schema, leaveOpen: true);
                    writer.WriteRecordBatch(batch);
                })
            );
            Assert.Equal(model, reader.ReadNextRecordBatch().Column(0).ToRunLengthVector<T>());
            int start = random.Next(model.Length + 1);
            int length = random.Next(model.Length - start + 1);
            Assert.Equal(model[start..(start + length)], array.Slice(start, length).ToRunLengthVector<T>());
        }
    }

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
        Assert.Contains("int32", Assert.Throws<ArgumentException>(array.ToRunLengthVector<float>).Message);
        Assert.Throws<NotSupportedException>(() => new RunLengthVector<object>().ToArrow());
        Assert.Throws<OverflowException>(() => new RunLengthVector<int> { { 1, 1L << 31 } }.ToArrow());
        Int32Array unsorted = new Int32Array.Builder().AppendRange([3, 2, 5]).Build();
        Assert.Throws<ArgumentException>(() => new RunEndEncodedArray(unsorted, unsorted).ToRunLengthVector<int>());
    }
}
