using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength;

namespace Succinct.Tests.Arrow;

/// <summary>Columns as pandas and polars write them: with lower-case names, 64-bit numbers, and enums as text.</summary>
public sealed partial class ForeignColumnsTests
{
    private enum Level : sbyte
    {
        Low = -1,
        High = 3,
    }

    [Fact]
    public void A_string_whose_offsets_lie_outside_its_array_is_refused()
    {
        ArrowBuffer offsets = new ArrowBuffer.Builder<int>().Append(0).Append(int.MaxValue).Build();
        var damaged = new StringArray(1, offsets, new ArrowBuffer("text"u8.ToArray()), ArrowBuffer.Empty);
        Assert.ThrowsAny<ArgumentException>(() => damaged.ToRunLengthVector<string>());
    }

    [Fact]
    public void Names_match_in_any_case_numbers_are_narrowed_and_enums_are_read_from_their_names()
    {
        IArrowArray levels = new DictionaryArray(
            new DictionaryType(Int64Type.Default, StringType.Default, ordered: false),
            Longs(1, 0),
            Texts("High", "low")
        );
        RecordBatch batch = Batch(("count", Longs(255, 0)), ("LEVEL", levels), ("share", Doubles(0.5, double.NaN)));
        Assert.Equal([new(255, Level.Low, 0.5f), new(0, Level.High, float.NaN)], batch.ToRunLengthVector<Row>());

        var nested = new StructArray(new StructType(batch.Schema.FieldsList), 2, batch.Arrays, ArrowBuffer.Empty, 0);
        Assert.Equal(batch.ToRunLengthVector<Row>(), Batch(("row", nested)).ToRunLengthVector<Outer>().Select(own => own.Row));
    }

    [Fact]
    public void A_number_that_would_change_is_refused_with_its_place()
    {
        Check<byte>(Longs(1, 256));
        Check<ulong>(Longs(1, -1));
        Check<double>(Longs(1, (1L << 53) + 1));
        Check<double>(Longs(1, long.MaxValue));
        Check<Half>(Longs(1, 70_000));
        Check<int>(Doubles(1, 1.5));
        Check<int>(Doubles(1, double.NaN));
        Check<long>(Doubles(1, 9_223_372_036_854_775_808.0));
        Check<float>(Doubles(1, 0.1));
        Check<float>(Doubles(1, 1e300));
        Check<Level>(Longs(3, 259));

        static void Check<T>(IArrowArray array) =>
            Assert.StartsWith("Element 1 ", Assert.Throws<ArgumentException>(array.ToRunLengthVector<T>).Message);
    }

    [Theory]
    [InlineData("Medium")]
    [InlineData("Low, High")]
    [InlineData("")]
    public void A_text_that_names_no_member_is_refused(string text)
    {
        RecordBatch batch = Batch(("count", Longs(1, 2)), ("level", Texts("Low", text)), ("share", Doubles(1, 2)));
        Assert.Matches("level.*Element 1.*High, Low", Assert.Throws<InvalidDataException>(batch.ToRunLengthVector<Row>).Message);

        var nested = new StructArray(new StructType(batch.Schema.FieldsList), 2, batch.Arrays, ArrowBuffer.Empty, 0);
        Assert.Matches(
            "Level.*row 1.*High, Low",
            Assert.Throws<InvalidDataException>(Batch(("row", nested)).ToRunLengthVector<Outer>).Message
        );
    }

    [Fact]
    public void The_exact_spelling_comes_first_and_a_doubt_is_refused()
    {
        Assert.Equal([new(2, 1)], Batch(("ID", Longs(1)), ("id", Longs(3)), ("Id", Longs(2))).ToRunLengthVector<Twins>());
        Assert.Equal([new(null, 1)], Batch(("ID", Longs(1))).ToRunLengthVector<Twins>());
        Assert.Contains(
            "Id or ID",
            Assert.Throws<InvalidDataException>(Batch(("id", Longs(1))).ToRunLengthVector<Twins>).Message
        );
        Assert.Contains(
            "count, COUNT",
            Assert.Throws<InvalidDataException>(Batch(("count", Longs(1)), ("COUNT", Longs(2))).ToRunLengthVector<Row>).Message
        );
    }

    private static Int64Array Longs(params long[] values) => new Int64Array.Builder().AppendRange(values).Build();

    private static DoubleArray Doubles(params double[] values) => new DoubleArray.Builder().AppendRange(values).Build();

    private static StringArray Texts(params string[] values) => new StringArray.Builder().AppendRange(values).Build();

    private static RecordBatch Batch(params (string Name, IArrowArray Values)[] columns) =>
        columns.Aggregate(new RecordBatch.Builder(), (batch, column) => batch.Append(column.Name, true, column.Values)).Build();

    [RunLengthRecord]
    private partial record struct Row(byte Count, Level Level, float Share);

    [RunLengthRecord]
    private partial record struct Outer(Row Row);

    [RunLengthRecord]
    private partial record struct Twins(int? Id, int? ID);
}
