using System.CommandLine;
using System.Diagnostics;
using Succinct.IO;

namespace Succinct.Tool.Commands;

/// <summary>
/// A command that reads a path: by default, a saved vector or a log. It tells of its progress once it has taken two seconds.
/// </summary>
internal abstract class PathCommand : Command, IProgress<double>
{
    private readonly Argument<string> _path;
    private readonly Stopwatch _sinceReport = Stopwatch.StartNew();

    protected PathCommand(string name, string description, Terminal terminal, Argument<string>? path = null)
        : base(name, description)
    {
        Terminal = terminal;
        _path = path ?? new("PATH") { Description = "A saved vector, or the folder of a log." };
        Add(_path);
        SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(_path);
            try
            {
                return Path.Exists(path) ? Run(path, parsed) : throw new FileNotFoundException($"'{path}' does not exist.");
            }
            catch (InvalidDataException exception)
                when (!exception.Message.Contains(Path.GetFileName(path), StringComparison.Ordinal))
            {
                throw new InvalidDataException($"'{path}' cannot be read. {exception.Message}", exception);
            }
        });
    }

    protected Terminal Terminal { get; }

    public void Report(double value)
    {
        Terminal.Cancellation.ThrowIfCancellationRequested();
        if (_sinceReport.Elapsed.TotalSeconds >= 2)
        {
            Terminal.Errors.WriteLine($"{Name}: {100 * value:F0}%");
            _sinceReport.Restart();
        }
    }

    protected void WriteTable(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            Terminal.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    protected static long SizeOf(string path) =>
        Directory.Exists(path)
            ? new DirectoryInfo(path).EnumerateFiles().Sum(file => file.Exists ? file.Length : 0)
            : new FileInfo(path).Length;

    /// <summary>The input is only ever read, so nothing is written over it or into its folder.</summary>
    protected static void RequireApart(string input, string output)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(output));
        full = new FileInfo(full) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : full;
        if (
            FileIdentity.Of(input) is FileIdentity own
            && (own == FileIdentity.Of(full) || own == FileIdentity.Of(Path.GetDirectoryName(full) ?? full))
        )
        {
            throw new ArgumentException($"'{output}' is the input, or lies in its folder. Choose another output.");
        }
    }

    protected abstract int Run(string path, ParseResult parsed);
}
