using FsCheck;
using FsCheck.Fluent;
using Succinct.RunLength;
using Succinct.Tests.Nested;

namespace Succinct.Tests.RunLength;

public sealed partial class RunLengthListTests
{
    private enum Change
    {
        Set,
        Fill,
        Insert,
        Remove,
        AddRange,
        Scatter,
        Snapshot,
        Trim,
    }

    private static Arbitrary<RandomStep<Change>[]> Changes =>
        Steps.Of(16, [Change.AddRange, .. Enum.GetValues<Change>()], 0, 1, 2, 70, 900, 7000);

    [SeededProperty(40)]
    public Property Integers_at_their_edges_agree_with_a_list() =>
        AgreesWithList(choice =>
            (long[])[0, -1, 1, 65_535, 65_536, -65_536, long.MinValue, long.MaxValue, choice] is var all ? all[choice % 9] : 0
        );

    [SeededProperty(20)]
    public Property Bools_agree_with_a_list() => AgreesWithList(choice => choice % 2 == 0);

    [SeededProperty(20)]
    public Property Doubles_agree_with_a_list() =>
        AgreesWithList(choice =>
            (choice % 5) switch
            {
                0 => 0.0,
                1 => -0.0,
                2 => double.NaN,
                _ => choice / 100.0,
            }
        );

    [SeededProperty(20)]
    public Property Strings_agree_with_a_list() =>
        AgreesWithList(choice => choice % 7 == 0 ? null : $"\uD800{choice % (choice % 2 == 0 ? 3 : 100_000)}");

    [SeededProperty(12)]
    public Property Records_agree_with_a_list() =>
        AgreesWithList(choice => new Cell(choice % 3, choice % 5 == 0 ? null : $"{choice % 4}"));

    [SeededProperty(60)]
    public Property Lengths_past_32_bits_agree_with_a_list_of_runs() =>
        Prop.ForAll(Steps.Of(300, [Change.Fill, Change.Insert, Change.Insert, Change.Remove], 0, 1, 20, 33, 50, 62), steps =>
        {
            RunLengthList<int> list = [];
            List<(int Value, long Length)> runs = [];
            foreach ((Change change, int bits, int choice) in steps)
            {
                var random = new Random(choice);
                long start = random.NextInt64(Math.Max(1, list.Length));
                long size = Math.Min(
                    1 + random.NextInt64(1L << bits),
                    change == Change.Insert ? long.MaxValue - list.Length : list.Length - start
                );
                int first = Split(start);
                runs.RemoveRange(first, change == Change.Insert ? 0 : Split(start + size) - first);
                runs.Insert(first, (choice % 3, change == Change.Remove ? 0 : size));
                Apply(list, change, start, size, choice % 3);
            }

            RunLengthVector<int> expected = [];
            runs.ForEach(run => expected.Add(run.Value, run.Length));
            Assert.Equal(expected.Runs, list.Runs);
            Assert.All(expected.Runs, run => Assert.Equal((run, run.Value), (list.GetRunAt(run.Start), list[run.End - 1])));

            int Split(long position)
            {
                int index = 0;
                for (; position > 0; position -= runs[index++].Length)
                {
                    if (runs[index] is var (value, length) && length > position)
                    {
                        runs[index] = (value, position);
                        runs.Insert(index + 1, (value, length - position));
                    }
                }

                return index;
            }
        });

    [Fact]
    public void Wide_ranges_leave_a_deep_tree_sound()
    {
        var random = new Random(1);
        List<int> expected = [.. Enumerable.Range(0, 600_000).Select(i => i % 251)];
        var list = new RunLengthList<int>(expected);
        while (expected.Count > 0)
        {
            int start = random.Next(expected.Count);
            int length = Math.Min(expected.Count - start, 1 + random.Next(expected.Count / 2));
            list.RemoveRange(start, length);
            expected.RemoveRange(start, length);
            Assert.True(expected.SequenceEqual(list));
        }

        Assert.Equal(new RunLengthList<int>().SizeInBytes, list.SizeInBytes);
    }

    [Fact]
    public void A_change_ends_an_enumeration()
    {
        RunLengthList<int> list = [1, 2, 3];
        Action[] changes =
        [
            () => list[0] = 1,
            () => list.Add(4),
            () => list.RemoveAt(0),
            () => list.AddRange([5, 6]),
            list.Clear,
        ];
        foreach (Action change in changes)
        {
            RunLengthList<int>.Enumerator elements = list.GetEnumerator();
            using IEnumerator<Run<int>> runs = list.Runs.GetEnumerator();
            Assert.True(elements.MoveNext() && runs.MoveNext());
            change();
            Assert.Throws<InvalidOperationException>(() => elements.MoveNext());
            Assert.Throws<InvalidOperationException>(() => runs.MoveNext());
        }
    }

    [Fact]
    public void Bad_arguments_throw_and_leave_it_as_it_was()
    {
        RunLengthList<Cell> list = [new(1, null), new(2, null)];
        list.Add(new(3, null), long.MaxValue - 3);
        Run<Cell>[] before = [.. list.Runs];
        Assert.Throws<OverflowException>(() => list.Insert(1, new(0, null), 2));
        Assert.Throws<OverflowException>(() => list.AddRange(list));
        Assert.Throws<OverflowException>(() => list.Count);
        Assert.Throws<ArgumentNullException>(() => list[0] = null!);
        Assert.Throws<ArgumentException>(() => list[0] = new MarkedCell(2));
        Action[] outside =
        [
            () => list[-1] = list[0],
            () => list[list.Length] = list[0],
            () => list.Insert(0, list[0], -1),
            () => list.Fill(2, long.MaxValue, list[0]),
            () => list.RemoveRange(-1, 1),
            () => list.RemoveAt(list.Length),
        ];
        Assert.All(outside, action => Assert.Throws<ArgumentOutOfRangeException>(action));
        Assert.Equal(before, list.Runs);
    }

    [Fact]
    public void It_is_an_IList()
    {
        RunLengthList<string> own = ["a", "b", "b"];
        IList<string> list = own;
        list.Insert(1, "c");
        Assert.True(list.Remove("b") && !list.Remove("d") && list.Contains("c"));
        own.AddRange(own.Where(text => text != "c"));
        own[^1] = "e";
        list.RemoveAt(0);
        Assert.Equal((1, -1), (list.IndexOf("b"), list.IndexOf("d")));
        Assert.Equal(["c", "b", "a", "e"], list.ToArray());
    }

    [Fact]
    public void Its_snapshot_of_nested_records_is_queried_and_saved()
    {
        var samples = new NestedSamples(1, 2);
        List<EveryNested> rows = [.. Enumerable.Range(0, 300).Select(_ => samples.Next())];
        var list = new RunLengthList<EveryNested>(rows);
        list.Insert(7, rows[0], 2);
        rows.InsertRange(7, [rows[0], rows[0]]);
        Assert.Equal(
            rows.Count(row => row.From?.Port == 80),
            list.Query().Where(EveryNested.Fields.From.Field(Origin.Fields.Port).Is(80)).Count()
        );
        Assert.Equal(
            NestedSamples.Show(rows),
            NestedSamples.Show(RunLengthVector<EveryNested>.Load(new MemoryStream(Patterns.Bytes(list.Snapshot().Save))))
        );
        Assert.NotSame(list.ToArray()[7].Hops, list.ToArray()[8].Hops);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(16)]
    [InlineData(4096)]
    public void It_stays_near_the_size_of_a_vector(int meanLength)
    {
        Check(choice => choice);
        if (meanLength == 16)
        {
            Check(choice => $"shard {choice}");
        }

        void Check<T>(Func<int, T> valueOf)
        {
            var random = new Random(1);
            T[] values = [.. Enumerable.Range(0, 256).Select(valueOf)];
            RunLengthVector<T> vector = [];
            while (vector.RunCount < 1 << 20)
            {
                vector.Add(values[random.Next(256)], random.Geometric(meanLength));
            }

            var list = new RunLengthList<T>(vector);
            for (int write = 0; write < 200_000; write++)
            {
                list[random.NextInt64(list.Length)] = values[random.Next(256)];
            }

            vector = RunLengthVector.CreateRange(list);
            vector.TrimExcess();
            Assert.InRange(list.SizeInBytes, 0, 2 * vector.SizeInBytes);
            list.TrimExcess();
            Assert.InRange(list.SizeInBytes, 0, 1.3 * vector.SizeInBytes);
            Assert.Equal(Heap.BytesOf(list), list.SizeInBytes, tolerance: 64.0);
            list.Fill(0, list.Length, values[0]);
            Assert.InRange(list.SizeInBytes, 0, 2048);
        }
    }

    private static void Apply<T>(RunLengthList<T> list, Change change, long start, long size, T value)
    {
        if (change == Change.Fill)
        {
            list.Fill(start, size, value);
        }
        else if (change == Change.Insert)
        {
            list.Insert(start, value, size);
        }
        else
        {
            list.RemoveRange(start, size);
        }
    }

    private static Property AgreesWithList<T>(Func<int, T> valueOf) => Prop.ForAll(Changes, steps =>
        {
            RunLengthList<T> list = [];
            List<T> expected = [];
            List<(RunLengthView<T> View, T[] Elements)> snapshots = [];
            foreach ((Change change, int size, int choice) in steps)
            {
                var random = new Random(choice);
                int start = random.Next(expected.Count + 1);
                int length = change == Change.Insert ? size : Math.Min(size, expected.Count - start);
                switch (change)
                {
                    case Change.Set or Change.Scatter:
                        for (int left = change == Change.Set ? 1 : Math.Min(size, 900); left > 0 && expected.Count > 0; left--)
                        {
                            int index = random.Next(expected.Count);
                            list[index] = expected[index] = valueOf(random.Next());
                        }

                        break;
                    case Change.AddRange:
                        T[] more = [.. Enumerable.Range(0, size).Select(_ => valueOf(random.Next()))];
                        list.AddRange(more);
                        expected.AddRange(more);
                        break;
                    case Change.Snapshot:
                        snapshots.Add((list.Snapshot(), [.. expected]));
                        break;
                    case Change.Trim:
                        list.TrimExcess();
                        break;
                    default:
                        Apply(list, change, start, length, valueOf(choice));
                        expected.RemoveRange(start, change == Change.Insert ? 0 : length);
                        expected.InsertRange(start, Enumerable.Repeat(valueOf(choice), change == Change.Remove ? 0 : length));
                        break;
                }
            }

            Assert.True(
                expected.SequenceEqual(list) && Enumerable.Range(0, expected.Count).All(i => Equals(list[i], expected[i]))
            );
            snapshots.Add((list.Snapshot(), [.. expected]));
            foreach ((RunLengthView<T> view, T[] elements) in snapshots)
            {
                RunLengthVector<T> vector = RunLengthVector.Create<T>(elements);
                RunLengthVector<T> loaded = RunLengthVector<T>.Load(new MemoryStream(Patterns.Bytes(view.Save)));
                Assert.True(vector.Runs.SequenceEqual(view.Runs) && vector.Runs.SequenceEqual(loaded.Runs));
                Assert.Equal((vector.RunCount, vector.CountOf(valueOf(1))), (view.RunCount, view.CountOf(valueOf(1))));
            }
        });

    [RunLengthRecord]
    private partial record Cell(int Kind, string? Style);

    private sealed record MarkedCell(int Kind) : Cell(Kind, null);
}
