using System.CommandLine;
using System.Reflection;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>Sizes of real columns beside Parquet and pcodec, and speeds beside a binary search and another build.</summary>
internal sealed class ColumnsCommand : Command
{
    private readonly Argument<FileInfo> _index = new Argument<FileInfo>("index.tsv")
    {
        Description = "Names the columns beside it, with their types and the peers' sizes.",
    }.AcceptExistingOnly();
    private readonly Option<DirectoryInfo> _earlier = new Option<DirectoryInfo>("--earlier")
    {
        Description = "A folder with the assemblies of another build, to give times as multiples of its own.",
    }.AcceptExistingOnly();

    public ColumnsCommand()
        : base("columns", "Measure real columns beside Parquet and pcodec.")
    {
        Add(_index);
        Add(_earlier);
        SetAction(parsed =>
        {
            Series[] all = Series.All(parsed.GetRequiredValue(_index));
            PrintSizes(all);
            PrintTimes(all, parsed.GetValue(_earlier));
        });
    }

    private static void PrintSizes(Series[] all)
    {
        var table = new Table(
            Console.Out,
            "Column",
            "Type",
            "Bits a value: saved",
            "In memory",
            "Parquet",
            "pcodec",
            "Saved : Parquet",
            "Saved : pcodec",
            "Memory : Parquet"
        );
        List<double[]> ratios = [];
        foreach (Series series in all)
        {
            (double bitsPerByte, double saved, double held) = series.Use(new Sizes());
            ratios.Add([saved / series.ParquetBytes, saved / series.PcodecBytes, held / series.ParquetBytes]);
            table.Row([
                series.Name,
                $"`{series.Type}`",
                .. new[] { saved, held, series.ParquetBytes, series.PcodecBytes }
                    .Select(bytes => bytes * bitsPerByte)
                    .Concat(ratios[^1])
                    .Select(figure => $"{figure:F2}"),
            ]);
        }

        table.Row(["Geometric mean", "", "", "", "", "", .. Means(ratios)]);
    }

    private static void PrintTimes(Series[] all, DirectoryInfo? earlier)
    {
        var times = new Times(earlier is null ? null : EarlierBuild.Load(earlier));
        Console.WriteLine(earlier is null ? "\nNanoseconds a value:" : "\nOur time over the earlier build's:");
        var table = new Table(Console.Out, ["Column", .. Workloads.Names, "Read : binary search"]);

        // The first round lets the JIT finish.
        Array.ForEach([.. all.DistinctBy(series => series.Type)], series => series.Use(times));
        times.Run<int>([.. Sequences.Build("geometric-2")]);
        List<double[]> rows = [];
        foreach (Series series in all)
        {
            rows.Add(series.Use(times));
            table.Row([series.Name, .. rows[^1].Select(figure => $"{figure:F2}")]);
        }

        table.Row(["Geometric mean", .. Means(rows)]);
        foreach (string name in (string[])["geometric-2", "geometric-16"])
        {
            table.Row([name, .. times.Run<int>([.. Sequences.Build(name)]).Select(figure => $"{figure:F2}")]);
        }
    }

    private static IEnumerable<string> Means(List<double[]> rows) =>
        rows[0].Select((_, column) => $"{Table.GeometricMean(rows.Select(row => row[column])):F2}");

    private sealed class Sizes : IColumnWork<(double BitsPerByte, double Saved, double Held)>
    {
        public (double BitsPerByte, double Saved, double Held) Run<T>(T[] values)
        {
            var vector = RunLengthVector.Create<T>(values);
            vector.TrimExcess();
            using var saved = new MemoryStream();
            vector.Save(saved);
            return (8.0 / values.Length, saved.Length, vector.SizeInBytes);
        }
    }

    private sealed class Times(Assembly? earlier) : IColumnWork<double[]>
    {
        public double[] Run<T>(T[] values)
        {
            Func<object?>[] ours = Workloads.For(values);
            var theirs = (Func<object?>[]?)
                earlier
                    ?.GetType(typeof(Workloads).FullName!)!
                    .GetMethod(nameof(Workloads.For))!
                    .MakeGenericMethod(typeof(T))
                    .Invoke(null, [values]);
            long[] starts = [.. RunLengthVector.Create<T>(values).Runs.Select(run => run.Start)];
            long[] queries = Sequences.Queries(values.Length);
            double[] times = Turns.Best(
                1,
                [() => queries.Sum(query => (long)starts.AsSpan().BinarySearch(query)), .. ours, .. theirs ?? []]
            );
            return
            [
                .. ours.Select(
                    (_, work) =>
                        times[1 + work]
                        / (
                            theirs is not null ? times[1 + ours.Length + work]
                            : work == 0 ? queries.Length
                            : values.Length
                        )
                ),
                times[1] / times[0],
            ];
        }
    }
}
