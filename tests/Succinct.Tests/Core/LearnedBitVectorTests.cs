namespace Succinct.Tests.Core;

public sealed class LearnedBitVectorTests
{
    [SeededProperty(60)]
    public void Behaves_as_a_list_of_bools_under_interleaved_appends_and_queries(int seed)
    {
        var random = new Random(seed);
        var vector = new LearnedBitVector(Patterns.Options(random));
        List<bool> model = [];
        List<int> ones = [],
            zeros = [];
        foreach (long gap in Patterns.MixedGaps(random, 6000, 200))
        {
            Append(false, (int)gap - 1);
            Append(true, random.Next(3000) == 0 ? 5000 : 1);
            if (random.Next(1500) == 0)
            {
                vector.TrimExcess();
            }

            int position = random.Next(2) == 0 ? random.Next(model.Count) : Math.Max(0, model.Count - 1 - random.Next(300));
            int rank = ones.BinarySearch(position) is int found && found >= 0 ? found : ~found;
            Assert.Equal(
                (model.Count, ones.Count, zeros.Count),
                ((int)vector.Length, (int)vector.OneCount, (int)vector.ZeroCount)
            );
            Assert.Equal(model[position], vector[position]);
            Assert.Equal((rank, position - rank), ((int)vector.Rank(position), (int)vector.RankZero(position)));
            Assert.Equal(position, model[position] ? vector.Select(rank) : vector.SelectZero(position - rank));
            Assert.Equal(
                model[position] ? position
                    : rank > 0 ? ones[rank - 1]
                    : -1,
                vector.Predecessor(position)
            );
            Assert.Equal(ones[rank], vector.Successor(position));
        }

        void Append(bool bit, int count)
        {
            (bit ? ones : zeros).AddRange(Enumerable.Range(model.Count, count));
            model.AddRange(Enumerable.Repeat(bit, count));
            if (count == 1)
            {
                vector.Append(bit);
            }
            else
            {
                vector.Append(bit, count);
            }
        }
    }

    [SeededProperty(150)]
    public void Finds_every_one_at_any_scale_and_offset(int seed)
    {
        var random = new Random(seed);
        long start = random.Pick(0, 5, (1L << 32) - 1000, (1L << 62) - 1000);
        long[] ones = Patterns.MixedOnes(
            random,
            random.Pick(1, 300, 20_000),
            random.Pick(4, 1L << 12, 1L << 30, 1L << 45),
            start
        );
        var vector = new LearnedBitVector(Patterns.Options(random));
        vector.AppendOnes(ones);
        vector.Append(false, random.Next(3));
        AssertHolds(ones, vector);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(1000, 1)]
    [InlineData(100_000, 50)]
    [InlineData(1L << 49, 3)]
    public void Holds_periodic_bursts(long period, int burst)
    {
        long[] ones = [.. Enumerable.Range(0, 12_000).Select(j => (j / burst * period) + (j % burst))];
        var vector = new LearnedBitVector();
        Array.ForEach(ones, vector.AppendOne);
        AssertHolds(ones, vector);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(50)]
    public void Holds_a_line_whose_slope_is_barely_above_one(int period)
    {
        long[] ones = [.. Enumerable.Range(0, 5000).Select(j => (long)j + (j / period))];
        var vector = new LearnedBitVector(new() { LinesOnly = true });
        vector.AppendOnes(ones);
        AssertHolds(ones, vector);
    }

    [SeededProperty]
    public void Appends_words_as_their_bits(int seed)
    {
        var random = new Random(seed);
        ulong[] words = [.. Enumerable.Range(0, random.Next(20)).Select(_ => (ulong)random.NextInt64() * 3)];
        int count = random.Pick(64 * words.Length, random.Next((64 * words.Length) + 1));
        var vector = new LearnedBitVector();
        vector.Append(false, 3);
        vector.AppendBits(words, count);
        Assert.Equal(3 + count, vector.Length);
        Assert.Equal(
            Enumerable.Range(0, count).Where(bit => ((words[bit / 64] >> bit) & 1) == 1).Select(bit => bit + 3L),
            vector.Ones
        );
    }

    [Fact]
    public void Bits_past_the_count_are_left_out()
    {
        var vector = new LearnedBitVector();
        vector.AppendBits([ulong.MaxValue, ulong.MaxValue], 70);
        Assert.Equal((70, 70), (vector.Length, vector.OneCount));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Holds_a_constant_bit_of_any_length_in_constant_space(bool bit)
    {
        const long Length = (1L << 62) + 5;
        var vector = new LearnedBitVector();
        vector.Append(bit, Length - 10_000);
        vector.Append(bit, 10_000);
        Assert.Equal((Length, bit ? Length : 0), (vector.Length, vector.Rank(Length)));
        Assert.Equal(bit, vector[Length - 1]);
        Assert.Equal(Length - 1, bit ? vector.Select(Length - 1) : vector.SelectZero(Length - 1));
        Assert.Equal((bit ? 7 : -1, bit ? 7 : -1), ((int)vector.Predecessor(7), (int)vector.Successor(7)));
        Assert.InRange(vector.SizeInBytes, 1, 512);
        Assert.Equal(bit ? 1 : 0, vector.GetUsage(SegmentEncoding.Line).SegmentCount);
    }

    [Fact]
    public void An_empty_vector_has_only_a_rank_of_zero()
    {
        var vector = new LearnedBitVector();
        vector.TrimExcess();
        Assert.Equal((0, -1), (vector.Rank(0), vector.Successor(0)));
        Assert.Empty(vector.Ones);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector[0]);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Rank(1));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Rank(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Select(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.SelectZero(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Predecessor(0));
    }

    [Fact]
    public void A_refused_append_changes_nothing()
    {
        var vector = new LearnedBitVector();
        vector.AppendOne(9);
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.AppendOne(9));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.Append(true, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => vector.AppendBits([1], 65));
        Assert.Throws<ArgumentException>(() => vector.AppendOnes([10, 12, 12]));
        Assert.Throws<OverflowException>(() => vector.Append(false, long.MaxValue));
        Assert.Throws<OverflowException>(() => vector.AppendOne(long.MaxValue));
        Assert.Throws<OverflowException>(() => vector.AppendOnes([11, long.MaxValue]));
        Assert.Equal((10, 1), (vector.Length, vector.OneCount));

        vector.AppendOne(long.MaxValue - 1);
        Assert.Throws<OverflowException>(() => vector.Append(false));
        Assert.Throws<OverflowException>(() => vector.AppendBits([0], 1));
        Assert.Equal(2, vector.Rank(long.MaxValue));
    }

    [Fact]
    public void A_refusal_names_the_cause()
    {
        var vector = new LearnedBitVector();
        vector.AppendOne(9);
        Assert.Contains("less than 10", Assert.Throws<ArgumentOutOfRangeException>("position", () => vector[10]).Message);
        Assert.Contains("at most 10", Assert.Throws<ArgumentOutOfRangeException>("position", () => vector.Rank(11)).Message);
        Assert.Contains("Element 1 is 12", Assert.Throws<ArgumentException>(() => vector.AppendOnes([12, 12])).Message);
        Assert.Throws<ArgumentNullException>("options", () => new LearnedBitVector(null!));
        Assert.Throws<ArgumentNullException>("stream", () => vector.Save(null!));
        Assert.Throws<ArgumentNullException>("stream", () => LearnedBitVector.Load(null!));
    }

    [Theory]
    [InlineData(0)]
    [InlineData((1 << 20) + 1)]
    public void Refuses_a_buffer_size_out_of_range(int size) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new LearnedBitVectorOptions { BufferSize = size });

    [Fact]
    public void Clear_starts_afresh_and_voids_enumerators()
    {
        var vector = new LearnedBitVector();
        vector.AppendOnes(Patterns.MixedOnes(new Random(1), 2000, 100));
        LearnedBitVector.OneEnumerator enumerator = vector.Ones.GetEnumerator();
        vector.Clear();
        Assert.Equal(new LearnedBitVector().SizeInBytes, vector.SizeInBytes);
        Assert.Throws<InvalidOperationException>(() => enumerator.MoveNext());
        long[] ones = Patterns.MixedOnes(new Random(2), 2000, 100);
        vector.AppendOnes(ones);
        AssertHolds(ones, vector);
    }

    internal static void AssertHolds(long[] ones, LearnedBitVector vector)
    {
        Assert.True(ones.SequenceEqual(vector.Ones));
        Assert.Equal(ones.Length, vector.Rank(vector.Length));
        for (int j = 0; j < ones.Length; j++)
        {
            long before = j > 0 ? ones[j - 1] : -1;
            long between = ones[j] - ((ones[j] - before) / 2);
            bool agrees =
                vector.Select(j) == ones[j]
                && vector.Rank(ones[j]) == j
                && vector.Rank(ones[j] + 1) == j + 1
                && vector.Rank(between) == j
                && (between == ones[j] || vector.SelectZero(between - j) == between);
            if (!agrees)
            {
                Assert.Fail($"One {j}, at {ones[j]}, is misread.");
            }
        }
    }
}
