using System.CommandLine;
using System.Diagnostics;
using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;
using Succinct.Benchmarks.Containers;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Processes;

/// <summary>
/// The tool's export of 10^8 quotes to Parquet, beside the Parquet library alone, which is given them in memory.
/// </summary>
internal sealed class ExportCommand : Command
{
    private const long Length = 100_000_000;

    private readonly Argument<DirectoryInfo> _tables = new Argument<DirectoryInfo>("tables")
    {
        Description = "The folder with quotes.",
    }.AcceptExistingOnly();
    private readonly Option<FileInfo> _tool = new Option<FileInfo>("--tool")
    {
        Description = "The succinct command.",
        Required = true,
    }.AcceptExistingOnly();

    public ExportCommand()
        : base("export", "Measure the export of a large log.")
    {
        Add(_tables);
        Add(_tool);
        SetAction(parsed =>
        {
            using var folder = new MemoryFolder();
            Quote[] quotes = RealTables.ReadQuotes(parsed.GetRequiredValue(_tables).FullName);
            using (var log = RunLengthLog<Quote>.Open(folder["log"]))
            {
                while (log.Length < Length)
                {
                    log.AddRange(quotes);
                }
            }

            var ours = Measurement.Of(parsed.GetRequiredValue(_tool), "export", folder["log"], "-o", "quotes.parquet");
            RunLengthVector.Create<Quote>(quotes).Save(folder["once"]);
            using var once = RunLengthInspector.Open(folder["once"]);
            double alone = SecondsToWrite([.. once.ToRecordBatches()], folder["alone.parquet"]);
            Console.WriteLine($"The tool: {ours}. The library alone: {alone:F3} s. Ratio: {ours.Seconds / alone:F2}");
        });
    }

    private static double SecondsToWrite(RecordBatch[] batches, string path)
    {
        var clock = Stopwatch.StartNew();
        using var builder = new WriterPropertiesBuilder();
        using WriterProperties properties = builder.Compression(Compression.Zstd).MaxRowGroupLength(1 << 19).Build();
        using var writer = new FileWriter(path, batches[0].Schema, properties);
        for (long count = 0; count < Length; count += batches.Sum(batch => batch.Length))
        {
            System.Array.ForEach(batches, writer.WriteBufferedRecordBatch);
        }

        writer.Close();
        return clock.Elapsed.TotalSeconds;
    }
}
