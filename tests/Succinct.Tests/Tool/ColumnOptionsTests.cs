using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Succinct.RunLength;
using Succinct.Tool;

namespace Succinct.Tests.Tool;

public sealed partial class ColumnOptionsTests : IDisposable
{
    private static readonly Row Plain = new(DateTime.UnixEpoch, TimeSpan.FromSeconds(1), 1.2m, "a", [DateTimeOffset.UnixEpoch]);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ms", TimeUnit.Millisecond)]
    [InlineData("us", TimeUnit.Microsecond)]
    [InlineData("ns", TimeUnit.Nanosecond)]
    public void The_flags_settle_units_and_scales_at_any_depth(string name, TimeUnit unit)
    {
        Row row = Plain with { Time = Plain.Time.AddMilliseconds(-7) };
        Assert.Equal((0, ""), Export([row], "--time-unit", name, "--decimal-scale", "4"));
        using var reader = new ArrowFileReader(File.OpenRead(_folder["out.arrow"]));
        RecordBatch batch = reader.ReadNextRecordBatch();
        IArrowType[] types = [.. batch.Arrays.Select(array => array.Data.DataType)];
        Assert.All([types[0], types[1], ((ListType)types[4]).ValueDataType], own =>
            Assert.Equal(unit, ((TimeBasedType)own).Unit)
        );
        Assert.Equal(4, ((Decimal128Type)types[2]).Scale);
        Assert.Equivalent(row, batch.ToRunLengthVector<Row>()[0], strict: true);
    }

    [Fact]
    public void What_does_not_fit_is_refused_or_else_changed_and_counted()
    {
        (Row Row, string Field)[] cases =
        [
            (Plain with { Time = Plain.Time.AddTicks(10) }, "Time"),
            (Plain with { Time = new DateTime(1970, 1, 1) }, "Time"),
            (Plain with { Time = Plain.Time.ToLocalTime() }, "Time"),
            (Plain with { Span = Plain.Span + new TimeSpan(1) }, "Span"),
            (Plain with { Price = 1.249m }, "Price"),
            (Plain with { Seen = [DateTimeOffset.UnixEpoch.AddTicks(1)] }, "Seen"),
        ];
        string[] flags = ["--time-unit", "ms", "--decimal-scale", "1"];
        foreach ((Row row, string field) in cases)
        {
            (int code, string errors) = Export([Plain, row], flags);
            Assert.Matches($"^1 .*{field} of element 1 .*--lossy", $"{code} {errors}");
            (code, errors) = Export([Plain, row, row], [.. flags, "--lossy"]);
            Assert.Matches($@"^0 {field}: .*, in 2 of its values\.$", $"{code} {errors}");
            Assert.All(Exported(), own => Assert.Equivalent(Plain, own, strict: true));
        }
    }

    [Fact]
    public void Half_of_a_surrogate_pair_is_replaced()
    {
        Assert.Equal(
            (0, "Text: half of a surrogate pair became U+FFFD, in 1 of its values."),
            Export([Plain with { Text = "😀" }, Plain with { Text = "a\uD800" }], "--lossy")
        );
        Assert.Equal(["😀", "a\uFFFD"], Exported().Select(row => row.Text));
    }

    [Fact]
    public void Times_beyond_nanoseconds_name_the_flags_that_export_them()
    {
        Row[] rows = [Plain with { Time = DateTime.MaxValue }];
        Assert.Contains("--time-unit us --lossy", Export(rows, "--lossy").Errors);
        Assert.Equal(0, Export(rows, "--time-unit", "us", "--lossy").Code);
        Assert.Equal(DateTime.MaxValue.AddTicks(-9), Exported()[0].Time);
    }

    [Theory]
    [InlineData("--time-unit", "s")]
    [InlineData("--decimal-scale", "29")]
    public void A_wrong_unit_or_scale_is_a_wrong_argument(string flag, string value) =>
        Assert.Equal(2, Export([Plain], flag, value).Code);

    private (int Code, string Errors) Export(Row[] rows, params string[] flags)
    {
        RunLengthVector.Create<Row>(rows).Save(_folder["rows"]);
        using var errors = new StringWriter();
        int code = ToolProgram.Run(
            ["export", _folder["rows"], "-o", _folder["out.arrow"], .. flags],
            new Terminal(Stream.Null, errors, CancellationToken.None)
        );
        return (code, errors.ToString().TrimEnd());
    }

    private RunLengthVector<Row> Exported()
    {
        using var reader = new ArrowFileReader(File.OpenRead(_folder["out.arrow"]));
        return reader.ReadNextRecordBatch().ToRunLengthVector<Row>();
    }

    [RunLengthRecord]
    private sealed partial record Row(DateTime Time, TimeSpan Span, decimal Price, string Text, DateTimeOffset[] Seen);
}
