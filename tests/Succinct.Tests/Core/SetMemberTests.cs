using System.Text.Json;
using FsCheck;
using FsCheck.Fluent;
using Succinct.Internals.Segments;

namespace Succinct.Tests.Core;

/// <summary>The bit vector as a set of numbers.</summary>
public sealed class SetMemberTests
{
    /// <summary>Each leads to one encoding, or leaves the ones in the buffer.</summary>
    private enum Pattern
    {
        Dense,
        Noise,
        Sparse,
        Line,
        Even,
        Runs,
        Solid,
        Scattered,
    }

    [SeededProperty(12)]
    public Property Members_agree_with_sorted_sets_for_all_pairs_of_encodings() =>
        Prop.ForAll(Steps.Of(3, Enum.GetValues<Pattern>(), 0, 5, 300, 2500), steps =>
        {
            SortedSet<long>[] sets =
            [
                Of(steps, origin: 0),
                .. Enum.GetValues<Pattern>()
                    .Select(kind => Of([steps[0] with { Kind = kind, Size = 1500 }], origin: (int)kind * 37)),
            ];
            LearnedBitVector[] vectors =
            [
                .. sets.Select((set, number) => Build(set, isTrimmed: (number + steps.Length) % 3 > 0)),
            ];
            for (int i = 0; i < sets.Length; i++)
            {
                for (int j = 0; j < sets.Length; j++)
                {
                    long[] shared = [.. sets[i].Where(sets[j].Contains)];
                    Assert.Equal(
                        (shared.Length, shared.Length > 0, sets[i].SetEquals(sets[j])),
                        (vectors[i].AndCount(vectors[j]), vectors[i].Intersects(vectors[j]), vectors[i].SetEquals(vectors[j]))
                    );
                    Assert.True(shared.SequenceEqual(LearnedBitVector.AndAll([vectors[i], vectors[j], vectors[i]]).Ones));
                    Assert.True(
                        sets[i]
                            .Union(sets[j])
                            .Order()
                            .SequenceEqual(LearnedBitVector.OrAll([vectors[i], vectors[j], vectors[i]]).Ones)
                    );
                }
            }

            Assert.True(sets.SelectMany(set => set).Distinct().Order().SequenceEqual(LearnedBitVector.OrAll(vectors).Ones));
            Assert.Equal(vectors.Max(vector => vector.Length), LearnedBitVector.AndAll(vectors).Length);
        });

    [SeededProperty(60)]
    public Property Reads_agree_with_a_sorted_set() =>
        Prop.ForAll(Steps.Of(4, Enum.GetValues<Pattern>(), 0, 5, 300, 2500), steps =>
        {
            SortedSet<long> set = Of(steps, origin: steps[0].Choice % 2 == 0 ? 0 : long.MaxValue - (5L << 60));
            long[] ones = [.. set];
            var bits = LearnedBitVector.FromOnes(set.Reverse().Concat(set.Take(9)));
            Assert.True(
                set.SequenceEqual(bits.Ones) && Enumerable.Range(0, ones.Length).All(rank => bits.Select(rank) == ones[rank])
            );
            Assert.All((long[])[-1, 0, bits.Length, long.MaxValue, .. set.Take(500).Select(one => one + 1)], position =>
                Assert.Equal(set.Contains(position), bits.Contains(position))
            );
            var random = new Random(steps[0].Choice);
            LearnedBitVector.OneEnumerator cursor = bits.Ones.GetEnumerator();
            for (int next = 0, current = 0; next < ones.Length; next += random.Pick(0, 1, 5, 100))
            {
                long position = ones[next] - random.Pick(0, 1, 1000);
                current = Math.Max(current, Array.BinarySearch(ones, position) is int found && found < 0 ? ~found : found);
                Assert.True(cursor.AdvanceTo(position));
                Assert.Equal(ones[current], cursor.Current);
            }

            Assert.False(cursor.AdvanceTo(long.MaxValue) || cursor.MoveNext() || cursor.AdvanceTo(0));

            // A trimmed segment moves its select samples when it grows.
            long[] more = [.. Enumerable.Range(1, 600).Select(i => bits.Length + (i * 40L) + random.Next(40))];
            bits.AppendOnes(more);
            Assert.True(
                set.Concat(more).SequenceEqual(Enumerable.Range(0, (int)bits.OneCount).Select(rank => bits.Select(rank)))
            );
        });

    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(100)]
    [InlineData(1000)]
    public void Select_samples_keep_up_with_a_growing_segment(int bufferSize)
    {
        var random = new Random(bufferSize);
        var bits = new LearnedBitVector(new LearnedBitVectorOptions { BufferSize = bufferSize });
        List<long> ones = [];
        while (ones.Count < 20_000)
        {
            ones.Add(bits.Length - 1 + random.Geometric(300));
            bits.AppendOne(ones[^1]);
            int rank = random.Next(ones.Count);
            Assert.Equal((ones[rank], ones[^1]), (bits.Select(rank), bits.Select(ones.Count - 1)));
            if (random.Next(1000) == 0)
            {
                bits.TrimExcess();
            }
        }

        Assert.Equal(ones, ones.Select((_, rank) => bits.Select(rank)));
        Assert.True(bits.Segments[^1] is { Kind: SegmentKind.EliasFano, HasSelectSamples: true });
    }

    [Fact]
    public void The_size_bound_holds_at_every_density()
    {
        var random = new Random(1);
        for (int gapBits = 1; gapBits <= 62; gapBits++)
        {
            int count = (int)Math.Min(20_000, long.MaxValue >> gapBits);
            var bits = LearnedBitVector.FromOnes(
                Enumerable.Range(0, count).Select(_ => random.NextInt64((long)count << gapBits))
            );
            LearnedBitVector loaded = LearnedBitVector.Load(new MemoryStream(Patterns.Bytes(bits.Save)));
            double bound = (bits.OneCount * (Math.Log2((double)bits.Length / bits.OneCount) + 3.5) / 8) + 512;
            Assert.InRange(Math.Max(bits.SizeInBytes, loaded.SizeInBytes), 0, bound);
            Assert.True(bits.SetEquals(loaded) && bits.Ones.All(one => bits.Select(bits.Rank(one)) == one));
        }
    }

    [Fact]
    public void A_loaded_vector_is_trimmed()
    {
        LearnedBitVector loaded = LearnedBitVector.Load(
            new MemoryStream(Patterns.Bytes(Build(Of([new(Pattern.Noise, 1000, 1)], 0), false).Save))
        );
        long size = loaded.SizeInBytes;
        loaded.TrimExcess();
        Assert.Equal(size, loaded.SizeInBytes);
    }

    [Fact]
    public void Counting_allocates_nothing()
    {
        LearnedBitVector[] all =
        [
            .. Enum.GetValues<Pattern>().Select(kind => Build(Of([new(kind, 3000, 1)], 0), isTrimmed: true)),
        ];
        long bytes = 0;
        for (int round = 0; round < 2; round++)
        {
            bytes = -GC.GetAllocatedBytesForCurrentThread();
            foreach (LearnedBitVector other in all)
            {
                Assert.True(all[1].AndCount(other) > 0 == other.Intersects(all[1]));
            }

            bytes += GC.GetAllocatedBytesForCurrentThread();
        }

        Assert.Equal(0, bytes);
    }

    [Fact]
    public void JSON_gives_the_bits_back()
    {
        var bits = new LearnedBitVector(length: 100, [new BitRun(3, 2), new BitRun(50, 1)]);
        foreach (
            JsonSerializerOptions options in (JsonSerializerOptions[])
                [JsonSerializerOptions.Default, new(JsonSerializerDefaults.Web)]
        )
        {
            LearnedBitVector read = JsonSerializer.Deserialize<LearnedBitVector>(
                JsonSerializer.Serialize(bits, options),
                options
            )!;
            Assert.Equal((100, "3 4 50"), (read.Length, string.Join(' ', read.Ones)));
        }
    }

    /// <remarks>Wine hangs on exceptions from a constructor that is called by reflection.</remarks>
    [Fact]
    [Trait("Needs", "Unix")]
    public void JSON_that_lacks_the_runs_or_the_length_is_refused()
    {
        Assert.Throws<ArgumentNullException>(() => JsonSerializer.Deserialize<LearnedBitVector>("""{"Length":9,"Ones":[3]}"""));
        Assert.Throws<ArgumentException>(() =>
            JsonSerializer.Deserialize<LearnedBitVector>("""{"OneRuns":[{"Start":3,"Length":1}]}""")
        );
    }

    [Fact]
    public void Positions_that_no_vector_has_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => LearnedBitVector.FromOnes([1, -1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => LearnedBitVector.FromOnes([long.MaxValue]));
        Assert.Throws<ArgumentException>(() => LearnedBitVector.OrAll([new(), null!]));
        Assert.Equal((0, 0), (LearnedBitVector.OrAll([]).Length, LearnedBitVector.AndAll([]).Length));
    }

    private static LearnedBitVector Build(SortedSet<long> set, bool isTrimmed)
    {
        var bits = new LearnedBitVector();
        bits.AppendOnes([.. set]);
        if (isTrimmed)
        {
            bits.TrimExcess();
        }

        return bits;
    }

    private static SortedSet<long> Of(RandomStep<Pattern>[] steps, long origin)
    {
        SortedSet<long> set = [];
        foreach ((Pattern kind, int count, int choice) in steps)
        {
            var random = new Random(choice + (int)kind);
            for (int i = 0; i < count; i++)
            {
                set.Add(origin);
                origin += kind switch
                {
                    Pattern.Dense => random.Next(1, 4),
                    Pattern.Noise => random.Geometric(50),
                    Pattern.Sparse => random.Next(1, 5000),
                    Pattern.Line => 100 + (i % 3) - 1,
                    Pattern.Even => 7,
                    Pattern.Runs => random.Next(30) == 0 ? random.Next(2, 900) : 1,
                    Pattern.Solid => 1,
                    _ => random.NextInt64(1, (1L << 60) / count),
                };
            }
        }

        return set;
    }
}
