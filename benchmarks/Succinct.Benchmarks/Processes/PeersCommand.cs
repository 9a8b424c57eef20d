using System.CommandLine;

namespace Succinct.Benchmarks.Processes;

/// <summary>Times our console beside the authors' programs: whole process, the same flags, output written.</summary>
internal sealed class PeersCommand : Command
{
    private readonly Option<FileInfo> _streamCpi = new Option<FileInfo>("--stream-cpi")
    {
        Description = "The authors' stream_cpi.",
    }.AcceptExistingOnly();
    private readonly Option<FileInfo> _heiStream = new Option<FileInfo>("--heistream")
    {
        Description = "HeiStream.",
    }.AcceptExistingOnly();

    public PeersCommand()
        : base("peers", "Time our console beside its peers.")
    {
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        Add(_streamCpi);
        Add(_heiStream);
        SetAction(Run);
    }

    private static string Flags(int k, int kappa = 1, int store = 0) => $"--k={k} --kappa={kappa} --rle_length={store}";

    private void Run(ParseResult parsed)
    {
        FileInfo console = parsed.GetRequiredValue(Inputs.Console);
        FileInfo? streamCpi = parsed.GetValue(_streamCpi);
        var table = new Table(Console.Out, "Graph", "Case", "Ours", "Our store", "Other", "Speed-up", "Target");
        foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
        {
            Compare("κ = 20, k = 4", Flags(4, 20), streamCpi, Flags(4, 20), 5);
            Compare("κ = 20, k = 256", Flags(256, 20), streamCpi, Flags(256, 20), 10);
            Compare("κ = 1, k = 32", Flags(32), streamCpi, Flags(32), 25);
            Compare("κ = 1, k = 4, beside their array", Flags(4), streamCpi, Flags(4, store: -1), 3);
            Compare("κ = 1, k = 4, beside our array", Flags(4), console, Flags(4, store: -1), 1 / 1.5);
            Compare("κ = 1, k = 4096, beside our k = 4", Flags(4096), console, Flags(4), 1 / 1.3);
            Compare("κ = 20, k = 4096, beside our k = 4", Flags(4096, 20), console, Flags(4, 20), 1 / 1.3);
            Compare("external, k = 32", Flags(32, store: -2), streamCpi, Flags(32, store: -2), 2);
            Compare("quality, k = 32, beside HeiStream", "--k=32 --preset=quality", parsed.GetValue(_heiStream), "--k=32", 2);

            void Compare(string name, string ourFlags, FileInfo? other, string otherFlags, double target)
            {
                if (other is not null)
                {
                    Measurement ours = Measure(console, ourFlags + " --json"),
                        theirs = Measure(other, otherFlags);
                    table.Row(
                        Path.GetFileNameWithoutExtension(graph.Name),
                        name,
                        $"{ours}",
                        $"{ours["storeBytes"] / 1048576:F2} MB",
                        $"{theirs}",
                        $"{theirs.Seconds / ours.Seconds:F2}",
                        $"{target:G2}"
                    );
                }
            }

            Measurement Measure(FileInfo program, string flags) =>
                Measurement.Median(
                    program,
                    [graph.FullName, .. flags.Split(' '), "--imbalance=3", "--output_filename=partition"]
                );
        }
    }
}
