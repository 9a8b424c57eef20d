using System.CommandLine;
using Succinct.Benchmarks.Processes;
using Succinct.Graphs;
using Succinct.Partitioning;

namespace Succinct.Benchmarks;

/// <summary>Cut against store size for every mode, over the graphs and values of k in a table of the peers' results.</summary>
internal sealed class QualityCommand : Command
{
    private readonly Argument<FileInfo> _reference = new Argument<FileInfo>("TABLE")
    {
        Description =
            "A TSV file with the columns graph, k, nodes, metis_cut, and fennel_, kappa20_ and heistream_cut and _runs. Each GRAPH.graph.gz lies beside it.",
    }.AcceptExistingOnly();

    private Dictionary<string, string>[] _rows = [];
    private string _folder = "";

    public QualityCommand()
        : base("quality", "Chart cut against store size.")
    {
        Add(_reference);
        Add(Inputs.OutputFolder);
        SetAction(Run);
    }

    private static double Number(Dictionary<string, string> row, string column) => double.Parse(row[column], provider: null);

    private void Run(ParseResult parsed)
    {
        FileInfo reference = parsed.GetRequiredValue(_reference);
        string[][] lines = [.. File.ReadLines(reference.FullName).Select(line => line.Split('\t'))];
        (_rows, _folder) = ([.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())], reference.DirectoryName!);
        var table = new Table(
            Console.Out,
            "Method",
            "Store, bits a node",
            "Cut : Fennel",
            "Cut : κ = 20",
            "Runs : κ = 20",
            "Cut : HeiStream",
            "Runs : HeiStream",
            "Cut : gpmetis"
        );
        var chart = new Chart(
            "Cut against store size (geometric means; lower left is better)",
            "store, bits a node",
            "cut, relative to Fennel"
        );
        StreamCpiOptions fast = StreamCpiOptions.Fast,
            quality = StreamCpiOptions.Quality;

        Series("Paper: array", ("array", fast with { Store = BlockStore.Array }));
        Series(
            "Paper: κ = 1, 5, 10, 20",
            ("`fast`, κ = 1", fast),
            ("κ = 5", fast with { Kappa = 5 }),
            ("κ = 10", fast with { Kappa = 10 }),
            ("κ = 20", fast with { Kappa = 20 })
        );
        Series("Paper: β = 10,000", ("β = 10,000", fast with { BatchSize = 10_000 }));
        Series(
            "Run cost 0.1, 0.3, 1",
            [.. ((double[])[0.1, 0.3, 1]).Select(cost => ($"run cost {cost}", fast with { RunCost = cost }))]
        );
        Series(
            "Presets: quality to small",
            ("`quality`", quality),
            ("`quality`, run cost 0.2", quality with { RunCost = 0.2 }),
            ("`small`", StreamCpiOptions.Small)
        );
        Series("quality, 3 passes", ("`quality`, 3 passes", quality with { Passes = 3 }));
        chart.Add(
            "Multilevel: run cost 0 to 1.5",
            ((double[])[0, 0.1, 0.7, 1.5]).Select(cost =>
                Measure(
                    $"multilevel, run cost {cost}",
                    (nodes, k) => MultilevelPartitioner.Partition(nodes, k, new() { RunCost = cost })
                )
            )
        );
        chart.Add("HeiStream (32-bit array)", [(32, Mean([.. _rows.Select(row => Number(row, "heistream_cut"))], "fennel_cut"))]);
        table.Row(
            "HeiStream",
            "32",
            $"{Mean([.. _rows.Select(row => Number(row, "heistream_cut"))], "fennel_cut"):F3}",
            "",
            "",
            "1",
            "1",
            $"{Mean([.. _rows.Select(row => Number(row, "heistream_cut"))], "metis_cut"):F3}"
        );
        double metis = Mean([.. _rows.Select(row => Number(row, "metis_cut"))], "fennel_cut");
        chart.Add("gpmetis (32-bit array)", [(32, metis)]);
        table.Row("gpmetis", "32", $"{metis:F3}", "", "", "", "", "1");
        double range = Measure("Range", (nodes, k) => RangePartitioner.Partition(nodes, k)).Cut;
        chart.Add("Range (no store)", [(chart.XRange.Least, range), (chart.XRange.Most, range)], hasMarks: false);
        Measure(
            "budget: the bytes of κ = 20",
            (nodes, k) =>
                StreamCpiPartitioner.Partition(
                    nodes,
                    k,
                    fast with
                    {
                        MemoryBudget = StreamCpiPartitioner.Partition(nodes, k, fast with { Kappa = 20 }).StoreBytes,
                    }
                )
        );
        chart.Save(Inputs.OutputPath(parsed, "cut-against-size.svg"));

        void Series(string name, params (string Name, StreamCpiOptions Options)[] methods) =>
            chart.Add(
                name,
                methods.Select(method =>
                    Measure(method.Name, (nodes, k) => StreamCpiPartitioner.Partition(nodes, k, method.Options))
                )
            );

        (double Bits, double Cut) Measure(string name, Func<NodeStream, int, PartitionResult> partition)
        {
            PartitionResult[] results = [.. _rows.Select(row => Partition(row, partition))];
            double[] cuts = [.. results.Select(result => (double)result.EdgeCut)],
                runs = [.. results.Select(result => (double)result.RunCount)];
            double bits = Mean([.. results.Select(result => 8.0 * result.StoreBytes)], "nodes");
            table.Row(
                name,
                $"{bits:F2}",
                $"{Mean(cuts, "fennel_cut"):F3}",
                $"{Mean(cuts, "kappa20_cut"):F3}",
                $"{Mean(runs, "kappa20_runs"):F2}",
                $"{Mean(cuts, "heistream_cut"):F3}",
                $"{Mean(runs, "heistream_runs"):F2}",
                $"{Mean(cuts, "metis_cut"):F3}"
            );
            return (bits, Mean(cuts, "fennel_cut"));
        }
    }

    private PartitionResult Partition(Dictionary<string, string> row, Func<NodeStream, int, PartitionResult> partition)
    {
        using FileStream file = File.OpenRead(Path.Join(_folder, row["graph"] + ".graph.gz"));
        using NodeStream nodes = GraphReader.Open(file);
        return partition(nodes, (int)Number(row, "k"));
    }

    private double Mean(double[] values, string baseline) =>
        Table.GeometricMean(values.Zip(_rows, (value, row) => value / Number(row, baseline)));
}
