using System.CommandLine;

namespace Succinct.Benchmarks.Processes;

internal sealed class GeneratorsCommand : Command
{
    public GeneratorsCommand()
        : base("generators", "Generate and partition 2^26 nodes of degree 120, at κ = 20.")
    {
        Add(Inputs.Console);
        SetAction(parsed =>
        {
            FileInfo console = parsed.GetRequiredValue(Inputs.Console);
            var table = new Table(
                Console.Out,
                "Graph",
                "k",
                "Time, peak memory",
                "Million edges a second",
                "Cut",
                "Cut of Range"
            );
            foreach ((string kind, int k) in new[] { ("rgg", 4), ("rgg", 256), ("ba", 4), ("ba", 256) })
            {
                string[] instance = [$"{kind}:n={1 << 26},degree=120", $"--k={k}", "--json"];
                Measurement run = Measurement.Of(console, [.. instance, "--kappa=20"]),
                    range = Measurement.Of(console, [.. instance, "--algorithm=range"]);
                table.Row(
                    kind,
                    $"{k}",
                    $"{run}",
                    $"{run["edges"] / run.Seconds / 1e6:F0}",
                    $"{run["cutFraction"]:P2}",
                    $"{range["cutFraction"]:P2}"
                );
            }
        });
    }
}
