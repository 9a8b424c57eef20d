using System.CommandLine;

namespace Succinct.Benchmarks.Processes;

/// <summary>Repeats the paper's study on a folder of graphs, each run a process of its own.</summary>
internal sealed class StudyCommand : Command
{
    private static readonly (string Name, string Flags)[] Methods =
    [
        ("array", "--store=array"),
        ("run-length", "--store=run-length"),
        ("β = 10k", "--batch-size=10000"),
        ("β = 100k", "--batch-size=100000"),
        ("κ = 5", "--kappa=5"),
        ("κ = 10", "--kappa=10"),
        ("κ = 15", "--kappa=15"),
        ("κ = 20", "--kappa=20"),
        ("external", "--store=external"),
        ("Hashing", "--algorithm=hashing"),
        ("Range", "--algorithm=range"),
    ];

    private static readonly (string Name, Func<Measurement, double> Of)[] Figures =
    [
        ("time", run => run.Seconds),
        ("memory", run => run.PeakMegabytes),
        ("cut", run => Math.Max(1, run["edgeCut"])),
    ];

    private readonly Argument<DirectoryInfo> _folder = new Argument<DirectoryInfo>("FOLDER")
    {
        Description = "Graphs in any format. A file that is no graph is skipped.",
    }.AcceptExistingOnly();

    public StudyCommand()
        : base("study", "Repeat the paper's study: a table, and performance profiles for time, memory and cut.")
    {
        Add(_folder);
        Add(Inputs.Console);
        Add(Inputs.OutputFolder);
        SetAction(Run);
    }

    private static List<Measurement[]> MeasureGraph(FileInfo console, FileInfo graph, TextWriter log)
    {
        List<Measurement[]> instances = [];
        try
        {
            for (int k = 2; k <= 256; k *= 2)
            {
                instances.Add([
                    .. Methods.Select(method =>
                        Measurement.Of(console, graph.FullName, $"--k={k}", method.Flags, "--json", "-o", "partition")
                    ),
                ]);
                foreach (((string name, _), Measurement run) in Methods.Zip(instances[^1]))
                {
                    log.WriteLine(
                        $"{graph.Name}\t{k}\t{name}\t{run.Seconds:F4}\t{run.PeakMegabytes:F1}\t{run["storeBytes"]}\t{run["edgeCut"]}"
                    );
                }
            }
        }
        catch (InvalidOperationException exception) when (instances.Count == 0)
        {
            Console.Error.WriteLine($"Skipped: {exception.Message.TrimEnd()}");
        }

        return instances;
    }

    /// <summary>For each method, the share of instances on which it is within a factor τ of the best method.</summary>
    private static Chart Profile(List<Measurement[]> instances, string name, Func<Measurement, double> figure)
    {
        var chart = new Chart($"Performance profile: {name}", "τ, the factor over the best", "share of instances within τ");
        double[][] ratios =
        [
            .. instances
                .Select(runs => runs.Select(figure).ToArray())
                .Select(values => values.Select(value => value / values.Min()).ToArray()),
        ];
        double worst = Math.Max(2, ratios.Max(row => row.Max()));
        foreach ((int index, (string method, _)) in Methods.Index())
        {
            IEnumerable<(double, double)> steps = ratios
                .Select(row => row[index])
                .Order()
                .SelectMany(
                    (ratio, rank) => new[] { (ratio, (double)rank / ratios.Length), (ratio, (rank + 1.0) / ratios.Length) }
                );
            chart.Add(method, steps.Append((worst, 1)), hasMarks: false);
        }

        return chart;
    }

    private int Run(ParseResult parsed)
    {
        using var log = new StreamWriter(Inputs.OutputPath(parsed, "study.tsv"));
        log.WriteLine("graph\tk\tmethod\tseconds\tpeak_mb\tstore_bytes\tcut");
        List<Measurement[]> instances =
        [
            .. parsed
                .GetRequiredValue(_folder)
                .GetFiles()
                .OrderBy(file => file.Name, StringComparer.Ordinal)
                .SelectMany(graph => MeasureGraph(parsed.GetRequiredValue(Inputs.Console), graph, log)),
        ];
        if (instances.Count == 0)
        {
            Console.Error.WriteLine("The folder holds no graph.");
            return 1;
        }

        using var text = new StringWriter();
        (string Name, Func<Measurement, double> Of)[] columns = [.. Figures, ("store", run => run["storeBytes"])];
        var table = new Table(text, ["Method", .. columns.Select(column => $"{column.Name} : array")]);
        foreach ((int index, (string method, _)) in Methods.Index())
        {
            table.Row([
                method,
                .. columns.Select(column =>
                    $"{Table.GeometricMean(instances.Select(runs => column.Of(runs[index]) / column.Of(runs[0]))):F2}"
                ),
            ]);
        }

        Console.Write(text);
        File.WriteAllText(Inputs.OutputPath(parsed, "study.md"), text.ToString());
        Array.ForEach(Figures, figure =>
            Profile(instances, figure.Name, figure.Of).Save(Inputs.OutputPath(parsed, $"profile-{figure.Name}.svg"))
        );
        return 0;
    }
}
