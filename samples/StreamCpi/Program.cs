using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime;
using StreamCpi.Commands;
using StreamCpi.Terminal;

namespace StreamCpi;

/// <summary>Picks the command, and turns whatever stops it into one line and an exit code.</summary>
internal static class Program
{
    private const int BadInput = 1;
    private const int BadUsage = 2;

    private static int Main(string[] args)
    {
        try
        {
            GCSettings.LatencyMode = GCLatencyMode.Batch;
            OutOfMemory.Prepare();
            return Run(args);
        }
        catch (Exception exception) when (OutOfMemory.Caused(exception))
        {
            return OutOfMemory.Exit();
        }
    }

    private static int Run(string[] args)
    {
        RootCommand root = new("Partitions graphs of any size in very little memory. 'partition' is the default command.")
        {
            new PartitionCommand(),
            new EvaluateCommand(),
            new SplitCommand(),
            new ConvertCommand(),
            new CheckCommand(),
        };
        if (args.Length == 0)
        {
            root.Parse("--help").Invoke(new InvocationConfiguration { Output = Console.Error });
            return BadUsage;
        }

        args =
            args is ["help", .. var topic] && (topic.Length == 0 || root.Subcommands.Any(command => command.Name == topic[0]))
                ? [.. topic, "--help"]
                : args;
        string? named = root.Subcommands.FirstOrDefault(command => command.Name == args[0])?.Name;
        args = named is not null || args[0] is "-h" or "-?" or "--help" or "--version" ? args : ["partition", .. args];
        using var interruption = new Interruption();
        try
        {
            // A graph's name may start with '@', so response files are off.
            ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
            RequireWellFormed(parsed);
            return parsed.Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception exception) when (exception is UsageException || exception.GetType() == typeof(ArgumentException))
        {
            return Fail(
                BadUsage,
                $"{ProcessMemory.Refusal(exception) ?? exception.Message}\nSee 'streamcpi {named ?? "partition"} --help'."
            );
        }
        catch (Exception exception) when (!OutOfMemory.Caused(exception))
        {
            return Fail(BadInput, exception.Message);
        }
    }

    private static void RequireWellFormed(ParseResult parsed)
    {
        // The parser takes a misspelt flag for a file name if one is still missing.
        Token? stray = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal));
        if (stray is not null)
        {
            throw new UsageException($"unknown option '{stray.Value}'");
        }

        if (parsed.Errors.Count > 0)
        {
            throw new UsageException(string.Join('\n', parsed.Errors.Select(error => error.Message)));
        }
    }

    private static int Fail(int exitCode, string message)
    {
        Messages.Tell($"error: {message}");
        return exitCode;
    }
}
