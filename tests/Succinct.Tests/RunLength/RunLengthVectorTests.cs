using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class RunLengthVectorTests
{
    [SeededProperty(60)]
    public void Behaves_as_a_list_under_interleaved_appends_and_reads(int seed)
    {
        var random = new Random(seed);
        var vector = new RunLengthVector<int>(null, Patterns.Options(random));
        RunLengthVector<int>.Cursor cursor = vector.CreateCursor();
        List<int> model = [];
        (int least, int most) = random.Pick((0, 2), (0, 256), (-5, 5), (int.MinValue, int.MaxValue));
        int near = 0;
        foreach (long length in Patterns.MixedGaps(random, random.Pick(300, 10_000), 60))
        {
            int value = random.Next(5000) == 0 ? random.Next() : random.Next(least, most);
            model.AddRange(Enumerable.Repeat(value, (int)length));
            vector.Add(value);
            vector.Add(value, length - 1);
            if (random.Next(2000) == 0)
            {
                vector.TrimExcess();
            }

            int index = random.Next(model.Count);
            near = random.Next(50) == 0 ? model.Count - 1 : Math.Clamp(near + random.Next(-90, 100), 0, model.Count - 1);
            Assert.Equal(
                (model.Count, model[index], value, model[near]),
                (vector.Count, vector[index], vector[vector.Length - 1], cursor[near])
            );
        }

        Assert.True(model.SequenceEqual(vector));
        Assert.Equal(RunsOf(model, 0, model.Count), vector.Runs);
        Assert.Equal(RunsOf(model, 0, model.Count).Count, vector.RunCount);
    }

    [SeededProperty]
    public void Reads_ranges_and_runs_as_a_list_does(int seed)
    {
        var random = new Random(seed);
        int[] model =
        [
            .. Patterns
                .MixedGaps(random, random.Pick(1, 40, 1500), 30)
                .SelectMany(length => Enumerable.Repeat(random.Next(4), (int)length)),
        ];
        RunLengthVector<int> vector = [.. model];
        int start = random.Next(model.Length + 1);
        int[] copy = new int[random.Pick(0, model.Length - start, random.Next(model.Length - start + 1))];
        vector.CopyTo(start, copy);
        Assert.Equal(model[start..(start + copy.Length)], copy);
        Assert.Equal(RunsOf(model, start, start + copy.Length), vector.GetRuns(start, copy.Length));
        Assert.All(RunsOf(model, 0, model.Length), run =>
            Assert.Equal(run, vector.GetRunAt(random.NextInt64(run.Start, run.End)))
        );

        long[] indices = [.. Enumerable.Range(0, random.Next(300)).Select(_ => (long)random.Next(model.Length))];
        int[] gathered = new int[indices.Length];
        vector.Gather(indices, gathered);
        Assert.Equal(indices.Select(index => model[index]), gathered);

        int[] whole = new int[model.Length + 1];
        vector.CopyTo(whole);
        Assert.Equal([.. model, 0], whole);
    }

    [SeededProperty(20)]
    public void Keeps_elements_of_every_type_exactly(int seed)
    {
        var random = new Random(seed);
        Check(false, true);
        Check<byte>(0, 1, 127, 128, 255);
        Check<sbyte>(0, -1, sbyte.MinValue, sbyte.MaxValue);
        Check('a', '\0', '\uFFFF');
        Check(0u, 5u, uint.MaxValue, 1u << 31);
        Check(0, -1, 1L << 40, long.MinValue, long.MaxValue);
        Check(0UL, ulong.MaxValue, 1UL << 63);
        Check(DayOfWeek.Sunday, DayOfWeek.Friday, (DayOfWeek)(-3));
        Check(1.5f, float.NaN, float.NegativeInfinity);
        Check(Guid.Empty, new Guid(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11));
        Check(((byte)1, (byte)2, (byte)3), default);
        Check<int?>(null, 0, 1);
        Check(null, "", "a", "\uD800");
        Check((1, "a"), (1, "b"));
        Check(new object(), new object(), null);

        void Check<T>(params T[] values)
        {
            T[] model =
            [
                .. Patterns.MixedGaps(random, 400, 20).SelectMany(length => Enumerable.Repeat(random.Pick(values), (int)length)),
            ];
            var vector = new RunLengthVector<T>();
            for (int start = 0, count; start < model.Length; start += count)
            {
                count = Math.Min(model.Length - start, random.Pick(0, 1, 32, 33, 65, 500));
                vector.AddRange(model.AsSpan(start, count));
            }

            Assert.True(model.SequenceEqual(vector), typeof(T).Name);
            Assert.True(RunsOf(model, 0, model.Length).SequenceEqual(vector.Runs), typeof(T).Name);
        }
    }

    [Fact]
    public void Values_that_are_equal_but_not_the_same_stay_apart()
    {
        RunLengthVector<double> zeros = [0.0, -0.0, double.NaN, double.NaN];
        RunLengthVector<decimal> ones = [1.0m, 1.00m];
        Assert.Equal((3, 2), (zeros.RunCount, ones.RunCount));
        Assert.True(double.IsNegative(zeros[1]) && !double.IsNegative(zeros[0]));
        Assert.Equal(2, ones[1].Scale);
    }

    [Fact]
    public void Heads_of_every_width_and_sign_read_back()
    {
        for (int width = 1; width <= 64; width++)
        {
            long[] values = [.. Enumerable.Range(0, 70).Select(index => (long.MaxValue >> (64 - width)) - index)];
            Assert.Equal(values, RunLengthVector.Create<long>(values));
        }
    }

    [Fact]
    public void Nothing_that_a_comparer_keeps_apart_is_joined()
    {
        var vector = new RunLengthVector<int>(EqualityComparer<int>.Create((_, _) => false)) { 1, 1 };
        Assert.Equal(2, vector.RunCount);
    }

    [Fact]
    public void A_range_that_does_not_fit_adds_nothing()
    {
        var vector = new RunLengthVector<int> { { 1, long.MaxValue - 50 } };
        Assert.Throws<OverflowException>(() => vector.AddRange([.. Enumerable.Range(0, 100)]));
        Assert.Equal((long.MaxValue - 50, 1), (vector.Length, vector.RunCount));
    }

    [Fact]
    public void Equal_strings_share_a_run()
    {
        RunLengthVector<string> vector = ["aa", new string('a', 2)];
        Assert.Equal(1, vector.RunCount);
    }

    [Fact]
    public void A_comparer_joins_what_it_calls_equal_to_the_head()
    {
        var words = new RunLengthVector<string>(StringComparer.OrdinalIgnoreCase) { "on", "ON", "off" };
        Assert.Equal(["on", "on", "off"], words);
        var tens = new RunLengthVector<int>(EqualityComparer<int>.Create((a, b) => a / 10 == b / 10));
        tens.AddRange([.. Enumerable.Range(0, 100)]);
        Assert.Equal(Enumerable.Range(0, 100).Select(i => i / 10 * 10), tens);
    }

    [Theory]
    [InlineData(5_000_000_000)]
    [InlineData(1L << 62)]
    public void Holds_runs_of_any_length(long length)
    {
        var vector = new RunLengthVector<int> { 7, { 7, length }, { 9, 0 } };
        Assert.Equal(1, vector.RunCount);
        vector.AddRange([.. Enumerable.Range(0, 1000)]);
        Assert.Equal((7, 0, 999), (vector[length], vector[length + 1], vector[length + 1000]));
        Assert.Equal(new Run<int>(0, length + 1, 7), vector.GetRunAt(length));
        Assert.Contains("Length", Assert.Throws<OverflowException>(() => vector.Count).Message);
    }

    [Fact]
    public void Count_reaches_the_largest_int() =>
        Assert.Equal(int.MaxValue, new RunLengthVector<int> { { 1, int.MaxValue } }.Count);

    [Theory]
    [InlineData(1)]
    [InlineData(511)]
    [InlineData(512)]
    [InlineData(8191)]
    [InlineData(8192)]
    [InlineData(30_000)]
    public void TrimExcess_keeps_every_head_and_allows_more(int count)
    {
        Check(index => long.MaxValue - index);
        Check(index => (decimal)index);

        void Check<T>(Func<int, T> valueAt)
        {
            T[] values = [.. Enumerable.Range(0, count + 600).Select(valueAt)];
            RunLengthVector<T> vector = RunLengthVector.Create<T>(values.AsSpan(0, count));
            vector.TrimExcess();
            Assert.True(values.Take(count).SequenceEqual(vector));
            vector.AddRange(values.AsSpan(count));
            Assert.True(values.SequenceEqual(vector));
        }
    }

    [Fact]
    public void A_full_vector_refuses_more()
    {
        var vector = new RunLengthVector<int> { { 1, long.MaxValue } };
        Assert.Throws<OverflowException>(() => vector.Add(1));
        Assert.Throws<OverflowException>(() => vector.AddRange(new int[100]));
        Assert.Equal((long.MaxValue, 1), (vector.Length, vector.RunCount));
    }

    [Fact]
    public void Refuses_reads_out_of_range()
    {
        RunLengthVector<int> vector = [1, 1, 2];
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[3]);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[-1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.GetRunAt(3));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.GetRuns(2, 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.GetRuns(4, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.CreateCursor()[3]);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Gather([0, 3], new int[2]));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Add(1, -1));
        Assert.Throws<ArgumentException>(() => vector.Gather([0, 1], new int[1]));
        Assert.Throws<ArgumentException>(() => vector.CopyTo(new int[2]));
    }

    [Fact]
    public void Clear_starts_afresh_and_voids_readers()
    {
        RunLengthVector<int> vector = [1, 2, 3];
        RunLengthVector<int>.Cursor cursor = vector.CreateCursor();
        RunLengthVector<int>.RunEnumerable runs = vector.Runs;
        RunLengthVector<int>.Enumerator elements = vector.GetEnumerator();
        vector.Clear();
        Assert.Empty(vector);
        Assert.Empty(vector.Runs);
        Assert.Equal(new RunLengthVector<int>().SizeInBytes, vector.SizeInBytes);
        vector.Add(0);
        Assert.Equal([new Run<int>(0, 1, 0)], vector.Runs);
        Assert.Throws<InvalidOperationException>(() => cursor[0]);
        Assert.Throws<InvalidOperationException>(() => runs.GetEnumerator());
        Assert.Throws<InvalidOperationException>(() => elements.MoveNext());
    }

    [Fact]
    public void The_debugger_shows_only_the_first_runs()
    {
        RunLengthVector<int> vector = [.. Enumerable.Range(0, 5000)];
        Assert.Equal(vector.Runs.Take(1000), new Succinct.RunLength.Internals.RunsDebugView<int>(vector).Runs);
    }

    internal static List<Run<T>> RunsOf<T>(IReadOnlyList<T> model, int start, int end)
    {
        List<Run<T>> runs = [];
        for (int first = start, next = start; first < end; first = next)
        {
            while (next < end && EqualityComparer<T>.Default.Equals(model[next], model[first]))
            {
                next++;
            }

            runs.Add(new Run<T>(first, next - first, model[first]));
        }

        return runs;
    }
}
