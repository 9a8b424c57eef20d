using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using Succinct.Graphs;
using Succinct.Tool.Commands;

namespace Succinct.Tool;

/// <summary>Where a command writes, and what ends it.</summary>
internal sealed record Terminal(Stream Output, TextWriter Errors, CancellationToken Cancellation)
{
    public void WriteLine(string line) => Output.Write(System.Text.Encoding.UTF8.GetBytes(line + "\n"));
}

/// <summary>The command <c>succinct</c>. Its exit code is 0, 1 for damage or any failure, and 2 for wrong arguments.</summary>
internal static class ToolProgram
{
    private const int BrokenPipe = 32;

    public static int Run(string[] arguments, Terminal terminal)
    {
        // A RootCommand would take its name from the assembly.
        Command root = new(
            "succinct",
            "Makes and looks into Succinct's saved vectors and logs. It never changes its input, and reads beside a live writer."
        )
        {
            new HelpOption(),
            new VersionOption(),
            new ImportCommand(terminal),
            new InfoCommand(terminal),
            new VerifyCommand(terminal),
            new RepairCommand(terminal),
            new ExportCommand(terminal),
        };
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            return
                parsed.Errors is [var first, ..]
                && arguments.Length > 0
                && parsed.Action is System.CommandLine.Invocation.ParseErrorAction
                ? Fail($"{first.Message} See 'succinct --help'.", 2)
                : parsed.Invoke(
                    new InvocationConfiguration
                    {
                        Output = help,
                        Error = terminal.Errors,
                        EnableDefaultExceptionHandler = false,
                    }
                );
        }
        catch (OperationCanceledException)
        {
            return 130;
        }
        catch (IOException exception) when (!OperatingSystem.IsWindows() && exception.GetBaseException().HResult == BrokenPipe)
        {
            return 0;
        }
        catch (Exception exception)
            when (exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException or FormatException)
        {
            return Fail(exception.Message, exception is IOException ? 1 : 2);
        }
        catch (Exception exception)
            when (exception
                    is IOException
                        or InvalidDataException
                        or UnauthorizedAccessException
                        or NotSupportedException
                        or OverflowException
                        or InvalidOperationException
            )
        {
            return Fail(exception.Message, 1);
        }

        int Fail(string message, int code)
        {
            terminal.Errors.WriteLine($"succinct: {message.Split(" (Parameter '")[0].ReplaceLineEndings(" ")}");
            return code;
        }
    }

    private static int Main(string[] arguments)
    {
        // The first Ctrl+C or SIGTERM lets a command remove its draft.
        using var cancellation = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);

        // The console's own stream hides that a pipe was closed, and an export would go on to its end.
        using OutputFile? output = OperatingSystem.IsWindows() ? null : new OutputFile("/dev/stdout");
        return Run(arguments, new Terminal(output?.Stream ?? Console.OpenStandardOutput(), Console.Error, cancellation.Token));

        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !cancellation.IsCancellationRequested;
            cancellation.Cancel();
        }
    }
}
