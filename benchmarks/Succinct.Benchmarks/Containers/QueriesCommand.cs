using System.CommandLine;
using Succinct.RunLength;

namespace Succinct.Benchmarks.Containers;

/// <summary>The queries that need no scan, each beside what it replaces.</summary>
internal sealed class QueriesCommand : Command
{
    private readonly Argument<FileInfo> _index = new Argument<FileInfo>("index.tsv")
    {
        Description = "Names the real columns beside it.",
    }.AcceptExistingOnly();

    public QueriesCommand()
        : base("queries", "Measure searches, ranges, and rank and select by value.")
    {
        Add(_index);
        SetAction(parsed =>
        {
            var table = new Table(Console.Out, "Query", "Beside", "Ratio of times");
            Ranges(table);
            ByValue(table);
            double[] ratios =
            [
                .. Series
                    .All(parsed.GetRequiredValue(_index))
                    .Select(series => series.Use(new FirstSum()))
                    .Where(ratio => ratio > 0),
            ];
            table.Row(
                "The first `Sum` of a real column: geometric mean, worst",
                "`CopyTo`",
                $"{Table.GeometricMean(ratios):F2}, {ratios.Max():F2}"
            );
        });
    }

    private static void Ranges(Table table)
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 1_000_000).Select(_ => Math.Round(100 * random.NextDouble(), 2))];
        Range[] ranges =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(_ => random.Next(values.Length))
                .Select(start => start..random.Next(start + 1, values.Length + 1)),
        ];
        RunLengthView<double> view = RunLengthVector.CreateRange(values).Snapshot();
        Race(
            table,
            "`Max` of a random slice of 10^6 doubles",
            "A loop over an array",
            () => ranges.Sum(range => view[range].Max()),
            () => ranges.Sum(range => MaxOf(values.AsSpan(range)))
        );

        double[] sorted = [.. values.Order()];
        RunLengthView<double> rising = RunLengthVector.CreateRange(sorted).Snapshot();
        Race(
            table,
            "`BinarySearch` in them, sorted",
            "An array's",
            () => values.Take(9999).Sum(value => rising.BinarySearch(value)),
            () => values.Take(9999).Sum(value => (long)Array.BinarySearch(sorted, value))
        );
    }

    private static void ByValue(Table table)
    {
        RunLengthVector<int> vector = Sequences.Build("geometric-16");
        RunLengthIndex<int> index = vector.BuildIndex();
        long[] positions = Sequences.Queries(vector.Length);
        long[] ranks = Sequences.Queries(Enumerable.Range(0, 256).Min(index.CountOf));
        Race(
            table,
            "`Rank` by value on geometric-16",
            "A random read",
            () => Sum(i => index.Rank(i & 255, positions[i])),
            () => Sum(i => vector[positions[i]])
        );
        Race(
            table,
            "`Select` by value",
            "A random read",
            () => Sum(i => index.Select(i & 255, ranks[i])),
            () => Sum(i => vector[positions[i]])
        );
        table.Row("The index's size", "The vector's", $"{(double)index.SizeInBytes / vector.SizeInBytes:F2}");
    }

    private static long Sum(Func<int, long> answer)
    {
        long sum = 0;
        for (int query = 0; query < Sequences.QueryCount; query++)
        {
            sum += answer(query);
        }

        return sum;
    }

    private static double MaxOf(ReadOnlySpan<double> values)
    {
        double best = double.MinValue;
        foreach (double value in values)
        {
            best = value > best ? value : best;
        }

        return best;
    }

    private static void Race(Table table, string name, string rival, Func<object?> ours, Func<object?> theirs)
    {
        double[] times = Turns.Best(1, ours, theirs);
        table.Row(name, rival, $"{times[0] / times[1]:F3}");
    }

    private sealed class FirstSum : IColumnWork<double>
    {
        public double Run<T>(T[] values)
        {
            var vector = RunLengthVector.CreateRange(values);
            var copy = new T[values.Length];
            Func<RunLengthView<T>, object?>? sum = values switch
            {
                double[] => view => ((RunLengthView<double>)(object)view).Sum(),
                double?[] => view => ((RunLengthView<double?>)(object)view).Sum(),
                long[] => view => ((RunLengthView<long>)(object)view).Sum(),
                long?[] => view => ((RunLengthView<long?>)(object)view).Sum(),
                _ => null,
            };

            // Trimming drops the summaries, so every sum is a first one.
            return sum is not null && Turns.Best(1, () => sum(Fresh()), () => Copy(Fresh())) is [double ours, double theirs]
                ? ours / theirs
                : 0;

            RunLengthView<T> Fresh()
            {
                vector.TrimExcess();
                return vector.Snapshot();
            }

            T[] Copy(RunLengthView<T> view)
            {
                view.CopyTo(0, copy);
                return copy;
            }
        }
    }
}
