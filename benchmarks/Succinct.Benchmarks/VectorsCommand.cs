using System.CommandLine;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Succinct.Graphs;
using Succinct.Partitioning;
using Succinct.RunLength;

namespace Succinct.Benchmarks;

/// <summary>Times the work that has vector kernels at each width, on one thread.</summary>
/// <remarks>The runtime settles the width when it starts, so each one is a process. They take turns.</remarks>
internal sealed class VectorsCommand : Command
{
    private const int Rounds = 3;

    private static readonly string?[] Switches = ["DOTNET_EnableHWIntrinsic", "DOTNET_EnableAVX2", null];

    private readonly Option<bool> _here = new("--here")
    {
        Description = "Measure in this process, and print JSON.",
        Hidden = true,
    };

    public VectorsCommand()
        : base("vectors", "Measure the scalar, the Vector128 and the widest kernels.")
    {
        Add(_here);
        SetAction(parsed =>
        {
            if (parsed.GetValue(_here))
            {
                Console.WriteLine(JsonSerializer.Serialize(MeasureHere()));
                return;
            }

            Compare();
        });
    }

    private static void Compare()
    {
        Dictionary<string, double>[][] rounds =
        [
            .. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(Switches, MeasureWithout)),
        ];
        var table = new Table(Console.Out, "Work", "Scalar, ms", "`Vector128`, ms", "Widest, ms", "Scalar : `Vector128`");
        foreach (string work in rounds[0][0].Keys)
        {
            double[] best = [.. Switches.Select((_, width) => rounds.Min(round => round[width][work]))];
            table.Row([work, .. best.Select(time => $"{time:F1}"), $"{best[0] / best[1]:F2}"]);
        }
    }

    private static Dictionary<string, double> MeasureWithout(string? feature)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(VectorsCommand).Assembly.Location, "vectors", "--here"])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_TieredCompilation"] = "0" },
        };
        if (feature is not null)
        {
            start.Environment[feature] = "0";
        }

        using Process process = Process.Start(start)!;
        return JsonSerializer.Deserialize<Dictionary<string, double>>(process.StandardOutput.ReadToEnd())!;
    }

    private static Dictionary<string, double> MeasureHere()
    {
        var metis = new MemoryStream();
        using (NodeStream graph = GraphGenerator.Parse("rgg:n=262144,degree=16"))
        {
            GraphWriter.Write(graph, metis, GraphFormat.Metis);
        }

        byte[] text = metis.ToArray();
        byte[] edges = Encoding.ASCII.GetBytes(
            string.Concat(Enumerable.Range(0, 1 << 20).Select(row => $"{row / 8} {(row / 8) + 1 + (row * 7L % 1000)}\n"))
        );
        int[] values = [.. Enumerable.Range(0, 1 << 24).Select(index => index / 100)];
        (string Name, Func<object?> Run)[] works =
        [
            ("Generate a geometric graph: 2^20 nodes, degree 16", () => Drain(GraphGenerator.Parse("rgg:n=1048576,degree=16"))),
            ("Generate a geometric graph: 2^19 nodes, degree 120", () => Drain(GraphGenerator.Parse("rgg:n=524288,degree=120"))),
            ("Read METIS text: 2^18 nodes, degree 16", () => Drain(GraphReader.Open(new MemoryStream(text)))),
            (
                "Read, sieve and partition it",
                () => StreamCpiPartitioner.Partition(new MemoryStream(text), 32, new() { Kappa = 20, Threads = 1 })
            ),
            ("Read an edge list: 2^20 rows", () => Drain(GraphReader.Open(new MemoryStream(edges), new() { Threads = 1 }))),
            ("`AddRange`: 2^24 elements in runs of 100", () => Append(values)),
        ];
        return works.ToDictionary(work => work.Name, work => Turns.Best(1e6, work.Run)[0]);
    }

    private static NodeStream Drain(NodeStream nodes)
    {
        using (nodes)
        {
            nodes.Drain(CancellationToken.None);
            return nodes;
        }
    }

    private static RunLengthVector<int> Append(int[] values)
    {
        var vector = new RunLengthVector<int>();
        vector.AddRange(values);
        return vector;
    }
}
