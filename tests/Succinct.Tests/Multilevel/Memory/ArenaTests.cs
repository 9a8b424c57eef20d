using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Tests.Multilevel.Memory;

public sealed class ArenaTests
{
    [SeededProperty(30)]
    public void Arrays_keep_their_contents_until_their_scope_ends(int seed)
    {
        var random = new Random(seed);
        using var arena = new Arena(1 << 22);
        Nest(depth: 5);

        void Nest(int depth)
        {
            long free = arena.Free;
            using (arena.Open())
            {
                (ArenaArray<int> Array, int Value)[] taken =
                [
                    .. Enumerable
                        .Range(0, 3)
                        .Select(_ => random.Next())
                        .Select(value => (arena.Take(random.Next(500), value), value)),
                ];
                Assert.Equal(taken.Sum(one => Arena.BytesFor<int>(one.Array.Length)), free - arena.Free);
                for (int child = 0; child < 2 && depth > 0; child++)
                {
                    Nest(depth - 1);
                }

                Assert.All(taken, one => Assert.False(one.Array.Span.ContainsAnyExcept(one.Value)));
            }

            Assert.Equal(free, arena.Free);
        }
    }

    [Fact]
    public void Neither_a_half_nor_the_first_bytes_can_be_overdrawn()
    {
        using var arena = new Arena(1 << 16, firstBytes: 1 << 10);
        Assert.Throws<InvalidOperationException>(() => arena.Take<byte>(2000));
        arena.AllocateAll();
        Arena[] halves = arena.Halve();
        ArenaArray<byte> first = halves[0].Take(1 << 15, (byte)1);
        halves[1].Take(1 << 15, (byte)2);
        Assert.False(first.Span.ContainsAnyExcept((byte)1));
        Assert.Throws<InvalidOperationException>(() => halves[0].Take<byte>(1));
        Assert.Throws<InvalidOperationException>(() => first[1 << 15]);
    }
}
