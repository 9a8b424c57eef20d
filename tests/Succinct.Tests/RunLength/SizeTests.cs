using Succinct.RunLength;

namespace Succinct.Tests.RunLength;

[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;

/// <summary>Sizes are deterministic, so they are held here.</summary>
[Collection<Alone>]
public sealed class SizeTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(2, 12.0)]
    [InlineData(16, 15.5)]
    [InlineData(256, 19.5)]
    [InlineData(4096, 24.5)]
    public void Geometric_runs_take_little_more_than_their_entropy(double mean, double mostBits)
    {
        var random = new Random(1);
        var vector = new RunLengthVector<int>();
        for (int value = 0; vector.RunCount < 1 << 19;)
        {
            vector.Add(value = (value + random.Next(1, 256)) % 256, random.Geometric(mean));
        }

        double bits = 8.0 * vector.SizeInBytes / vector.RunCount;
        output.WriteLine($"mean {mean}: {bits:F2} bits a run");
        Assert.InRange(bits, 8, mostBits);
        Assert.Equal(Heap.BytesOf(vector), vector.SizeInBytes);
    }

    [Theory]
    [InlineData(1, 3.0)]
    [InlineData(0, 0.25)]
    public void Ones_on_a_line_cost_only_their_jitter(int jitter, double mostBits)
    {
        var random = new Random(1);
        var vector = new LearnedBitVector();
        for (long j = 0; j < 1 << 20; j++)
        {
            vector.AppendOne((1000 * (j + 1)) + random.Next(-jitter, jitter + 1));
        }

        double bits = 8.0 * vector.SizeInBytes / vector.OneCount;
        output.WriteLine($"jitter {jitter}: {bits:F3} bits a one");
        Assert.InRange(bits, 0, mostBits);
        Assert.Equal(vector.OneCount, vector.GetUsage(SegmentEncoding.Line).OneCount);
    }

    [SeededProperty(60)]
    public void No_sequence_takes_much_more_than_a_packed_array(int seed)
    {
        var random = new Random(seed);
        int width = random.Pick(1, 1, 2, 7, 8, 15, 31, 32, 63, 64);
        int period = random.Pick(2, 100, 256, 257, 1000, 5000);
        IEnumerable<long> lengths = random.Next(3) switch
        {
            0 => Patterns.MixedGaps(random, 300_000, random.Pick(1, 2, 5)),
            1 => Enumerable.Range(0, 300_000).Select(run => run / period % 2 == 0 ? 1 : random.Geometric(1.1)),
            _ => Enumerable.Range(0, 300_000).Select(run => run % period == 0 ? 1L + random.Next(period) : 1),
        };
        var vector = new RunLengthVector<ulong>();
        foreach (long length in lengths)
        {
            vector.Add(((((ulong)random.NextInt64() << 1) >> (64 - width)) & ~1UL) | ((ulong)vector.RunCount & 1), length);
            if (vector.SizeInBytes > (vector.Length * (width + 1.25) / 8) + 16_000)
            {
                Assert.Fail($"{vector.Length} elements of {width} bits take {vector.SizeInBytes} bytes.");
            }
        }

        Assert.Equal(300_000, vector.RunCount);
    }

    [Fact]
    public void The_stated_size_is_what_the_heap_grows_by()
    {
        var random = new Random(1);
        long[] ones = Patterns.MixedOnes(random, 1 << 20, 1 << 20);
        Check(() => Fill(new LearnedBitVector(), bits => bits.AppendOnes(ones)), bits => bits.SizeInBytes);
        Check(
            () => Fill(new LearnedBitVector(new() { LinesOnly = true }), bits => bits.AppendOnes(ones)),
            bits => bits.SizeInBytes
        );
        Check(
            () => Fill(new RunLengthVector<decimal>(), runs => Array.ForEach(ones, one => runs.Add(one))),
            runs => runs.SizeInBytes
        );
        Check(() => Fill(new BatchedRunLengthVector<long>(500), runs => runs.AddRange(ones)), runs => runs.SizeInBytes);
        Check(
            () => Fill(new PackedIntVector(50), packed => Array.ForEach(ones, one => packed.Add((ulong)one))),
            packed => packed.SizeInBytes
        );
        Check(
            () => Enumerable.Range(0, 5000).Select(_ => new RunLengthVector<int>()).ToArray(),
            all => 24 + all.Sum(runs => runs.SizeInBytes + 8)
        );

        static T Fill<T>(T container, Action<T> fill)
        {
            fill(container);
            return container;
        }

        static void Check<T>(Func<T> build, Func<T, long> size)
        {
            T container = build();
            Assert.Equal(Heap.BytesOf(container), size(container));
        }
    }

    [SeededProperty(20)]
    public void The_stated_size_is_that_of_the_objects_held_to_the_byte(int seed)
    {
        var random = new Random(seed);
        var bits = new LearnedBitVector(Patterns.Options(random));
        var packed = new RunLengthVector<long>();
        var plain = new RunLengthVector<decimal>();
        foreach (long one in Patterns.MixedOnes(random, random.Pick(0, 3, 700, 20_000), 1000))
        {
            bits.AppendOne(one);
            packed.Add(one, 1 + (one % 3));
            plain.Add(one);
        }

        AssertExact();
        bits.TrimExcess();
        packed.TrimExcess();
        plain.TrimExcess();
        AssertExact();

        void AssertExact() =>
            Assert.Equal(
                (Heap.BytesOf(bits), Heap.BytesOf(packed), Heap.BytesOf(plain)),
                (bits.SizeInBytes, packed.SizeInBytes, plain.SizeInBytes)
            );
    }

    [Fact]
    public void An_empty_vector_is_small()
    {
        output.WriteLine($"empty: {new RunLengthVector<int>().SizeInBytes} bytes");
        Assert.InRange(new RunLengthVector<int>().SizeInBytes, 1, 511);
        Assert.InRange(new RunLengthVector<string>().SizeInBytes, 1, 511);
        Assert.InRange(new LearnedBitVector().SizeInBytes, 1, 511);
    }

    [Theory]
    [InlineData(2, false, SegmentEncoding.Bitmap)]
    [InlineData(500, false, SegmentEncoding.EliasFano)]
    [InlineData(2, true, SegmentEncoding.Line)]
    [InlineData(500, true, SegmentEncoding.Line)]
    public void Noise_takes_the_encoding_that_suits_its_density(double meanGap, bool linesOnly, SegmentEncoding expected)
    {
        var random = new Random(1);
        var vector = new RunLengthVector<bool>(null, new() { LinesOnly = linesOnly });
        while (vector.RunCount < 1 << 16)
        {
            vector.Add(vector.RunCount % 2 == 0, random.Geometric(meanGap));
        }

        EncodingUsage usage = vector.GetUsage(expected);
        Assert.Equal(vector.RunCount, usage.OneCount);
        Assert.InRange(usage.SegmentCount, 1, 256);
        Assert.InRange(usage.SizeInBytes, vector.SizeInBytes / 2, vector.SizeInBytes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_long_gap_does_not_inflate_its_neighbours(bool linesOnly)
    {
        Assert.InRange(SizeWithGap(1L << 40) - SizeWithGap(0), -500, 500);

        long SizeWithGap(long gap)
        {
            var random = new Random(1);
            var vector = new LearnedBitVector(new() { LinesOnly = linesOnly });
            vector.AppendOnes([.. Enumerable.Range(1, 20_000).Select(j => (100L * j) + random.Next(4) + (j > 10_100 ? gap : 0))]);
            vector.TrimExcess();
            return vector.SizeInBytes;
        }
    }

    [Fact]
    public void TrimExcess_frees_spare_capacity()
    {
        var random = new Random(1);
        RunLengthVector<int> vector = [.. Enumerable.Range(0, 200).Select(_ => random.Next(256))];
        long before = vector.SizeInBytes;
        vector.TrimExcess();
        Assert.InRange(vector.SizeInBytes, 1, before / 2);
    }

    [Fact]
    public void TrimExcess_frees_the_heads_spare_capacity_too()
    {
        RunLengthVector<long> packed = [.. Enumerable.Range(0, 300).Select(index => long.MaxValue - index)];
        RunLengthVector<decimal> plain = [.. Enumerable.Range(0, 300).Select(index => (decimal)index)];
        packed.TrimExcess();
        plain.TrimExcess();
        Assert.InRange(packed.SizeInBytes, 0, 1000);
        Assert.InRange(plain.SizeInBytes, 0, 1000);
    }

    [Fact]
    public void Wide_heads_keep_at_most_a_page_spare()
    {
        var random = new Random(1);
        RunLengthVector<Int128> vector = [.. Enumerable.Range(0, 5000).Select(_ => new Int128(Noise(), Noise()))];
        ulong Noise() => (ulong)random.NextInt64(long.MinValue, long.MaxValue);
        Assert.InRange(vector.SizeInBytes - (5000 * 16), 0, 12_000);
        vector.TrimExcess();
        Assert.InRange(vector.SizeInBytes - (5000 * 16), 0, 1000);
    }

    [Fact]
    public void Small_negative_numbers_are_as_narrow_in_a_short_as_in_a_long()
    {
        RunLengthVector<short> shorts = [.. Enumerable.Range(0, 9000).Select(index => (short)((index % 4) - 2))];
        RunLengthVector<long> longs = [.. shorts.Select(value => (long)value)];
        Assert.Equal(longs.SizeInBytes, shorts.SizeInBytes);
        Assert.InRange(longs.SizeInBytes, 1, 6000);
    }

    [Fact]
    public void A_signed_page_widens_only_as_far_as_its_values_need()
    {
        RunLengthVector<int> vector = [.. Enumerable.Range(0, 8192).Select(index => (index / 64) ^ -(index % 2))];
        vector.TrimExcess();
        Assert.InRange(vector.SizeInBytes - 8192, 0, 1000);
    }

    [Fact]
    public void Reads_allocate_nothing()
    {
        var vector = new RunLengthVector<int>();
        var bits = new LearnedBitVector();
        foreach (long gap in Patterns.MixedGaps(new Random(1), 20_000, 100))
        {
            vector.Add((int)(vector.RunCount % 5), gap);
            bits.AppendOne(vector.Length);
        }

        long expected = ReadEveryWay();
        long before = GC.GetAllocatedBytesForCurrentThread();
        long sum = ReadEveryWay();
        Assert.Equal((expected, before), (sum, GC.GetAllocatedBytesForCurrentThread()));

        long ReadEveryWay()
        {
            Span<int> values = stackalloc int[2];
            RunLengthVector<int>.Cursor cursor = vector.CreateCursor();
            long total = 0;
            foreach (long one in bits.Ones)
            {
                vector.Gather([one - 1, one / 2], values);
                vector.CopyTo(one / 2, values);
                total +=
                    vector[one - 1]
                    + cursor[one - 1]
                    + vector.GetRunAt(one - 1).End
                    + bits.Select(bits.Rank(one))
                    + bits.SelectZero(0);
            }

            foreach (int value in vector)
            {
                total += value;
            }

            return total;
        }
    }
}
