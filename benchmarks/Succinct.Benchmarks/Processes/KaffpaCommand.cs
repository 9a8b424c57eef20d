using System.CommandLine;
using System.Text.RegularExpressions;

namespace Succinct.Benchmarks.Processes;

/// <summary>The multilevel method with effort beside KaHIP's kaffpa: whole process, 3% imbalance, output written.</summary>
internal sealed class KaffpaCommand : Command
{
    private readonly Option<FileInfo> _kaffpa = new Option<FileInfo>("--kaffpa")
    {
        Description = "KaHIP's kaffpa.",
        Required = true,
    }.AcceptExistingOnly();
    private readonly Option<string[]> _social = new("--social")
    {
        Description = "A graph's name for which kaffpa takes ssocial, and not strong.",
    };
    private readonly Option<int> _effort = new("--effort") { Description = "Our effort.", DefaultValueFactory = _ => 16 };

    public KaffpaCommand()
        : base("kaffpa", "Compare the multilevel method's cut and time with kaffpa's strongest, at k = 4 and 32.")
    {
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        Add(_kaffpa);
        Add(_social);
        Add(_effort);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var table = new Table(Console.Out, "Graph", "k", "Ours", "kaffpa", "Cut : kaffpa", "Time : kaffpa");
        List<(double Cut, double Time)> rows = [];
        foreach (
            (FileInfo graph, int k) in parsed
                .GetRequiredValue(Inputs.Graphs)
                .SelectMany(graph => new[] { (graph, 4), (graph, 32) })
        )
        {
            string name = Path.GetFileNameWithoutExtension(graph.Name);
            Measurement ours = Measurement.Of(
                parsed.GetRequiredValue(Inputs.Console),
                graph.FullName,
                $"--k={k}",
                "--preset=best",
                $"--effort={parsed.GetValue(_effort)}",
                "-o",
                "partition",
                "--json"
            );
            string setting = parsed.GetValue(_social)?.Contains(name) == true ? "ssocial" : "strong";
            Measurement theirs = Measurement.Of(
                parsed.GetRequiredValue(_kaffpa),
                graph.FullName,
                $"--k={k}",
                "--imbalance=3",
                $"--preconfiguration={setting}"
            );
            rows.Add(
                (
                    ours["edgeCut"] / double.Parse(Regex.Match(theirs.Output, @"cut\s+(\d+)").Groups[1].Value, null),
                    ours.Seconds / theirs.Seconds
                )
            );
            table.Row(name, $"{k}", $"{ours}", $"{theirs}", $"{rows[^1].Cut:F3}", $"{rows[^1].Time:F2}");
        }

        table.Row(
            "Geometric mean",
            "",
            "",
            "",
            $"{Table.GeometricMean(rows.Select(row => row.Cut)):F3}",
            $"{Table.GeometricMean(rows.Select(row => row.Time)):F2}"
        );
    }
}
