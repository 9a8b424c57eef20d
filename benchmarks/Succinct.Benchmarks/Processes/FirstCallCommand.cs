using System.CommandLine;
using System.Diagnostics;
using Succinct.Partitioning;

namespace Succinct.Benchmarks.Processes;

/// <summary>
/// What the JIT costs a library's caller: this program, with the runtime's default settings, makes one call and ends.
/// </summary>
internal sealed class FirstCallCommand : Command
{
    private const int K = 32;

    public FirstCallCommand()
        : base("first-call", "Compare a process's first multilevel call under the JIT with the native console.")
    {
        var once = new Command("once", "Make the call.") { Inputs.Graphs };
        once.Hidden = true;
        once.SetAction(parsed => Call(parsed.GetRequiredValue(Inputs.Graphs)[0]));
        Add(once);
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        SetAction(Run);
    }

    private static void Call(FileInfo graph)
    {
        long start = Stopwatch.GetTimestamp();
        using FileStream stream = graph.OpenRead();
        MultilevelPartitioner.Partition(stream, K);
        Console.WriteLine(FormattableString.Invariant($$"""{"seconds": {{Stopwatch.GetElapsedTime(start).TotalSeconds}}}"""));
    }

    private static void Run(ParseResult parsed)
    {
        var self = new FileInfo(Path.Join(AppContext.BaseDirectory, typeof(FirstCallCommand).Assembly.GetName().Name));
        var table = new Table(Console.Out, "Graph", "Native console", "First call", "First call : native");
        foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
        {
            Measurement[] runs = Measurement.InTurns(
                (parsed.GetRequiredValue(Inputs.Console), [graph.FullName, $"--k={K}", "--preset=best", "--no-output"]),
                (self, ["first-call", "once", graph.FullName])
            );
            table.Row(
                Path.GetFileNameWithoutExtension(graph.Name),
                $"{runs[0].Seconds:F3} s",
                $"{runs[1]["seconds"]:F3} s",
                $"{runs[1]["seconds"] / runs[0].Seconds:F2}"
            );
        }
    }
}
