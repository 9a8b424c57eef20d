using System.CommandLine;
using System.Diagnostics;
using Succinct.Benchmarks.Processes;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Metis;

namespace Succinct.Benchmarks;

/// <summary>Times the METIS reader alone, on one thread, with and without its checks. The two take turns.</summary>
internal sealed class ChecksCommand : Command
{
    public ChecksCommand()
        : base("checks", "Measure what the METIS reader's checks cost.")
    {
        Add(Inputs.Graphs);
        SetAction(parsed =>
        {
            var table = new Table(Console.Out, "Graph", "With checks", "Without", "Speed lost");
            foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
            {
                (double With, double Without)[] turns =
                [
                    .. Enumerable.Range(0, 21).Select(_ => (Read(graph, false), Read(graph, true))),
                ];
                (double with, double without) = turns.OrderBy(turn => turn.With / turn.Without).ElementAt(turns.Length / 2);
                table.Row(
                    graph.Name,
                    $"{graph.Length / with / 1e9:F2} GB/s",
                    $"{graph.Length / without / 1e9:F2} GB/s",
                    $"{1 - (without / with):P1}"
                );
            }
        });
    }

    private static double Read(FileInfo graph, bool skipsChecks)
    {
        long start = Stopwatch.GetTimestamp();
        using FileStream stream = graph.OpenRead();
        using var reader = (MetisReader)GraphReader.Open(stream, new() { Format = GraphFormat.Metis });
        reader.SkipsChecks = skipsChecks;
        reader.Drain(CancellationToken.None);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
