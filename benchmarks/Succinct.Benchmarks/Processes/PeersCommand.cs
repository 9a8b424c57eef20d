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
    private readonly Option<FileInfo> _earlier = new Option<FileInfo>("--earlier")
    {
        Description = "Another build of our console, to run every case beside.",
    }.AcceptExistingOnly();

    public PeersCommand()
        : base("peers", "Time our console beside its peers.")
    {
        Add(Inputs.Graphs);
        Add(Inputs.Console);
        Add(_streamCpi);
        Add(_heiStream);
        Add(_earlier);
        SetAction(Run);
    }

    private static string Flags(int k, int kappa = 1, int store = 0) => $"--k={k} --kappa={kappa} --rle_length={store}";

    private void Run(ParseResult parsed)
    {
        FileInfo console = parsed.GetRequiredValue(Inputs.Console);
        FileInfo? streamCpi = parsed.GetValue(_streamCpi);
        FileInfo? earlier = parsed.GetValue(_earlier);
        var table = new Table(Console.Out, "Graph", "Case", "Ours", "Our store", "Other", "Speed-up", "Time : earlier build");
        foreach (FileInfo graph in parsed.GetRequiredValue(Inputs.Graphs))
        {
            Compare("κ = 20, k = 4", Flags(4, 20), streamCpi, Flags(4, 20));
            Compare("κ = 20, k = 256", Flags(256, 20), streamCpi, Flags(256, 20));
            Compare("κ = 1, k = 32", Flags(32), streamCpi, Flags(32));
            Compare("κ = 1, k = 4, beside their array", Flags(4), streamCpi, Flags(4, store: -1));
            Compare("κ = 1, k = 4, beside our array", Flags(4), console, Flags(4, store: -1));
            Compare("κ = 1, k = 4096, beside our k = 4", Flags(4096), console, Flags(4));
            Compare("κ = 20, k = 4096, beside our k = 4", Flags(4096, 20), console, Flags(4, 20));
            Compare("external, k = 32", Flags(32, store: -2), streamCpi, Flags(32, store: -2));
            Compare("quality, k = 32, beside HeiStream", "--k=32 --preset=quality", parsed.GetValue(_heiStream), "--k=32");

            void Compare(string name, string ourFlags, FileInfo? other, string otherFlags)
            {
                if (other is null && earlier is null)
                {
                    return;
                }

                string[] arguments = Arguments(ourFlags + " --json");
                Measurement[] ours = Measurement.InTurns([
                    .. new[] { console, earlier }.OfType<FileInfo>().Select(build => (build, arguments)),
                ]);
                Measurement? theirs = other is null ? null : Measurement.Median(other, Arguments(otherFlags));
                table.Row(
                    Path.GetFileNameWithoutExtension(graph.Name),
                    name,
                    $"{ours[0]}",
                    $"{ours[0]["storeBytes"] / 1048576:F2} MB",
                    $"{theirs}",
                    $"{theirs?.Seconds / ours[0].Seconds:F2}",
                    $"{ours[0].Seconds / ours.ElementAtOrDefault(1)?.Seconds:F2}"
                );
            }

            string[] Arguments(string flags) =>
                [graph.FullName, .. flags.Split(' '), "--imbalance=3", "--output_filename=partition"];
        }
    }
}
