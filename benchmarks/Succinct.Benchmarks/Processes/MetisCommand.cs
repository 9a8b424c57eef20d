using System.CommandLine;
using System.Text.RegularExpressions;

namespace Succinct.Benchmarks.Processes;

/// <summary>The multilevel method beside gpmetis: whole process, 3% imbalance, output written.</summary>
internal sealed class MetisCommand : Command
{
    private readonly Option<FileInfo> _gpmetis = new Option<FileInfo>("--gpmetis")
    {
        Description = "METIS's gpmetis.",
        Required = true,
    }.AcceptExistingOnly();
    private readonly Option<int> _k = new("-k") { Description = "The number of blocks.", DefaultValueFactory = _ => 32 };

    public MetisCommand()
        : base("metis", "Compare the multilevel method's cut, time and memory with gpmetis's.")
    {
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        Add(_gpmetis);
        Add(_k);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var table = new Table(
            Console.Out,
            "Graph",
            "Nodes",
            "Ours",
            "gpmetis",
            "Cut : gpmetis",
            "Time : gpmetis",
            "Memory : gpmetis",
            "Memory : (32 MB + 6 bytes a node)"
        );
        List<double[]> rows = [];
        foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
        {
            string k = $"{parsed.GetValue(_k)}";
            Measurement ours = Measurement.Median(
                parsed.GetRequiredValue(Inputs.Console),
                graph.FullName,
                "-k",
                k,
                "--preset",
                "best",
                "-o",
                "partition",
                "--json"
            );
            Measurement theirs = MeasureMetis(parsed.GetRequiredValue(_gpmetis), graph, k);
            rows.Add([
                ours["edgeCut"] / double.Parse(Regex.Match(theirs.Output, @"Edgecut: (\d+)").Groups[1].Value, null),
                ours.Seconds / theirs.Seconds,
                ours.PeakMegabytes / theirs.PeakMegabytes,
                ours.PeakMegabytes / (32 + (6 * ours["nodes"] / (1 << 20))),
            ]);
            table.Row([
                Path.GetFileNameWithoutExtension(graph.Name),
                $"{ours["nodes"]:N0}",
                $"{ours}",
                $"{theirs}",
                .. rows[^1].Select(ratio => $"{ratio:F2}"),
            ]);
        }

        table.Row([
            "Geometric mean",
            "",
            "",
            "",
            .. Enumerable.Range(0, 4).Select(column => $"{Table.GeometricMean(rows.Select(row => row[column])):F2}"),
        ]);
    }

    /// <summary>gpmetis writes beside its input, so it is given a link in a scratch folder.</summary>
    private static Measurement MeasureMetis(FileInfo gpmetis, FileInfo graph, string k)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("succinct-benchmark-");
        try
        {
            return Measurement.Median(
                gpmetis,
                "-ufactor=30",
                File.CreateSymbolicLink(Path.Join(scratch.FullName, "graph"), graph.FullName).FullName,
                k
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
