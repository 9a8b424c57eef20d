using Succinct.Internals;

namespace Succinct.Tests.Core;

public sealed class BitsTests
{
    [SeededProperty]
    public void Select_finds_every_one_with_or_without_the_processor_s_help(int seed)
    {
        var random = new Random(seed);
        ulong noise = (ulong)random.NextInt64() * 3;
        foreach (ulong word in new[] { noise, noise & (noise >> 1), noise << random.Next(64), ulong.MaxValue })
        {
            int[] ones = [.. Enumerable.Range(0, 64).Where(bit => ((word >> bit) & 1) == 1)];
            Assert.Equal(ones, ones.Select((_, rank) => Bits.Select(word, rank)));
            Assert.Equal(ones, ones.Select((_, rank) => Bits.SelectByPrefixSums(word, rank)));
        }
    }
}
