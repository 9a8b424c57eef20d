using System.Globalization;
using System.Reflection;
using Succinct.Internals.Files;
using Succinct.RunLength;
using Succinct.Tables;
using Succinct.Tests.Log;

namespace Succinct.Tests.Tool;

/// <summary>Imports of JSON Lines, Parquet and Arrow, and what an app makes of an import.</summary>
public sealed partial class ImportTests : IDisposable
{
    private static readonly DateTime Noon = new(2026, 6, 1, 12, 0, 0, DateTimeKind.Utc);

    private readonly ImportFolder _folder = new();

    public enum Level
    {
        Low,
        High = 7,
    }

    private string Log => _folder["log"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void JSON_keeps_its_kinds_at_every_depth()
    {
        _folder.Run(
            0,
            "in.jsonl",
            """
            {"id":"007","n":1,"at":"2026-06-01T12:00:00Z","place":{"x":1},"words":["a",null],"none":{}}

            {"n":"NaN","id":"8","place":{"x":2,"y":true},"words":[],"none":null,"at":null}
            """
        );
        Assert.Equal(
            """
            String Double DateTime? (Int32 x, Boolean? y) List<String?> Map<String, String>?
            {"id":"007","n":1.0,"at":"2026-06-01T12:00:00.0000000Z","place":{"x":1,"y":null},"words":["a",null],"none":{}}
            {"id":"8","n":"NaN","at":null,"place":{"x":2,"y":true},"words":[],"none":null}

            """,
            _folder.Contents()
        );
    }

    [Fact]
    public void Objects_with_many_different_keys_are_dictionaries()
    {
        string text = string.Concat(
            Enumerable.Range(0, 400).Select(row => $"{{\"tags\":{{\"key{row}\":{(row == 0 ? 1L << 40 : row)}}}}}\n")
        );
        _folder.Run(0, "in.jsonl", text);
        Assert.Equal("Map<String, Int64>\n" + text, _folder.Contents());
    }

    [Theory]
    [InlineData("{\"a\":1}\n{\"a\":\"x\"}", "Line 2, column a: .*--types a:string")]
    [InlineData("{\"a\":[1]}\n{\"a\":1}", "Line 2, column a: .*--types a:string")]
    [InlineData("{\"a\":1}\n{\"a\":1,\"a\":2}", "Line 2, column a: the key stands twice")]
    [InlineData("{\"a\":1}\n{\"a\":", "Line 2, column 6")]
    [InlineData("[{\"a\":1}]", "Line 1 is no object")]
    [InlineData("{\"a\":\"\\ud800\"}", "Line 1 has a string")]
    public void Bad_JSON_is_refused_with_its_place(string text, string message)
    {
        Assert.Matches(message, _folder.Run(1, "in.jsonl", text));
        Assert.Equal(["in.jsonl"], _folder.Names);
    }

    [Theory]
    [InlineData("parquet")]
    [InlineData("arrow")]
    [InlineData("jsonl")]
    public void An_export_goes_back_into_its_log(string format)
    {
        Event[] events = Events(20_000);
        using (var log = RunLengthLog<Event>.Open(Log))
        {
            log.AddRange(events);
        }

        ToolTests.Run(0, "export", Log, "-o", _folder[$"out.{format}"]);
        ToolTests.Run(0, "import", _folder[$"out.{format}"], "-o", Log);
        Assert.Empty(RunLengthInspector.Verify(Log));
        using var again = RunLengthLog<Event>.Open(Log);
        Assert.Equal(events.Concat(events).Select(Describe), again.Snapshot().Select(Describe));
        Assert.Equal(2, again.Query().Where(Event.Fields.Id.Is(events[77].Id)).Count());
    }

    [Theory]
    [InlineData("parquet")]
    [InlineData("arrow")]
    public void An_export_becomes_a_new_table_that_its_record_opens(string format)
    {
        Event[] events = Events(20_000);
        RunLengthVector.Create<Event>(events).Save(_folder["saved"]);
        ToolTests.Run(0, "export", _folder["saved"], "-o", _folder[$"out.{format}"]);
        ToolTests.Run(0, "import", _folder[$"out.{format}"], "-o", _folder.Target);
        Assert.Equal(events.Select(Describe), RunLengthVector<Event>.Load(_folder.Target).Select(Describe));

        byte[] whole = File.ReadAllBytes(_folder[$"out.{format}"]);
        Assert.Contains("damaged", _folder.Run(1, $"cut.{format}", whole[..(whole.Length / 2)]));
    }

    [Fact]
    public void An_app_opens_an_imported_log_in_its_own_letter_case_and_both_go_on()
    {
        _folder.Run(
            0,
            "in.csv",
            "time,sensor,celsius\n2026-06-01T12:00:00Z,boiler,61.5\n2026-06-01T12:00:00Z,attic,\n",
            "-o",
            Log
        );
        Assert.Contains(
            "Celsius is stored as Double?",
            Assert.Throws<InvalidDataException>(() => RunLengthLog<Narrow>.Open(Log)).Message
        );
        using (var log = RunLengthLog<Reading>.Open(Log))
        {
            log.Add(new Reading(Noon, "cellar", 9, Level.High));
        }

        _folder.Run(0, "in.csv", "LEVEL;SENSOR;TIME\nhigh;roof;2026-06-01 14:00+02:00\n0;;2026-06-01 12:00Z\n", "-o", Log);
        using var reader = RunLengthLogReader<Reading>.Open(Log);
        Assert.Equal(
            [
                new(Noon, "boiler", 61.5),
                new(Noon, "attic", null),
                new(Noon, "cellar", 9, Level.High),
                new(Noon, "roof", null, Level.High),
                new(Noon, "", null),
            ],
            reader.Snapshot()
        );
        using var data = RunLengthInspector.Open(Log);
        Assert.Equal(["Time", "Sensor", "Celsius", "Level"], data.Fields.Select(field => field.Name));
        Assert.Equal(61.5, data.Field<double?>("Celsius")[0]);
    }

    [Theory]
    [InlineData("Time,Sensor,Celsius", "2026-06-01,x,warm", "Line 30002, column Celsius: 'warm' is no Double")]
    [InlineData("Time,Sensor,Celsius", ",x,1", "Line 30002, column Time: '' is no DateTime")]
    [InlineData("Time,Sensor,Fahrenheit", "2026-06-01,x,1", "no field for the column Fahrenheit")]
    [InlineData("Time,Level,Celsius", "2026-06-01,0,1", "no column for the log's field Sensor")]
    public void A_refusal_leaves_every_byte_of_a_log(string header, string last, string message)
    {
        using (var log = RunLengthLog<Reading>.Open(Log))
        {
            log.AddRange(Enumerable.Range(0, 10_000).Select(row => new Reading(Noon, "boiler", row)));
        }

        Dictionary<string, byte[]> before = new DiskFolder(Log).ReadAll();
        string rows = string.Concat(Enumerable.Range(0, 30_000).Select(row => $"2026-06-01,0,{row}\n"));
        Assert.Contains(message, _folder.Run(1, "in.csv", $"{header}\n{rows}{last}", "-o", Log));
        Assert.Equal(before, new DiskFolder(Log).ReadAll());
    }

    [Fact]
    public void A_golden_import_opens_in_another_letter_case() =>
        Assert.Equal([new Reading(Noon, "boiler", 61.5)], RunLengthVector<Reading>.Load(GoldenFiles.PathOf("imported-v4.bin")));

    [Fact]
    public void A_log_of_plain_values_takes_one_column_and_joins_its_runs()
    {
        using (var log = RunLengthLog<int>.Open(Log))
        {
            log.AddRange([1, 2]);
            Assert.Contains("another writer", _folder.Run(1, "in.csv", "level\n2\n", "-o", Log));
        }

        _folder.Run(0, "in.csv", "level\n2\n3\n", "-o", Log);
        using var again = RunLengthLog<int>.Open(Log);
        again.Add(3);
        Assert.Equal([1, 2, 2, 3, 3], again.Snapshot());
        Assert.Equal(3, again.Snapshot().RunCount);
    }

    [Fact]
    public void A_folder_with_other_files_and_a_file_that_is_no_vector_are_left_alone()
    {
        Directory.CreateDirectory(Log);
        File.WriteAllText(Path.Join(Log, "notes.txt"), "mine");
        Assert.Contains("not an empty folder", _folder.Run(1, "in.csv", "a\n1\n", "-o", Log));
        Assert.Contains("not an empty folder", _folder.Run(1, "in.csv", "a\n1\n", "-o", Path.Join(Log, "notes.txt")));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(Log))));
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void The_records_of_the_real_tables_open_their_imports()
    {
        string tables = Path.GetDirectoryName(Repository.Shared("tables/index.tsv"))!;
        Assert.All(RealTables.Names, name => Assert.True(RealTables.Use(tables, name, new ThroughCsv(_folder))));
    }

    private static Event[] Events(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(row => new Event(
                    new Guid(row, 1, 2, new byte[8]),
                    new DateTimeOffset(Noon.AddTicks(row)).ToOffset(TimeSpan.FromMinutes(30 * (row % 3))),
                    row % 2 == 0 ? Level.Low : Level.High,
                    (row / 100m) + 0.01m,
                    TimeSpan.FromHours(row),
                    row % 5 == 0 ? null : [(byte)row],
                    row % 7 == 0 ? null : new Nested.Point(row, null),
                    [.. Enumerable.Repeat($"{row}", row % 3)],
                    new() { [$"k{row % 4}"] = row }
                )),
        ];

    private static string Describe(Event own) =>
        $"{own.Id} {own.At:O} {own.Level} {own.Price:F2} {own.Span} {own.Data?[0]} {own.Place} {string.Join(',', own.Words)} {own.Tags.Single()}";

    private sealed class ThroughCsv(ImportFolder folder) : ITableWork<bool>
    {
        public bool Run<T>(T[] rows)
        {
            PropertyInfo[] columns = typeof(T).GetProperties();
            IEnumerable<string> lines = rows.Select(row =>
                string.Join(',', columns.Select(column => CellOf(column.GetValue(row))))
            );
            folder.Run(
                0,
                "in.csv",
                string.Join('\n', lines.Prepend(string.Join(',', columns.Select(column => column.Name.ToUpperInvariant()))))
            );
            return rows.SequenceEqual(RunLengthVector<T>.Load(folder.Target));
        }

        private static string? CellOf(object? value) =>
            value switch
            {
                string text => $"\"{text.Replace("\"", "\"\"")}\"",
                DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            };
    }

    [RunLengthRecord]
    private partial record struct Reading(DateTime Time, string Sensor, double? Celsius, Level Level = Level.Low);

    [RunLengthRecord]
    private partial record struct Narrow(DateTime Time, float? Celsius);

    [RunLengthRecord]
    private sealed partial record Event(
        [property: RunLengthIndexed] Guid Id,
        DateTimeOffset At,
        Level Level,
        decimal Price,
        TimeSpan Span,
        byte[]? Data,
        Nested.Point? Place,
        List<string> Words,
        Dictionary<string, int> Tags
    );
}
