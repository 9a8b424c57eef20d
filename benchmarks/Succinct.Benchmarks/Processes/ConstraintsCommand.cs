using System.CommandLine;
using System.Text.RegularExpressions;

namespace Succinct.Benchmarks.Processes;

/// <summary>Our cut under each constraint, relative to that of gpmetis under the same one.</summary>
internal sealed class ConstraintsCommand : Command
{
    private const int K = 16;

    private readonly Option<FileInfo> _metis = new Option<FileInfo>("--gpmetis")
    {
        Description = "The gpmetis program.",
        Required = true,
    }.AcceptExistingOnly();

    public ConstraintsCommand()
        : base("constraints", "Compare cuts under constraints with gpmetis's, on unweighted METIS files.")
    {
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        Add(_metis);
        SetAction(parsed =>
        {
            var table = new Table(
                Console.Out,
                "Graph",
                "Shares",
                "Nodes and edges",
                "Connected",
                "1% fixed",
                "16 to 20 blocks",
                "Moved"
            );
            List<double[]> rows = [];
            foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
            {
                DirectoryInfo folder = Directory.CreateTempSubdirectory("succinct-benchmark-");
                try
                {
                    rows.Add(
                        Compare(graph, folder.FullName, parsed.GetRequiredValue(Inputs.Console), parsed.GetRequiredValue(_metis))
                    );
                }
                finally
                {
                    folder.Delete(recursive: true);
                }

                table.Row([Path.GetFileNameWithoutExtension(graph.Name), .. rows[^1].Select(ratio => $"{ratio:F2}")]);
            }

            table.Row([
                "Geometric mean",
                .. Enumerable
                    .Range(0, 6)
                    .Select(column =>
                        $"{Table.GeometricMean(rows.Select(row => row[column]).Where(double.IsFinite).DefaultIfEmpty(double.NaN)):F2}"
                    ),
            ]);
        });
    }

    private static double[] Compare(FileInfo original, string folder, FileInfo console, FileInfo metis)
    {
        string graph = File.CreateSymbolicLink(Path.Join(folder, "graph"), original.FullName).FullName;
        string[] lines = [.. File.ReadLines(graph).Where(line => !line.StartsWith('%'))];
        int[] shares = [.. Enumerable.Range(0, K).Select(block => 1 + (block % 4))];
        string weights = Write(
            "weights",
            shares.Select((share, block) => FormattableString.Invariant($"{block} = {(double)share / shares.Sum()}"))
        );
        string twofold = Write(
            "twofold",
            lines
                .Skip(1)
                .Select(line => $"1 {line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length} {line}")
                .Prepend($"{string.Join(' ', lines[0].Split(' ')[..2])} 10 2")
        );

        double shared = Ours(K, "--block-shares", string.Join(',', shares))["edgeCut"] / Theirs(graph, K, $"-tpwgts={weights}");
        double both = Ours(K, "--balance", "both")["edgeCut"] / Theirs(twofold, K);
        double connected = Ours(K, "--connected")["edgeCut"] / Theirs(graph, K, "-contig");
        double plain = Theirs(graph, K);
        var random = new Random(1);
        string pins = Write("pins", File.ReadLines($"{graph}.part.{K}").Select(block => random.Next(100) == 0 ? block : "-1"));
        Measurement grown = Ours(20, "--start-from", $"{graph}.part.{K}", "--max-moved", "35");
        return
        [
            shared,
            both,
            connected,
            Ours(K, "--fixed", pins)["edgeCut"] / plain,
            grown["edgeCut"] / Theirs(graph, 20),
            grown["movedNodes"] / grown["nodes"],
        ];

        string Write(string name, IEnumerable<string> content)
        {
            File.WriteAllLines(Path.Join(folder, name), content);
            return Path.Join(folder, name);
        }

        Measurement Ours(int k, params string[] flags) =>
            Measurement.Of(console, [graph, $"--k={k}", "--preset=best", "--no-output", "--json", .. flags]);

        double Theirs(string file, int k, params string[] flags) =>
            double.Parse(
                Regex
                    .Match(Measurement.Of(metis, [.. flags, "-ufactor=30", file, $"{k}"]).Output, @"Edgecut: (\d+)")
                    .Groups[1]
                    .Value,
                null
            );
    }
}
