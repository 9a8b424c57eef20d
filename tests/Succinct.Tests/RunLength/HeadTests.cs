using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

public sealed class HeadTests(ITestOutputHelper output)
{
    [SeededProperty(12)]
    public void Every_form_of_heads_reads_as_a_list_does(int seed)
    {
        var random = new Random(seed);
        Check(value => value);
        Check(value => (int)value);
        Check(value => (short)value);
        Check(value => (decimal)value);
        Check(value => value % 97 == 0 ? null : $"v{value}");

        void Check<T>(Func<long, T> convert)
        {
            List<T> model = [];
            var vector = new RunLengthVector<T>();
            List<(RunLengthView<T> View, int Start)> snapshots = [];
            int removed = 0;
            foreach (long value in Patterns.MixedValues(random, 50_000))
            {
                model.Add(convert(value));
                vector.Add(model[^1]);
                switch (random.Next(20_000))
                {
                    case 0:
                        vector.TrimExcess();
                        break;
                    case 1:
                        vector = RunLengthVector<T>.Load(new MemoryStream(Patterns.Bytes(vector.Save)));
                        break;
                    case 2:
                        int count = random.Next(vector.Count);
                        vector.RemoveFirst(count);
                        removed += count;
                        break;
                    case < 6:
                        snapshots.Add((vector.Snapshot(), removed));
                        break;
                }
            }

            Assert.True(model.Skip(removed).SequenceEqual(vector));
            Assert.All(snapshots, snapshot =>
                Assert.True(model.GetRange(snapshot.Start, snapshot.View.Count).SequenceEqual(snapshot.View))
            );
            // A string that recurs in several pages counts in each.
            long heap = Heap.BytesOf(vector);
            bool isText = typeof(T) == typeof(string);
            Assert.InRange(vector.SizeInBytes, isText ? heap - 64 : heap, isText ? 2 * heap : heap);
        }
    }

    [Theory]
    [InlineData(250, 16, 7)]
    [InlineData(-1_000_000_007, 16, 7)]
    [InlineData(864_000_000_000, 1, 2)]
    public void Steady_timestamps_take_little_more_than_their_jitter(long step, int jitter, double mostBits)
    {
        var random = new Random(1);
        RunLengthVector<long> times =
        [
            .. Enumerable.Range(0, 1_000_000).Select(index => 1_700_000_000_000 + (step * index) + random.Next(jitter)),
        ];
        output.WriteLine($"{8.0 * times.SizeInBytes / times.Length:F2} bits each");
        Assert.InRange(8.0 * times.SizeInBytes / times.Length, 0, mostBits);
    }

    [Fact]
    public void Few_wide_values_take_a_code_each()
    {
        var random = new Random(1);
        Check(code => code * 0.1);
        Check(code => code * 0.1m);
        Check(code => $"name {code}");
        Check(code => new DateTimeOffset(2000 + code, 1, 1, 0, 0, 0, TimeSpan.Zero));

        void Check<T>(Func<int, T> valueOf)
        {
            RunLengthVector<T> vector = [.. Enumerable.Range(0, 400_000).Select(_ => valueOf(random.Next(200)))];
            Assert.InRange(8.0 * vector.SizeInBytes / vector.RunCount, 8, 13);
        }
    }

    [Fact]
    public void Strings_that_all_differ_take_less_than_their_UTF8()
    {
        RunLengthVector<string> names = [.. Enumerable.Range(0, 100_000).Select(index => $"{index}")];
        names.TrimExcess();
        Assert.InRange(names.SizeInBytes, 0, names.Sum(name => name.Length));
    }
}
