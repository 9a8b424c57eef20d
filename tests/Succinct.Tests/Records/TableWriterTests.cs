using Succinct.RunLength;

namespace Succinct.Tests.Records;

public sealed partial class TableWriterTests : IDisposable
{
    private static readonly TableField[] Fields =
    [
        new("real", typeof(double)),
        new("wide", typeof(decimal)),
        new("text", typeof(string)),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SeededProperty(60, EndSize = 40)]
    public void Any_batches_come_back_as_their_rows((byte Value, ushort Length, bool Varies)[] batches, bool isLog)
    {
        double?[] reals = [null, 0.0, -0.0, double.NaN, double.MaxValue];
        decimal?[] wides = [0m, 0.00m, null, decimal.MinValue];
        string?[] texts = ["", null, "\ud800", new string('x', 300), "a", "b", "c"];
        string path = _folder[$"{Guid.NewGuid():N}{(isLog ? "" : ".rlv")}"];
        List<Row> rows = [];
        using (var writer = new RunLengthTableWriter(path, Fields))
        {
            foreach ((byte value, ushort length, bool varies) in batches)
            {
                Row[] some =
                [
                    .. Enumerable
                        .Range(0, length * 97)
                        .Select(index => varies ? value + (index / 2) : value)
                        .Select(pick => new Row(reals[pick % 5], wides[pick % 4], texts[pick % 7])),
                ];
                writer.AddRange(
                    [
                        Array.ConvertAll(some, row => row.Real),
                        Array.ConvertAll(some, row => row.Wide),
                        Array.ConvertAll(some, row => row.Text),
                    ],
                    some.Length
                );
                rows.AddRange(some);
            }

            writer.Commit();
        }

        Assert.Empty(RunLengthInspector.Verify(path));
        using RunLengthLog<Row>? log = isLog ? RunLengthLog<Row>.Open(path) : null;
        RunLengthView<Row> view = log?.Snapshot() ?? RunLengthVector<Row>.Load(path).Snapshot();
        Assert.True(rows.Select(Exactly).SequenceEqual(view.Select(Exactly)));

        static (long?, decimal?, byte?, string?) Exactly(Row row) =>
            (row.Real is double real ? BitConverter.DoubleToInt64Bits(real) : null, row.Wide, row.Wide?.Scale, row.Text);
    }

    [Fact]
    public void A_writer_that_has_failed_or_was_not_committed_leaves_nothing()
    {
        using (
            var writer = new RunLengthTableWriter(
                _folder["log"],
                [new("items", typeof(object[]), new TableField("", typeof(int)))]
            )
        )
        {
            writer.AddRange([new object?[] { new object?[] { 1 } }], 1);
            Array[] wrong = [new object?[] { new object?[] { 1L } }];
            Assert.Contains("row 1", Assert.Throws<InvalidDataException>(() => writer.AddRange(wrong, 1)).Message);
            Assert.Throws<InvalidOperationException>(() => writer.Commit());
        }

        Assert.Empty(_folder.Names);
        Assert.Throws<ArgumentException>(() => new TableField("uri", typeof(Uri)));
    }

    [RunLengthRecord]
    private partial record struct Row(double? Real, decimal? Wide, string? Text);
}
