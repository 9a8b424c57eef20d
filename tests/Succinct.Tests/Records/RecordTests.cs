using System.Text.Json;
using Succinct.RunLength;
using Succinct.Tables;
using Succinct.Tests.Log;
using Succinct.Tests.RunLength;

namespace Succinct.Tests.Records;

[FsCheck.Xunit.Properties(Arbitrary = [typeof(EdgeColumns)])]
public sealed partial class RecordTests
{
    [SeededProperty(12)]
    public void Records_of_every_field_type_agree_with_a_list(EdgeColumn first, EdgeColumn second, int seed)
    {
        var random = new Random(seed);
        List<EveryField> list = [.. first.Values.Select(EveryField.Of)];
        var vector = RunLengthVector.CreateRange(list);
        (RunLengthView<EveryField> early, EveryField[] then) = (vector.Snapshot(), [.. list]);
        Assert.Equal(vector.Runs.Count(), vector.RunCount);
        foreach (EveryField record in second.Values.Select(EveryField.Of))
        {
            int count = random.Next(400) == 0 ? 70 : 1;
            vector.Add(record, count);
            list.AddRange(Enumerable.Repeat(record, count));
        }

        (int dropped, int cut) = (random.Next(list.Count / 2), random.Next(list.Count / 2));
        vector.RemoveFirst(dropped);
        vector.RemoveLast(cut);
        list = list[dropped..^cut];
        using var folder = new TempFolder();
        vector.Save(folder["saved"]);
        using var file = RunLengthFile<EveryField>.Open(folder["saved"]);
        using (var log = RunLengthLog<EveryField>.Open(folder["log"]))
        {
            log.AddRange(list);
        }

        using var reader = RunLengthLogReader<EveryField>.Open(folder["log"]);
        AssertSame([.. then], early);
        Assert.Equal(vector.Runs.Count(), vector.RunCount);
        Assert.All(
            [vector.Snapshot(), RunLengthVector<EveryField>.Load(folder["saved"]).Snapshot(), file.View, reader.Snapshot()],
            view => AssertSame(list, view)
        );
    }

    [Fact]
    public void A_field_has_its_own_runs_across_parts()
    {
        using var log = new RunLengthLog<Power>(new SimulatedFolder());
        log.AddRange(Enumerable.Range(0, 30_000).Select(i => new Power(DateTime.UnixEpoch.AddSeconds(i), i, 0, i >= 20_000)));
        RunLengthView<bool> holidays = log.Snapshot().Field(Power.Fields.Holiday);
        Assert.Equal([new(0, 20_000, false), new(20_000, 10_000, true)], holidays.Runs);
        Assert.Equal((2, new Run<bool>(0, 20_000, false)), (holidays.RunCount, holidays.GetRunAt(10_000)));
        Assert.Equal(holidays.Runs, RunLengthVector<bool>.Load(new MemoryStream(Patterns.Bytes(holidays.Save))).Runs);
    }

    [Fact]
    public void A_class_is_copied_and_comes_back_through_JSON_a_cursor_and_a_comparer()
    {
        var vector = new RunLengthVector<Setting>(EqualityComparer<Setting>.Create((a, b) => a!.Name == b!.Name));
        var setting = new Setting { Name = "a", Level = 1 };
        vector.Add(setting);
        setting.Level = 2;
        vector.AddRange([setting, new Setting { Name = "b" }]);
        string json = JsonSerializer.Serialize(vector);
        Assert.Equal("""[{"Name":"a","Level":1},{"Name":"a","Level":1},{"Name":"b","Level":3}]""", json);
        Assert.Equal(3, JsonSerializer.Deserialize<RunLengthVector<Setting>>(json)!.CreateCursor()[2].Level);
    }

    [Fact]
    public void What_cannot_come_back_is_refused_and_leaves_the_vector_whole()
    {
        RunLengthVector<Setting> vector = [new Setting { Name = "a" }];
        Assert.Throws<ArgumentNullException>(() => vector.Add(null!));
        Assert.Throws<ArgumentException>(() => vector.Add(new Derived { Name = "b" }));
        Assert.Throws<InvalidOperationException>(() => vector.Add(new Setting { Name = "c", Level = -1 }));
        vector.Add(new Setting { Name = "d", Level = 4 });
        Assert.Equal(["a3", "d4"], vector.Snapshot().Select(own => own.Name + own.Level));
        Assert.Contains(
            "[RunLengthRecord]",
            Assert.Throws<NotSupportedException>(() => new RunLengthVector<(int, string)>().Save(Stream.Null)).Message
        );
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void The_real_tables_are_smaller_than_Parquet_and_cost_what_their_fields_do()
    {
        string folder = Path.GetDirectoryName(Repository.Shared("tables/index.tsv"))!;
        (double Saved, double Held)[] ratios =
        [
            .. from table in Repository
                .SharedTable("tables/index.tsv")
                .OrderBy(table => Array.IndexOf(RealTables.Names, table["table"]))
            let sizes = RealTables.Use(folder, table["table"], new Sizes())
            select (sizes.Saved / table.Number("parquet_bytes"), sizes.Held / table.Number("parquet_bytes")),
        ];
        Assert.InRange(ratios.Max(ratio => ratio.Saved), 0, 1.2);
        Assert.InRange(Math.Exp(ratios.Average(ratio => Math.Log(ratio.Saved))), 0, 0.78);
        Assert.InRange(Math.Exp(ratios.Take(4).Average(ratio => Math.Log(ratio.Held))), 0, 0.95);
    }

    [Fact]
    public void One_field_of_ten_is_read_alone()
    {
        var disk = new SimulatedFolder();
        var random = new Random(1);
        using var log = new RunLengthLog<Lora>(disk);
        log.AddRange(
            Enumerable
                .Range(0, 10 * 8192)
                .Select(i => new Lora(
                    new(i),
                    $"{i % 9}",
                    $"{i}",
                    i,
                    random.Next(),
                    random.Next(256),
                    random.NextDouble(),
                    i,
                    null,
                    3
                ))
        );
        long before = disk.BytesRead;
        Assert.Equal(10 * 8192, log.Snapshot().Field(Lora.Fields.Rssi).Count(value => value < 256));
        Assert.InRange(disk.BytesRead - before, 9 * 8192, (1.2 * 9 * 8192) + (9 * 4096));
    }

    private static void AssertSame(List<EveryField> list, RunLengthView<EveryField> view)
    {
        Func<EveryField, EveryField, bool> areSame = view.Source.AreIdentical;
        Assert.True(list.Count == view.Length && list.Zip(view, areSame).All(same => same));
        Assert.True(
            list.Zip(view.Runs.SelectMany(run => Enumerable.Repeat(run.Value, (int)run.Length)), areSame).All(same => same)
        );
        Assert.True(areSame(list[0], view[0]) && areSame(list[^1], view[^1]));
        Assert.Equal(1 + list.Zip(list.Skip(1), areSame).Count(same => !same), view.RunCount);
        Assert.True(list.Select(record => record.MaybeMoney).SequenceEqual(view.Field(EveryField.Fields.MaybeMoney)));
    }

    [RunLengthRecord]
    private partial class Setting
    {
        public required string Name { get; init; }

        public int Level
        {
            get => field >= 0 ? field : throw new InvalidOperationException();
            set;
        } = 3;
    }

    private sealed class Derived : Setting;

    private sealed class Sizes : ITableWork<(double Saved, double Held)>
    {
        public (double Saved, double Held) Run<T>(T[] rows)
        {
            var vector = RunLengthVector.Create<T>(rows);
            vector.TrimExcess();
            (byte[] saved, long held) = (Patterns.Bytes(vector.Save), vector.SizeInBytes);
            Assert.True(rows.SequenceEqual(RunLengthVector<T>.Load(new MemoryStream(saved))));
            FieldAlone[] fields = FieldAlone.All(vector.Snapshot());
            Assert.InRange(saved.Length, 0, 1.05 * fields.Sum(field => field.Saved.Length));
            Assert.InRange(held, 0, 1.05 * fields.Sum(field => field.SizeInBytes));
            return (saved.Length, held);
        }
    }
}
