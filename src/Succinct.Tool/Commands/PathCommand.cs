using System.CommandLine;
using System.Diagnostics;
using Succinct.IO;

namespace Succinct.Tool.Commands;

/// <summary>A command on a saved vector or a log. It tells of its progress once it has taken two seconds.</summary>
internal abstract class PathCommand : Command, IProgress<double>
{
    private readonly Argument<string> _path = new("PATH") { Description = "A saved vector, or the folder of a log." };
    private readonly Stopwatch _sinceReport = Stopwatch.StartNew();

    protected PathCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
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
