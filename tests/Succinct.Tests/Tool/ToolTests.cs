using System.Text;
using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Succinct.RunLength;
using Succinct.Tests.Arrow;
using Succinct.Tests.Records;
using Succinct.Tool;

namespace Succinct.Tests.Tool;

public sealed partial class ToolTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ToolTests()
    {
        using var log = RunLengthLog<Reading>.Open(Log);
        log.AddRange(
            Enumerable
                .Range(0, 20_000)
                .Select(i => new Reading(DateTime.UnixEpoch.AddSeconds(i), $"s{i % 3}", i % 5 == 0 ? null : i / 4.0))
        );
        log.RemoveFirst(10);
    }

    private string Log => _folder["log"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Info_shows_the_length_and_each_field()
    {
        JsonElement info = JsonDocument.Parse(Run(0, "info", Log, "--json")).RootElement;
        Assert.Equal((19_990, 10), (info.GetProperty("length").GetInt32(), info.GetProperty("startPosition").GetInt32()));
        Assert.Equal(4999.75, info.GetProperty("fields")[2].GetProperty("max").GetDouble());
        Assert.Matches(@"Celsius +Double\? +\d+ +2.75 +4999.75", Run(0, "info", Log));
    }

    [Fact]
    public void Nested_fields_are_shown_and_exported()
    {
        RunLengthVector
            .Create([
                new Parcel(
                    [1, 2],
                    new(3, null),
                    [
                        [4],
                        null,
                    ],
                    new() { ["b"] = 5, ["a"] = 6 }
                ),
            ])
            .Save(_folder["saved"]);
        Assert.Matches(
            @"format 5(.|\n)*Place +\(Int32 X, Double\? Y\)\? +\d+(.|\n)*Map<String, Int32>",
            Run(0, "info", _folder["saved"])
        );
        Assert.Equal(
            """{"Data":"AQI=","Place":{"X":3,"Y":null},"Rows":[[4],null],"Tags":{"b":5,"a":6}}""" + "\n",
            Run(0, "export", _folder["saved"])
        );
    }

    [Theory]
    [InlineData("--from 11 --to 13")]
    [InlineData("--from 1970-01-01T00:00:11Z --to 1970-01-01T01:00:13+01:00")]
    [InlineData("--to 3.25 --by Celsius")]
    public void Export_selects_fields_and_rows(string flags) =>
        Assert.Equal(
            "{\"Celsius\":2.75,\"Sensor\":\"s2\"}\n{\"Celsius\":3.0,\"Sensor\":\"s0\"}\n",
            Run(0, ["export", Log, "--fields", "Celsius,Sensor", .. flags.Split(' ')])
        );

    [Fact]
    public void Strings_are_bounded_by_ordinal()
    {
        RunLengthVector.Create(["a", "B", "Z"]).Save(_folder["v"]);
        Assert.Equal("{\"Value\":\"a\"}\n", Run(0, "export", _folder["v"], "--by", "Value", "--from", "_"));
    }

    [Fact]
    public void Fields_that_the_latest_writer_lacks_are_exported()
    {
        string path = _folder["versions"];
        using (var log = RunLengthLog<Newer>.Open(path))
        {
            log.Add(new Newer(1, 2, "a", [3], 4));
        }

        using (var log = RunLengthLog<Older>.Open(path))
        {
            log.Add(new Older(5));
        }

        Assert.Equal(
            """{"Id":1,"Count":2,"Note":"a","Items":[3],"Unit":4}""" + "\n"
                + """{"Id":5,"Count":null,"Note":null,"Items":null,"Unit":7}""" + "\n",
            Run(0, "export", path)
        );
        Assert.Equal("{\"Count\":2}\n{\"Count\":null}\n", Run(0, "export", path, "--fields", "Count"));
        Assert.Matches(@"Count +Int32\? +\d+ +2 +2", Run(0, "info", path));
        Run(0, "export", path, "-o", _folder["versions.arrow"]);
        using var reader = new ArrowFileReader(File.OpenRead(_folder["versions.arrow"]));
        Assert.Equal([0, 1, 1, 1, 0], reader.ReadNextRecordBatch().Arrays.Select(array => array.NullCount));
    }

    [Fact]
    public void Help_names_the_command()
    {
        Assert.Matches(@"Usage:\s+succinct \[command\]", Run(0, "--help"));
        Assert.Matches(@"Usage:\s+succinct export", Run(0, "export", "--help"));
    }

    [Fact]
    public void NaN_is_below_no_bound()
    {
        RunLengthVector<Half> vector = [Half.NaN, Half.One];
        vector.Save(_folder["halves"]);
        Assert.Matches("^[^\n]*1[^\n]*\n$", Run(0, "export", _folder["halves"], "--by", "Value", "--to", "2"));
    }

    [Fact]
    public void NaN_and_awkward_strings_leave_JSON_Lines_valid()
    {
        RunLengthVector<Reading> vector = [new(default, "a\"\\\n\u2028😀é", double.NaN), new(default, "\uD800", -0.0)];
        vector.Save(_folder["odd"]);
        string[] lines = Run(0, "export", _folder["odd"], "--fields", "Sensor,Celsius").Split('\n');
        Assert.Equal(vector[0].Sensor, JsonDocument.Parse(lines[0]).RootElement.GetProperty("Sensor").GetString());
        Assert.Equal(("{\"Sensor\":\"\\ud800\",\"Celsius\":-0.0}", 3), (lines[1], lines.Length));
        Assert.Contains("Sensor of element 1", Run(1, "export", _folder["odd"], "-o", _folder["odd.arrow"]));
        Assert.Equal(["log", "odd"], _folder.Names);
    }

    [Theory]
    [InlineData("arrow")]
    [InlineData("parquet")]
    [Trait("Needs", "Unix")]
    public async Task Every_field_type_comes_back_from_an_export(string format)
    {
        RunLengthVector<EveryField> vector = ArrowBatchesTests.Exportable(9000);
        vector.Save(_folder["all"]);
        Run(0, "export", _folder["all"], "-o", _folder[$"all.{format}"]);
        await using FileStream stream = File.OpenRead(_folder[$"all.{format}"]);
        using ParquetSharp.Arrow.FileReader? parquet = format == "parquet" ? new(stream) : null;
        using IArrowArrayStream reader = parquet?.GetRecordBatchReader() ?? new ArrowFileReader(stream);
        List<RecordBatch> batches = [];
        while (await reader.ReadNextRecordBatchAsync() is RecordBatch batch)
        {
            batches.Add(batch);
        }

        Assert.True(vector.SequenceEqual(batches.ToRunLengthVector<EveryField>()));
    }

    [Fact]
    public async Task Follow_goes_on_beside_a_writer()
    {
        using var log = RunLengthLog<Reading>.Open(Log);
        Task<string> lines = Task.Run(() =>
            Run(0, "export", Log, "--fields", "Sensor", "--from", "19999", "--to", "20001", "--follow")
        );
        log.Add(new Reading(default, "new", 0));
        await log.FlushAsync();
        Assert.Equal("{\"Sensor\":\"s1\"}\n{\"Sensor\":\"new\"}\n", await lines);
    }

    [Fact]
    public void Verify_and_repair_name_the_file_and_the_positions()
    {
        Assert.Contains("whole", Run(0, "verify", Log));
        string path = Directory.GetFiles(Log, "*.parts")[0];
        byte[] bytes = File.ReadAllBytes(path);
        bytes[^5] ^= 1;
        File.WriteAllBytes(path, bytes);
        Assert.Contains($"{path}: positions 8192 to 16383", Run(1, "verify", Log));
        Assert.Contains("positions 8192 to 16383", Run(0, "repair", Log, "-o", _folder["copy"]));
        Assert.Contains("\"length\":11798", Run(0, "info", _folder["copy"], "--json"));
        Assert.Equal(bytes, File.ReadAllBytes(path));
    }

    [Theory]
    [InlineData("missing", "does not exist")]
    [InlineData("foreign", "not a saved")]
    [InlineData("newer", "version 6")]
    [InlineData("", "no log")]
    public void What_cannot_be_read_gets_one_line(string name, string words)
    {
        File.WriteAllText(_folder["foreign"], "a,b\n1,2\n3,4\n");
        File.WriteAllBytes(_folder["newer"], [0x89, .. "SUCC\n"u8, 6, 2, 1, 1, 1, 1, 1, 1]);
        Assert.All<string[]>(
            [
                ["info"],
                ["verify"],
                ["export"],
                ["repair", "-o", Path.Join(Log, "copy")],
            ],
            command =>
                Assert.Matches($"^succinct: [^\n]*{words}[^\n]*\n$", Run(1, [.. command, _folder[name]]).ReplaceLineEndings("\n"))
        );
    }

    [Fact]
    public void Wrong_arguments_are_named_and_the_input_is_never_the_output()
    {
        Assert.Contains("Time, Sensor, Celsius", Run(2, "export", Log, "--fields", "Kelvin"));
        Assert.Contains("Double", Run(2, "export", Log, "--by", "Celsius", "--from", "warm"));
        Assert.Contains("folder", Run(2, "export", Log, "-o", Path.Join(Log, "all.jsonl")));
        Assert.Contains("does not describe", Run(1, "export", GoldenFiles.PathOf("struct-v3.bin")));
    }

    internal static string Run(int exitCode, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        int code = ToolProgram.Run(arguments, new Terminal(output, errors, CancellationToken.None));
        Assert.True(code == exitCode, $"{code}: {errors}");
        return Encoding.UTF8.GetString(output.ToArray()) + (code == 0 ? "" : errors);
    }

    [RunLengthRecord]
    private partial record struct Reading(DateTime Time, string Sensor, double? Celsius);

    [RunLengthRecord]
    private partial record struct Older(int Id);

    [RunLengthRecord]
    private partial record struct Newer(int Id, int Count, string Note, int[] Items, int Unit = 7);

    [RunLengthRecord]
    private sealed partial record Parcel(byte[] Data, Nested.Point? Place, int[]?[] Rows, Dictionary<string, int> Tags);
}
