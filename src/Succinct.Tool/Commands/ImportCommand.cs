using System.CommandLine;
using Succinct.RunLength;
using Succinct.Tool.Cells;
using Succinct.Tool.Input;

namespace Succinct.Tool.Commands;

internal sealed class ImportCommand : PathCommand
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "A saved vector if it ends in .rlv, and else a log. A log that exists is appended to.",
        Required = true,
    };
    private readonly Option<string> _types = new("--types")
    {
        Description = "The types of some columns, as in Zip:string,Count:long,Celsius:float?. A question mark allows nulls.",
    };
    private readonly Option<string> _separator = new("--separator") { Description = "The character between cells, or 'tab'." };
    private readonly Option<string> _decimal = new Option<string>("--decimal")
    {
        Description = "The character before a number's fraction.",
    }.AcceptOnlyFromAmong(".", ",");
    private readonly Option<string> _dateFormat = new("--date-format")
    {
        Description = "How dates are written, as .NET spells it: dd/MM/yyyy, or M/d/yy.",
    };

    public ImportCommand(Terminal terminal)
        : base(
            "import",
            "Read a table into a saved vector or a log.",
            terminal,
            new("FILE") { Description = "A .csv, .tsv, .jsonl, .parquet or .arrow file." }
        ) => Array.ForEach<Option>([_output, _types, _separator, _decimal, _dateFormat], Add);

    protected override int Run(string path, ParseResult parsed)
    {
        string output = parsed.GetRequiredValue(_output);
        var job = new ImportJob(path, output, GivenTypes.Parse(parsed.GetValue(_types)), new GarbageLimit(this), Terminal.Errors)
        {
            Notation = new Notation(parsed.GetValue(_decimal)?[0], DateFormat.Parse(parsed.GetValue(_dateFormat))),
            Separator = ParseSeparator(parsed.GetValue(_separator)),
        };
        string format = Path.GetExtension(path).ToLowerInvariant();
        Func<ImportJob, RunLengthTableWriter> read = format switch
        {
            ".csv" or ".tsv" => CsvImport.Read,
            ".jsonl" => JsonImport.Read,
            ".parquet" => BatchImport.ReadParquet,
            ".arrow" => BatchImport.ReadArrow,
            _ => throw new ArgumentException($"'{path}' has to end with .csv, .tsv, .jsonl, .parquet or .arrow."),
        };
        Option<string>[] idle = format switch
        {
            ".csv" or ".tsv" => [],
            ".jsonl" => [_separator, _decimal],
            _ => [_separator, _decimal, _dateFormat],
        };
        if (Array.Find(idle, flag => parsed.GetValue(flag) is not null) is Option given)
        {
            throw new ArgumentException($"{given.Name} has no meaning for a {format} file.");
        }

        RequireApart(path, output);
        long count;
        using (RunLengthTableWriter table = read(job))
        {
            table.Commit(Terminal.Cancellation);
            count = table.Length;
        }

        using var data = RunLengthInspector.Open(output);
        WriteTable([["Field", "Type"], .. data.Fields.Select(field => (string[])[field.Name, data.TypeNameOf(field.Name)])]);
        Terminal.WriteLine($"\n'{path}' has {count} rows in {SizeOf(path)} bytes.");
        Terminal.WriteLine($"'{output}' now has {data.Length} rows in {SizeOf(output)} bytes.");
        return 0;
    }

    private static char? ParseSeparator(string? text) =>
        text switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            [('\t' or (>= ' ' and <= '~' and not ('"' or '#'))) and char only] => only,
            _ => throw new ArgumentException("--separator takes 'tab', or one ASCII character other than \" and #."),
        };
}
