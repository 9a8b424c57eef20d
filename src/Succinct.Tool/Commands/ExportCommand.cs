using System.CommandLine;
using Succinct.Graphs;
using Succinct.RunLength;
using Succinct.Tool.Output;

namespace Succinct.Tool.Commands;

internal sealed class ExportCommand : PathCommand
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "A .parquet, .arrow or .jsonl file. The default is JSON Lines on standard output.",
    };
    private readonly Option<string> _fields = new("--fields") { Description = "The fields to write, with commas between them." };
    private readonly Option<string> _from = new("--from")
    {
        Description = "The least value to write. Without --by, a position or a value of the first field of times.",
    };
    private readonly Option<string> _to = new("--to") { Description = "The value up to which to write, itself excluded." };
    private readonly Option<string> _by = new("--by") { Description = "The field that --from and --to are values of." };
    private readonly Option<bool> _follow = new("--follow")
    {
        Description = "Go on writing what a log's writer flushes, to standard output.",
    };
    private readonly ColumnOptions _columns = new();

    public ExportCommand(Terminal terminal)
        : base("export", "Write the elements as Parquet, Arrow or JSON Lines.", terminal) =>
        Array.ForEach<Option>([_output, _fields, _from, _to, _by, _follow, .. _columns.All], Add);

    protected override int Run(string path, ParseResult parsed)
    {
        string? output = parsed.GetValue(_output) is string named and not "-" ? named : null;
        string format = Path.GetExtension(output ?? ".jsonl").ToLowerInvariant();
        if (format is not (".parquet" or ".arrow" or ".jsonl"))
        {
            throw new ArgumentException($"'{output}' has to end with .parquet, .arrow or .jsonl.");
        }

        RecordBatchExport export = _columns.Parse(parsed, hasColumns: format != ".jsonl");
        using var data = RunLengthInspector.Open(path);
        string[] fields = parsed.GetValue(_fields)?.Split(',', StringSplitOptions.TrimEntries)
            ?? [.. data.Fields.Select(field => field.Name)];
        if (fields.Distinct().Count() != fields.Length)
        {
            throw new ArgumentException("--fields names a field twice.");
        }

        var rows = new RowFilter(data, parsed.GetValue(_by), parsed.GetValue(_from), parsed.GetValue(_to));
        if (parsed.GetValue(_follow))
        {
            if (!data.IsLog || output is not null)
            {
                throw new ArgumentException("--follow takes a log, and writes to standard output.");
            }

            Follow(data, fields, rows);
            return 0;
        }

        if (output is null)
        {
            JsonLines.Write(
                Terminal.Output,
                data,
                fields,
                rows.Select(data.StartPosition),
                Console.IsOutputRedirected ? Report : _ => Terminal.Cancellation.ThrowIfCancellationRequested()
            );
            return 0;
        }

        RequireApart(path, output);
        using var file = new OutputFile(output);
        LearnedBitVector selected = rows.Select(data.StartPosition);
        if (format == ".jsonl")
        {
            JsonLines.Write(file.Stream, data, fields, selected, Report);
        }
        else
        {
            try
            {
                BatchFiles.Write(
                    file.Stream,
                    isParquet: format == ".parquet",
                    export.ToRecordBatches(data, fields, selected),
                    count => Report((double)count / selected.OneCount)
                );
            }
            catch (OverflowException exception)
            {
                string flags = exception.Message.Contains("292 years", StringComparison.Ordinal)
                    ? "--time-unit us --lossy"
                    : "--lossy";
                throw new OverflowException($"{exception.Message} With {flags}, such values are changed to fit.", exception);
            }
        }

        file.Commit();
        foreach (((string field, string change), long count) in export.Changes)
        {
            Terminal.Errors.WriteLine($"{field}: {change}, in {count} of its values.");
        }

        return 0;
    }

    private void Follow(RunLengthInspector data, string[] fields, RowFilter rows)
    {
        for (long position = data.StartPosition; position < rows.EndPosition;)
        {
            if (position < data.StartPosition)
            {
                throw new InvalidOperationException(
                    $"The positions {position} to {data.StartPosition - 1} were removed before they could be written."
                );
            }

            JsonLines.Write(Terminal.Output, data, fields, rows.Select(position), _ =>
                Terminal.Cancellation.ThrowIfCancellationRequested()
            );
            position = data.StartPosition + data.Length;
            if (position < rows.EndPosition)
            {
                data.WaitForMoreAsync(Terminal.Cancellation).GetAwaiter().GetResult();
            }
        }
    }
}
