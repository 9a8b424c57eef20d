using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using DuckDB.NET.Data;
using Succinct.Benchmarks.Containers;

namespace Succinct.Benchmarks.Processes;

/// <summary>The tool's import of a large CSV file, beside DuckDB on one thread, which writes the same file as Parquet.</summary>
internal sealed class ImportCommand : Command
{
    private const int TurnCount = 3;

    private readonly Argument<FileInfo[]> _tables = new Argument<FileInfo[]>("tables")
    {
        Description = "Tables as .tsv.gz. Each is repeated until it has enough rows.",
    }.AcceptExistingOnly();
    private readonly Option<FileInfo> _tool = new Option<FileInfo>("--tool")
    {
        Description = "The succinct command.",
        Required = true,
    }.AcceptExistingOnly();
    private readonly Option<long> _rows = new("--rows") { Description = "The rows.", DefaultValueFactory = _ => 10_000_000 };

    public ImportCommand()
        : base("import", "Measure the import of CSV beside DuckDB.")
    {
        Add(_tables);
        Add(_tool);
        Add(_rows);
        SetAction(parsed =>
        {
            var table = new Table(Console.Out, "Table", "MB of CSV", "Our seconds", "DuckDB's", "Ours : DuckDB's", "Our peak MB");
            foreach (FileInfo source in parsed.GetRequiredValue(_tables))
            {
                using var folder = new MemoryFolder();
                WriteCsv(source, folder["rows.csv"], parsed.GetValue(_rows));
                List<Measurement> ours = [];
                List<double> theirs = [];
                for (int turn = 0; turn < TurnCount; turn++)
                {
                    ours.Add(Measurement.Of(parsed.GetRequiredValue(_tool), "import", folder["rows.csv"], "-o", "rows.rlv"));
                    theirs.Add(SecondsOfDuckDb(folder["rows.csv"], folder["rows.parquet"]));
                }

                double best = ours.Min(run => run.Seconds);
                table.Row(
                    source.Name.Split('.')[0],
                    $"{new FileInfo(folder["rows.csv"]).Length >> 20}",
                    $"{best:F1}",
                    $"{theirs.Min():F1}",
                    $"{best / theirs.Min():F2}",
                    $"{ours.Max(run => run.PeakMegabytes):F0}"
                );
            }
        });
    }

    private static double SecondsOfDuckDb(string csv, string parquet)
    {
        using DuckDBConnection database = DuckDb.Open(":memory:");
        var clock = Stopwatch.StartNew();
        database.Run($"COPY (FROM read_csv('{csv}')) TO '{parquet}'");
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>The first column of a table is a time in microseconds. It is written as pandas writes times.</summary>
    private static void WriteCsv(FileInfo source, string path, long rowCount)
    {
        using var text = new StreamReader(new GZipStream(source.OpenRead(), CompressionMode.Decompress));
        string[][] rows = [.. text.ReadToEnd().TrimEnd('\n').Split('\n').Select(line => line.Split('\t'))];
        string[] lines = [.. rows.Skip(1).Select(cells => string.Join(',', [TimeOf(cells[0]), .. cells.Skip(1).Select(Quote)]))];
        using var output = new StreamWriter(path) { NewLine = "\n" };
        output.WriteLine(string.Join(',', rows[0].Select(heading => heading.Split(':')[0])));
        for (long row = 0; row < rowCount; row++)
        {
            output.WriteLine(lines[row % lines.Length]);
        }

        static string TimeOf(string cell) =>
            DateTime
                .UnixEpoch.AddTicks(long.Parse(cell, CultureInfo.InvariantCulture) * TimeSpan.TicksPerMicrosecond)
                .ToString("yyyy-MM-dd HH:mm:ss.ffffff", CultureInfo.InvariantCulture);

        static string Quote(string cell) => cell.AsSpan().ContainsAny(",\"\r") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }
}
