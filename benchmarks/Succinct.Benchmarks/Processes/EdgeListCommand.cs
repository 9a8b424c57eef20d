using System.CommandLine;

namespace Succinct.Benchmarks.Processes;

/// <summary>Partitions random edge lists of 10^7 and 10^8 lines, with a tenth as many ids.</summary>
internal sealed class EdgeListCommand : Command
{
    private readonly Option<long> _spread = new("--spread")
    {
        Description = "The mean distance between ids.",
        DefaultValueFactory = _ => 3,
    };

    public EdgeListCommand()
        : base("edge-list", "Measure the console on large edge lists. It needs some 6 GB of temporary space.")
    {
        Add(Inputs.Console);
        Add(_spread);
        SetAction(parsed =>
        {
            var table = new Table(Console.Out, "Lines", "Time, peak memory", "Million lines a second");
            double[] seconds =
            [
                .. Enumerable
                    .Range(7, 2)
                    .Select(power => (long)Math.Pow(10, power))
                    .Select(lines =>
                    {
                        Measurement run = Measure(parsed.GetRequiredValue(Inputs.Console), lines, parsed.GetValue(_spread));
                        table.Row($"{lines:N0}", $"{run}", $"{lines / run.Seconds / 1e6:F1}");
                        return run.Seconds;
                    }),
            ];
            Console.WriteLine($"Ten times the input takes {seconds[1] / seconds[0]:F1} times as long.");
        });
    }

    private static Measurement Measure(FileInfo console, long lines, long spread)
    {
        string path = Path.GetTempFileName();
        try
        {
            var random = new Random(1);
            using (var file = new FileStream(path, FileMode.Create))
            {
                using var writer = new StreamWriter(file, bufferSize: 1 << 16);
                for (long line = 0; line < lines; line++)
                {
                    writer.Write($"{IdOf(random.NextInt64(lines / 10))}\t{IdOf(random.NextInt64(lines / 10))}\n");
                }

                writer.Flush();
                file.Flush(flushToDisk: true);
            }

            return Measurement.Median(console, path, "-k", "32", "-o", "partition");
        }
        finally
        {
            File.Delete(path);
        }

        long IdOf(long node) => (node * spread) + (long)((((ulong)node * 0x9E3779B97F4A7C15) >> 8) % (ulong)spread);
    }
}
