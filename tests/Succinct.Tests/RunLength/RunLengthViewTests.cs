using System.Text.Json;
using System.Text.Json.Serialization;
using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed partial class RunLengthViewTests(ITestOutputHelper output)
{
    [SeededProperty(25)]
    public void Any_sequence_of_operations_agrees_with_a_list_and_leaves_earlier_snapshots_alone(int seed)
    {
        var random = new Random(seed);
        var vector = new RunLengthVector<int>(null, Patterns.Options(random));
        List<int> model = [];
        List<(RunLengthView<int>, int[])> snapshots = [];
        long removed = 0;
        using var folder = new TempFolder();
        for (int step = 0; step < 30; step++)
        {
            switch (random.Next(9))
            {
                case < 3:
                    foreach (long length in Patterns.MixedGaps(random, random.Pick(1, 300, 9000), 8))
                    {
                        int value = random.Next(-3, 9);
                        vector.Add(value, length);
                        model.AddRange(Enumerable.Repeat(value, (int)length));
                    }
                    break;
                case < 5:
                    int count = random.Pick(0, model.Count, random.Next(model.Count + 1), random.Next(model.Count + 1));
                    vector.RemoveFirst(count);
                    model.RemoveRange(0, count);
                    removed += count;
                    break;
                case 5:
                    vector.TrimExcess();
                    break;
                case 6:
                    File.WriteAllBytes(folder["saved"], Patterns.Bytes(vector.Save));
                    using (var file = RunLengthFile<int>.Open(folder["saved"]))
                    {
                        AssertQueries(file.View, [.. model], random);
                    }
                    break;
                default:
                    snapshots.Add((vector.Snapshot(), [.. model]));
                    break;
            }

            Assert.Equal(
                (model.Count, removed, RunLengthVectorTests.RunsOf(model, 0, model.Count).Count),
                (vector.Count, vector.RemovedCount, (int)vector.RunCount)
            );
            RunLengthVector<int>.Cursor cursor = vector.CreateCursor();
            foreach (
                int index in model.Count == 0
                    ? []
                    : new[] { Math.Min(40, model.Count - 1), 0, random.Next(model.Count), model.Count - 1 }
            )
            {
                int gathered = 0;
                vector.Gather([index], new Span<int>(ref gathered));
                Assert.Equal((model[index], model[index], model[index]), (vector[index], cursor[index], gathered));
                Assert.Equal(vector.Snapshot().GetRunAt(index), vector.GetRunAt(index));
            }
        }

        Assert.True(RunLengthVectorTests.RunsOf(model, 0, model.Count).SequenceEqual(vector.Runs));
        vector.Clear();
        foreach ((RunLengthView<int> view, int[] copy) in snapshots)
        {
            AssertQueries(view, copy, random);
        }
    }

    [Fact]
    public void Readers_see_whole_snapshots_while_one_thread_appends_and_removes() =>
        Assert.InRange(Succinct.Stress.SnapshotStress.Run(100_000), 3, long.MaxValue);

    [Fact]
    public void A_snapshot_of_ten_million_runs_allocates_a_few_kilobytes()
    {
        var vector = new RunLengthVector<double>();
        var random = new Random(1);
        while (vector.RunCount < 10_000_000)
        {
            vector.Add(vector.RunCount & 3, 1 + random.Next(1000));
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        RunLengthView<double> view = vector.Snapshot();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        output.WriteLine($"{bytes} bytes");
        Assert.InRange(bytes, 1, 64_000);
        Assert.Equal(vector.RunCount, view.RunCount);
    }

    [Fact]
    public void A_sliding_window_does_not_grow()
    {
        Check(run => run & 255);
        Check(run => 250L * run);
        Check(run => $"{run % 50} of {run / 1000}");

        void Check<T>(Func<int, T> valueOf)
        {
            const int Window = 200_000;
            var vector = new RunLengthVector<T>();
            long first = 0;
            long most = 0;
            for (int run = 0; run < 26 * Window; run++)
            {
                vector.Add(valueOf(run), LengthOf(run));
                vector.RemoveFirst(run < Window ? 0 : LengthOf(run - Window));
                first = run == Window ? vector.SizeInBytes : first;
                most = Math.Max(most, vector.SizeInBytes);
            }

            output.WriteLine($"{typeof(T)}: at most {(double)most / first:F2} times the first size");
            Assert.Equal(Window, vector.RunCount);

            // The window has 10,000 different strings, and keeps up to a page of 8,192 more.
            Assert.InRange(most, first, (typeof(T) == typeof(string) ? 1.85 : 1.5) * first);
            Assert.Equal(Heap.BytesOf(vector), vector.SizeInBytes, tolerance: typeof(T) == typeof(string) ? 64.0 : 0);
        }

        static int LengthOf(int run) => 1 + (int)((uint)run * (uint)run * 2654435761 >> 27);
    }

    [Fact]
    public void Bad_arguments_are_refused_and_change_nothing()
    {
        RunLengthVector<int> vector = [int.MaxValue, int.MaxValue, -5];
        RunLengthView<int> view = vector.Snapshot();
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.RemoveFirst(4));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.RemoveFirst(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => view.Slice(2, 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => view.Slice(1, 1)[1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => view.IndexOf(1, 4));
        Assert.Contains(
            "3 elements and the other 2",
            Assert.Throws<ArgumentException>(() => view.Combine(view.Slice(0, 2), Math.Max)).Message
        );
        Assert.Contains("4294967289", Assert.Throws<OverflowException>(() => view.Sum()).Message);
        Assert.Throws<InvalidOperationException>(() => view.Slice(0, 0).Min());
        Assert.Equal(view, vector);
    }

    [Fact]
    public void Queries_cost_runs_not_elements_and_know_null()
    {
        RunLengthView<long?> view = new RunLengthVector<long?>
        {
            { null, 1L << 60 },
            { 1L << 40, 1L << 40 },
            { -1L << 40, 1L << 40 },
            7,
        }.Snapshot();
        Assert.Equal((7, -1L << 40, 1L << 40), (view.Sum(), view.Min(), view.Max()));
        Assert.Equal(
            (1L << 60, 1L << 60, 1L << 41),
            (view.ValueCounts()[null], view.CountOf(null), view.Matches(value => value % 2 == 0).OneCount)
        );
        Assert.Equal(0.75, RunLengthVector.Create([0.25, 0.25, 0.25]).Snapshot().Sum());
        Assert.Equal(0.3m, RunLengthVector.Create([0.1m, 0.1m, 0.1m]).Snapshot().Sum());
    }

    [Fact]
    public void Removing_voids_enumerators()
    {
        RunLengthVector<int> vector = [1, 2, 3];
        Assert.Throws<InvalidOperationException>(() =>
            vector
                .Select(_ =>
                {
                    vector.RemoveFirst(1);
                    return 0;
                })
                .ToList()
        );
    }

    [Fact]
    public void Enumerators_yield_what_was_there_when_they_started()
    {
        var packed = new PackedIntVector(4) { 1, 2, 3 };
        var batched = new BatchedRunLengthVector<int>(2) { 1, 2, 3 };
        RunLengthVector<int> vector = [1, 2, 3];
        Check(packed, () => packed.Add(3));
        Check(batched, () => batched.Add(3));
        Check(batched.Runs, () => batched.AddRange([3, 4]));
        Check(vector, () => vector.Add(3));

        static void Check<T>(IEnumerable<T> items, Action append)
        {
            List<T> before = [.. items];
            List<T> seen = [];
            using IEnumerator<T> walk = items.GetEnumerator();
            for (append(); walk.MoveNext(); append())
            {
                seen.Add(walk.Current);
            }

            Assert.Equal(before, seen);
        }
    }

    [Fact]
    public void Json_is_a_flat_array_in_both_directions()
    {
        RunLengthVector<int> vector = JsonSerializer.Deserialize<RunLengthVector<int>>("[3,3,5]")!;
        Assert.Equal(
            (2, "[3,3,5]", "[3,5]"),
            (vector.RunCount, JsonSerializer.Serialize(vector), JsonSerializer.Serialize(vector.Snapshot().Slice(1, 2)))
        );
        RunLengthVector<DayOfWeek?> days = JsonSerializer.Deserialize("[null,\"Friday\"]", Generated.Default.Days)!;
        Assert.Equal("[null,\"Friday\"]", JsonSerializer.Serialize(days, Generated.Default.Days));
        Assert.True(new RunLengthVector<int> { { 1, 1L << 40 } }.Any());
    }

    private static void AssertQueries(RunLengthView<int> whole, int[] all, Random random)
    {
        Assert.True(all.SequenceEqual(whole));
        int start = random.Next(all.Length + 1);
        int[] model = all[start..random.Next(start, all.Length + 1)];
        RunLengthView<int> view = whole.Slice(start, model.Length);
        int value = random.Next(-4, 9);
        int from = random.Next(model.Length + 1);
        int[] copy = new int[model.Length - from];
        view.CopyTo(from, copy);
        Assert.True(RunLengthVectorTests.RunsOf(model, 0, model.Length).SequenceEqual(view.Runs));
        Assert.Equal(view.Runs.Count(), view.RunCount);
        Assert.True(model.AsSpan(from).SequenceEqual(copy));
        Assert.All(view.Runs.Where(_ => random.Next(100) == 0), run =>
            Assert.Equal((run, run.Value), (view.GetRunAt(run.End - 1), view[run.Start]))
        );
        Assert.Equal(
            (model.Count(item => item == value), Array.IndexOf(model, value, from), model.Sum()),
            ((int)view.CountOf(value), (int)view.IndexOf(value, from), view.Sum())
        );
        Assert.Equal(
            model.GroupBy(item => item).Select(same => KeyValuePair.Create(same.Key, same.LongCount())),
            view.ValueCounts().ToArray()
        );
        Assert.True(model.Length == 0 || (model.Min(), model.Max()) == (view.Min(), view.Max()));
        Assert.True(model.Select(item => item / 4).SequenceEqual(view.Map(item => item / 4)));
        Assert.True(model.Zip(all, (a, b) => a - b).SequenceEqual(view.Combine(whole.Slice(0, model.Length), (a, b) => a - b)));
        LearnedBitVector above = view.Matches(item => item > value);
        Assert.True(
            above.Length == model.Length
                && Enumerable
                    .Range(0, model.Length)
                    .Where(index => model[index] > value)
                    .SequenceEqual(above.Ones.Select(one => (int)one))
        );
        Assert.True(view.Runs.SequenceEqual(RunLengthVector<int>.Load(new MemoryStream(Patterns.Bytes(view.Save))).Runs));
    }

    [JsonSourceGenerationOptions(UseStringEnumConverter = true)]
    [JsonSerializable(typeof(RunLengthVector<DayOfWeek?>), TypeInfoPropertyName = "Days")]
    private sealed partial class Generated : JsonSerializerContext;
}
