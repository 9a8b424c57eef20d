using System.Collections;

namespace Succinct.Tests.Core;

public sealed class SetOperationTests
{
    [SeededProperty(40)]
    public void Give_what_bit_arrays_give(int seed)
    {
        var random = new Random(seed);
        BitArray a = Mixed(random);
        BitArray b = Mixed(random);
        LearnedBitVector left = Build(a, random);
        LearnedBitVector right = Build(b, random);
        a.Length = b.Length = Math.Max(a.Length, b.Length);
        Check(new BitArray(a).And(b), left.And(right));
        Check(new BitArray(a).Or(b), left.Or(right));
        Check(new BitArray(a).Xor(b), left.Xor(right));
        Check(new BitArray(b).Not().And(a), left.AndNot(right));
        Assert.Equal((0, left.OneCount), (left.Xor(left).OneCount, left.And(left).OneCount));

        static void Check(BitArray expected, LearnedBitVector actual)
        {
            long[] ones = OnesOf(expected);
            Assert.Equal(expected.Length, actual.Length);
            Assert.True(ones.SequenceEqual(LearnedBitVector.Load(new MemoryStream(Patterns.Bytes(actual.Save))).Ones));
            actual.AppendOne(expected.Length);
            actual.TrimExcess();
            LearnedBitVectorTests.AssertHolds([.. ones, expected.Length], actual);
        }
    }

    [Fact]
    public void The_mixed_bits_reach_every_encoding_after_every_other()
    {
        HashSet<(int, int)> switches = [];
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            int[] kinds = [.. Build(Mixed(random), random).Segments.ToArray().Select(segment => (int)segment.Kind)];
            switches.UnionWith(kinds.Zip(kinds.Skip(1)).Where(pair => pair.First != pair.Second));
        }

        Assert.Equal(5 * 4, switches.Count);
    }

    [Fact]
    public void Runs_and_progressions_of_any_length_are_not_unpacked()
    {
        var solid = new LearnedBitVector();
        solid.Append(true, long.MaxValue);
        var few = new LearnedBitVector();
        few.AppendOnes([0, 1L << 50, long.MaxValue - 1]);
        LearnedBitVector rest = solid.AndNot(few);
        Assert.Equal((long.MaxValue - 3, 1), (rest.OneCount, rest.Select(0)));
        Assert.Equal(few.Ones, solid.Xor(rest).Ones);
        Assert.Equal(few.Ones, solid.And(few).Ones);
        Assert.Equal(long.MaxValue, rest.Or(few).OneCount);
        Assert.Equal(rest.OneCount, LearnedBitVector.Load(new MemoryStream(Patterns.Bytes(rest.Save))).OneCount);
        Assert.Throws<ArgumentNullException>(() => few.And(null!));
    }

    private static long[] OnesOf(BitArray bits) => [.. Enumerable.Range(0, bits.Length).Where(bits.Get).Select(one => (long)one)];

    /// <summary>Stretches that are empty, solid, dense or sparse noise, runs, a jittered line or a progression.</summary>
    private static BitArray Mixed(Random random)
    {
        var bits = new BitArray(random.Pick(0, 100, 300_000, 400_000));
        for (int position = 0; position < bits.Length;)
        {
            int kind = random.Next(7);
            int step = random.Pick(3, 40);
            bool isOne = false;
            for (int end = Math.Min(bits.Length, position + random.Pick(5, 3000, 20_000, 70_000)); position < end; position++)
            {
                isOne = kind switch
                {
                    0 => false,
                    1 => true,
                    2 => random.Next(2) == 0,
                    3 => random.Next(20) == 0,
                    4 => random.Next(10 * step) == 0 ^ isOne,
                    5 => position % 40 == position / 40 * 7 % 3,
                    _ => position % step == 0,
                };
                bits[position] = isOne;
            }
        }

        return bits;
    }

    private static LearnedBitVector Build(BitArray bits, Random random)
    {
        var vector = new LearnedBitVector(Patterns.Options(random));
        if (random.Next(3) == 0)
        {
            byte[] bytes = new byte[8 * ((bits.Length + 63) / 64)];
            bits.CopyTo(bytes, 0);
            vector.AppendBits(System.Runtime.InteropServices.MemoryMarshal.Cast<byte, ulong>(bytes), bits.Length);
        }

        for (int start = (int)vector.Length, end = start; start < bits.Length; start = end)
        {
            while (end < bits.Length && bits[end] == bits[start])
            {
                end++;
            }

            vector.Append(bits[start], end - start);
        }

        if (random.Next(2) == 0)
        {
            vector.TrimExcess();
        }

        return vector;
    }
}
