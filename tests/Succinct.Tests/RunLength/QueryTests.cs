using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class QueryTests
{
    [SeededProperty(150)]
    public void Sums_and_averages_are_those_of_Linq_to_the_last_bit(int seed)
    {
        var random = new Random(seed);
        RunLengthVector<int> ints = Runs(random, 1, -7, 300, int.MaxValue, int.MinValue);
        RunLengthVector<long?> longs = Runs<long?>(random, 5, null, -9, 1L << 45, long.MaxValue, long.MinValue);
        RunLengthVector<double> doubles = Runs(
            random,
            -0.0,
            0.1,
            -0.7,
            3,
            1e17,
            5e-324,
            1e308,
            double.NaN,
            double.NegativeInfinity
        );
        RunLengthVector<float?> floats = Runs<float?>(random, null, 0.1f, -3e7f, float.NaN);
        RunLengthVector<decimal?> decimals = Runs<decimal?>(random, 0.00m, null, 1.5m, -2.25m, 1 / 3m, decimal.MaxValue);

        Agree(() => Walk(ints).Sum(), () => ints.Sum());
        Agree(() => Walk(ints).Average(), () => ints.Average());
        Agree(() => Walk(longs).Sum(), () => longs.Sum());
        Agree(() => Walk(longs).Average(), () => longs.Average());
        Agree(() => Walk(doubles).Sum(), () => doubles.Sum());
        Agree(() => Walk(doubles).Average(), () => doubles.Average());
        Agree(() => Walk(floats).Sum(), () => floats.Sum());
        Agree(() => Walk(floats).Average(), () => floats.Average());
        Agree(() => Walk(decimals).Sum(), () => decimals.Sum());
        Agree(() => Walk(decimals).Average(), () => decimals.Average());
    }

    [SeededProperty(100)]
    public void Single_elements_and_extremes_are_those_of_Linq(int seed)
    {
        var random = new Random(seed);
        Check(0.0, -0.0, 1, double.NaN);
        Check<double?>(null, double.NaN, -1, 2);
        Check(1.0m, 1.00m, 2);
        Check(null, "b", "A", "a");

        void Check<T>(params T[] values)
        {
            RunLengthVector<T> vector = Runs(random, values);
            (RunLengthView<T> view, IEnumerable<T> all) = (vector.Snapshot(), Walk(vector));
            (int index, T value) = (random.Next(-1, vector.Count + 2), random.Pick(values));
            Index fromEnd = ^Math.Abs(index);
            Agree(() => all.Min(), vector.Min, view.Min);
            Agree(() => all.Max(), vector.Max, view.Max);
            Agree(() => all.Last(), vector.Last, view.Last);
            Agree(() => all.LastOrDefault(), vector.LastOrDefault, view.LastOrDefault);
            Agree(() => all.Any(), vector.Any, view.Any);
            Agree(() => all.LongCount(), vector.LongCount, view.LongCount, () => RunLengthVector.Count(view));
            Agree(() => all.Contains(value), () => vector.Contains(value), () => view.Contains(value));
            Agree(() => all.ElementAt(index), () => vector.ElementAt(index), () => view.ElementAt(index));
            Agree(() => all.ElementAt(fromEnd), () => vector.ElementAt(fromEnd), () => view.ElementAt(fromEnd));
            Agree(
                () => all.ElementAtOrDefault(index),
                () => vector.ElementAtOrDefault(index),
                () => view.ElementAtOrDefault(index)
            );
            Agree(() => all.ToList().IndexOf(value), () => vector.IndexOf(value));
        }
    }

    [SeededProperty(20)]
    public void Slices_are_summarised_as_lists_are_while_the_vector_changes_and_in_its_file(int seed)
    {
        var random = new Random(seed);
        (RunLengthVector<long?> vector, List<long?> list) = ([], []);
        using var folder = new TempFolder();
        for (int round = 0; round < 4; round++)
        {
            long?[] more =
            [
                .. Enumerable
                    .Range(0, random.Pick(10, 3000, 80_000))
                    .Select(_ => random.Next(3) == 0 ? null : (long?)random.NextInt64(-1L << 40, 1L << 40)),
            ];
            vector.AddRange(more);
            list.AddRange(more);
            vector.Save(folder["saved"]);
            using var file = RunLengthFile<long?>.Open(folder["saved"]);
            for (int query = 0; query < 8; query++)
            {
                int start = random.Next(list.Count);
                Range range = start..^random.Next(list.Count - start + 1);
                RunLengthView<long?> slice = query % 2 == 0 ? vector[range] : file.View[range];
                List<long?> expected = list[range];
                Assert.Equal(
                    (expected.Min(), expected.Max(), expected.Sum(), expected.Average()),
                    (slice.Min(), slice.Max(), slice.Sum(), slice.Average())
                );
            }

            (int first, int last) = (random.Next(list.Count / 2), random.Pick(0, 1, random.Next(list.Count / 2)));
            vector.RemoveFirst(first);
            vector.RemoveLast(last);
            list = list[first..^last];
        }
    }

    [SeededProperty]
    public void Searches_and_filters_agree_with_a_list(int seed)
    {
        var random = new Random(seed);
        List<int> list = [.. Enumerable.Range(0, random.Pick(0, 1, 50, 5000)).Select(_ => random.Next(900)).Order()];
        RunLengthVector<int> vector = [-5, -5, .. list];
        vector.RemoveFirst(2);
        RunLengthView<int> view = RunLengthVector.Create([-1, .. list, 999])[1..^1];
        foreach (int value in (int[])[-9, random.Next(900), random.Next(900), 999])
        {
            long point = list.Count(other => other < value);
            long found = list.Contains(value) ? point : list.BinarySearch(value);
            Assert.Equal(
                (point, point),
                (vector.PartitionPoint(other => other < value), view.PartitionPoint(other => other < value))
            );
            Assert.Equal((found, found), (vector.BinarySearch(value), view.BinarySearch(value)));
        }

        var bits = new LearnedBitVector();
        int share = random.Pick(1, 2, 300);
        bits.AppendOnes([.. Enumerable.Range(0, list.Count).Where(_ => random.Next(share) == 0).Select(one => (long)one)]);
        Assert.Equal(bits.Ones.Select(one => list[(int)one]), view.Filter(bits));
        bits.Append(false, list.Count + 1);
        Assert.Throws<ArgumentException>(() => vector.Filter(bits));
    }

    [Fact]
    public void No_query_walks_over_the_elements_of_a_long_run()
    {
        var vector = new RunLengthVector<double> { { 0.5, 1L << 50 }, { 1.5, 1L << 50 } };
        var copy = RunLengthVector.CreateRange(vector[1..]);
        copy.AddRange(copy);
        Assert.Equal((1L << 52) - 2, copy.LongCount());
        Assert.Equal((1.0, 1.5, 1.5, false), (vector.Average(), vector.Last(), vector[^1], vector.Contains(2)));
        Assert.Equal(1.5m * (1L << 50), vector.Map(_ => 0.75m).Sum());
    }

    /// <summary>Keeps LINQ from any shortcut.</summary>
    private static IEnumerable<T> Walk<T>(IEnumerable<T> values)
    {
        foreach (T value in values)
        {
            yield return value;
        }
    }

    private static RunLengthVector<T> Runs<T>(Random random, params T[] values)
    {
        RunLengthVector<T> vector = [];
        for (int runs = random.Pick(0, 1, 4, 12), kinds = random.Next(values.Length) + 1; runs > 0; runs--)
        {
            vector.Add(values[random.Next(kinds)], random.Pick(1, 1, 7, random.Next(3000)));
        }

        return vector;
    }

    /// <summary>Compares results as text, which tells 0.0 from -0.0 and 1.0m from 1.00m, or the types of the exceptions.</summary>
    private static void Agree<T>(Func<T> linq, params Func<T>[] ours)
    {
        Assert.All(ours, own => Assert.Equal(OutcomeOf(linq), OutcomeOf(own)));

        static string OutcomeOf(Func<T> query) => Record.Exception(() => query())?.GetType().Name ?? $"{query()}";
    }
}
