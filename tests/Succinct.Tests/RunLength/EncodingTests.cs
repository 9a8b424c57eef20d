using System.Runtime.CompilerServices;
using Succinct.RunLength;
using Succinct.RunLength.Internals;
using Succinct.RunLength.Internals.Encodings;

namespace Succinct.Tests.RunLength;

public sealed class EncodingTests
{
    [Theory]
    [InlineData(0, "Packed")]
    [InlineData(1, "Block")]
    [InlineData(2, "Repeat")]
    [InlineData(3, "CommonFactor")]
    [InlineData(6, "Patched")]
    [InlineData(7, "DoubleDigits")]
    [InlineData(8, "SingleDigits")]
    [InlineData(9, "Halves")]
    [InlineData(10, "Repeat")]
    public void Each_kind_of_data_finds_its_encoding(int kind, string name) =>
        Assert.Contains(name, PageEncoder.Encode(Columns.OfKind(kind, new Random(2), 8192), 0).GetType().ToString());

    [Fact]
    public void A_few_wide_values_get_a_dictionary()
    {
        var random = new Random(1);
        long[] few = [.. Enumerable.Range(0, 16).Select(_ => random.NextInt64(1L << 30))];
        Assert.IsType<DictionaryEncoding>(PageEncoder.Encode(random.GetItems(few, 8192), 0));
    }

    [SeededProperty(600)]
    public void A_page_gives_back_each_value_and_each_stretch(int seed)
    {
        var random = new Random(seed);
        long[] values = [.. Columns.Changing(random).Take(random.Pick(8192, 8192, random.Next(1, 8192)))];
        PageEncoding page = PageEncoder.Encode([.. values], 0);
        Assert.True(values.Select((_, index) => page.Get(index)).SequenceEqual(values));
        for (int start = 0, count; start < values.Length; start += count)
        {
            long[] stretch = new long[count = random.Next(1, 1 + Math.Min(values.Length - start, PageEncoding.MaxBatch))];
            page.Decode(start, stretch);
            Assert.True(values.AsSpan(start, count).SequenceEqual(stretch));
        }
    }

    [SeededProperty(25)]
    public void Every_bit_comes_back_from_a_vector_its_snapshots_and_its_file(int seed)
    {
        var random = new Random(seed);
        Check(random, (a, _) => a);
        Check(random, (a, _) => (short)a);
        Check(random, (a, _) => BitConverter.Int64BitsToDouble(a));
        Check(random, (a, _) => BitConverter.Int32BitsToSingle((int)a));
        Check(random, (a, b) => b % 5 == 0 ? null : (double?)BitConverter.Int64BitsToDouble(a));
        Check(random, (a, b) => new decimal((int)a, (int)(a >> 32), b % 9 == 0 ? (int)b : 0, b % 4 == 0, (byte)((ulong)b % 29)));
        Check(random, (a, b) => (a, (byte)b, (int)b));
        Check(random, (a, b) => Unsafe.BitCast<Int128, Guid>(new Int128((ulong)a, (ulong)b)));
        Check(random, (a, _) => a % 7 == 0 ? null : $"{a}");
    }

    private static void Check<T>(Random random, Func<long, long, T> create)
    {
        (long[] firsts, long[] seconds) = (Columns.Changing(random), Columns.Changing(random));
        (RunLengthVector<T> vector, List<T> list) = ([], []);
        List<(RunLengthView<T> View, T[] Values)> snapshots = [];
        for (int i = 0; i < firsts.Length; i++)
        {
            list.Add(create(firsts[i], seconds[i % seconds.Length]));
            vector.Add(list[^1]);
            switch (random.Next(8000))
            {
                case < 2:
                    snapshots.Add((vector.Snapshot(), [.. list]));
                    break;
                case 2:
                    vector.TrimExcess();
                    break;
                case 3:
                    int count = random.Next(list.Count);
                    vector.RemoveFirst(count);
                    list.RemoveRange(0, count);
                    break;
            }
        }

        AssertSame([.. list], vector);
        AssertSame([.. list], RunLengthVector<T>.Load(new MemoryStream(Patterns.Bytes(vector.Save))));
        snapshots.ForEach(snapshot => AssertSame(snapshot.Values, snapshot.View));
    }

    private static void AssertSame<T>(T[] expected, IReadOnlyList<T> actual)
    {
        Assert.Equal(expected.Length, actual.Count);
        Assert.True(actual.Zip(expected, Element<T>.AreIdentical).All(same => same), $"{typeof(T)}");
        Assert.True(actual.ToArray().Zip(expected, Element<T>.AreIdentical).All(same => same), $"{typeof(T)}");
        Assert.True(
            expected.Select((value, index) => Element<T>.AreIdentical(value, actual[index])).All(same => same),
            $"{typeof(T)}"
        );
    }
}
