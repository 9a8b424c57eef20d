using System.CommandLine;
using System.Globalization;

namespace Succinct.Benchmarks.Processes;

/// <summary>The generators alone, as near as the console comes: the Range method only counts their cut.</summary>
internal sealed class GeneratorSpeedCommand : Command
{
    private const int Points = 1_000_000;

    private readonly Option<FileInfo> _qdelaunay = new Option<FileInfo>("--qdelaunay")
    {
        Description = "Qhull's qdelaunay.",
        Required = true,
    }.AcceptExistingOnly();

    public GeneratorSpeedCommand()
        : base("generator-speed", "Compare rhg with rgg, and rdg with qdelaunay.")
    {
        Add(Inputs.Console);
        Add(_qdelaunay);
        SetAction(Run);
    }

    private static string[] ArgumentsFor(string graph) => [graph, "--k=4", "--algorithm=range", "--json"];

    /// <summary>It gets uniform points in a square as text, and prints only its summary.</summary>
    private static Measurement MeasureQhull(FileInfo qdelaunay)
    {
        string path = Path.GetTempFileName();
        try
        {
            var random = new Random(1);
            File.WriteAllLines(
                path,
                [
                    "2",
                    $"{Points}",
                    .. Enumerable
                        .Range(0, Points)
                        .Select(_ => string.Create(CultureInfo.InvariantCulture, $"{random.NextDouble()} {random.NextDouble()}")),
                ]
            );
            return Measurement.Median(qdelaunay, "Qt", "s", "TI", path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private void Run(ParseResult parsed)
    {
        FileInfo console = parsed.GetRequiredValue(Inputs.Console);
        Measurement[] runs = Measurement.InTurns(
            (console, ArgumentsFor("rhg:n=2e7,degree=20")),
            (console, ArgumentsFor("rgg:n=2e7,degree=20")),
            (console, ArgumentsFor($"rdg:n={Points}"))
        );
        Measurement qhull = MeasureQhull(parsed.GetRequiredValue(_qdelaunay));
        double[] speeds = [.. runs.Select(run => run["edges"] / run.Seconds / 1e6)];
        var table = new Table(
            Console.Out,
            "Generator",
            "Time, peak memory",
            "Million edges a second",
            "Beside",
            "Its time, peak memory",
            "Speed : its"
        );
        table.Row("rhg", $"{runs[0]}", $"{speeds[0]:F0}", "rgg", $"{runs[1]}", $"{speeds[0] / speeds[1]:F2}");
        table.Row("rdg", $"{runs[2]}", $"{speeds[2]:F1}", "qdelaunay", $"{qhull}", $"{qhull.Seconds / runs[2].Seconds:F1}");
    }
}
