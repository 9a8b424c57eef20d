using System.CommandLine;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>Queries beside LINQ, saving and loading beside a walk over the runs, and opening beside loading.</summary>
internal sealed class ViewsCommand : Command
{
    public ViewsCommand()
        : base("views", "Measure queries, saving, loading and files.") =>
        SetAction(_ =>
        {
            Queries();
            Buckets();
            Saving();
            Opening();
        });

    private static void Queries()
    {
        RunLengthView<int> view = Sequences.Build("geometric-16").Snapshot();
        List<int> list = [.. view];
        RunLengthView<int> head = view.Slice(0, view.Length - 5);
        RunLengthView<int> tail = view.Slice(5, view.Length - 5);
        var table = new Table(Console.Out, "Query", "ms", "LINQ on `List<int>`", "Ours : LINQ");
        Race("CountOf", () => view.CountOf(7), () => list.Count(value => value == 7));
        Race("IndexOf", () => view.IndexOf(-1), () => list.IndexOf(-1));
        Race("ValueCounts", view.ValueCounts, () => list.CountBy(value => value).ToDictionary());
        Race("Map", () => view.Map(value => value / 4), () => list.Select(value => value / 4).ToList());
        Race("Combine", () => head.Combine(tail, (a, b) => a - b), () => list.Zip(list.Skip(5), (a, b) => a - b).ToList());
        Race("Matches", () => view.Matches(value => value > 200), () => list.Select(value => value > 200).ToList());

        void Race(string name, Func<object?> ours, Func<object?> linq)
        {
            double[] times = Turns.Best(1e6, ours, linq);
            table.Row($"`{name}`", $"{times[0]:F1}", $"{times[1]:F1}", $"{times[0] / times[1]:F2}");
        }
    }

    /// <summary>The least, the greatest and the sum of each thousand of a random walk.</summary>
    private static void Buckets()
    {
        const int Size = 1000;
        (var random, long level) = (new Random(1), 0);
        RunLengthView<long> view = RunLengthVector
            .CreateRange(Enumerable.Range(0, 2_000_000).Select(_ => level += random.Next(-50, 51)))
            .Snapshot();
        RunLengthVector<int> keys = [];
        Enumerable.Range(0, (int)view.Length / Size).ToList().ForEach(key => keys.Add(key, Size));
        long[] buffer = new long[Size];
        var table = new Table(Console.Out, "Buckets of 1,000", "ns a value", "`CopyTo` and LINQ's vectorised loops", "Ratio");
        Race("`SummarizeBy`", () => view.SummarizeBy(keys.Snapshot()), () => buffer.Min() + buffer.Max() + buffer.Sum());
        Race("`Slice` and `Max`", () => Each(slice => slice.Max()), buffer.Max);
        Race("`Slice` and `Sum`", () => Each(slice => slice.Sum()), buffer.Sum);

        void Race(string name, Func<object?> ours, Func<long> loop)
        {
            double[] times = Turns.Best(view.Length, ours, () => Each(slice =>
                {
                    slice.CopyTo(0, buffer);
                    return loop();
                }));
            table.Row(name, $"{times[0]:F2}", $"{times[1]:F2}", $"{times[0] / times[1]:F2}");
        }

        long Each(Func<RunLengthView<long>, long> summarize) =>
            Enumerable.Range(0, (int)view.Length / Size).Sum(bucket => summarize(view.Slice(bucket * Size, Size)));
    }

    private static void Saving()
    {
        var table = new Table(Console.Out, "Data", "Walk over `Runs`, ns a run", "`Save` : walk", "`Load` : walk");
        foreach (string name in Sequences.Names)
        {
            RunLengthVector<int> vector = Sequences.Build(name);
            using var bytes = new MemoryStream();
            double[] times = Turns.Best(
                vector.RunCount,
                () => Walk(vector),
                () =>
                {
                    bytes.Position = 0;
                    vector.Save(bytes);
                    return bytes;
                },
                () =>
                {
                    bytes.Position = 0;
                    return RunLengthVector<int>.Load(bytes);
                }
            );
            table.Row(name, $"{times[0]:F1}", $"{times[1] / times[0]:F2}", $"{times[2] / times[0]:F2}");
        }
    }

    private static long Walk(RunLengthVector<int> vector)
    {
        long sum = 0;
        foreach (Run<int> run in vector.Runs)
        {
            sum += run.Length + run.Value;
        }

        return sum;
    }

    private static void Opening()
    {
        var vector = new RunLengthVector<int>();
        var random = new Random(1);
        while (vector.RunCount < 10_000_000)
        {
            vector.Add(random.Next(256), Sequences.Geometric(random, 16));
        }

        string path = Path.GetTempFileName();
        try
        {
            using (FileStream stream = File.Create(path))
            {
                vector.Save(stream);
            }

            double[] times = Turns.Best(
                1e6,
                () =>
                {
                    using var file = RunLengthFile<int>.Open(path);
                    return file.View[vector.Length / 3];
                },
                () =>
                {
                    using FileStream stream = File.OpenRead(path);
                    return RunLengthVector<int>.Load(stream);
                }
            );
            Console.WriteLine(
                $"10^7 runs: opening and one read {times[0]:F2} ms, Load {times[1]:F1} ms, {times[0] / times[1]:P2}"
            );
        }
        finally
        {
            File.Delete(path);
        }
    }
}
