using System.Runtime.CompilerServices;
using Succinct.Graphs.Internals.Generators;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>Random numbers that are the same on every platform. Each piece of work gets a generator of its own.</summary>
internal sealed class SeededRandom(ulong seed)
{
    private readonly SeededHash _hash = new(seed);
    private ulong _drawn;

    public ulong Next() => _hash.At(_drawn++);

    public int Below(int bound) => (int)((Next() >> 32) * (ulong)bound >> 32);

    public void Shuffle(Span<int> items)
    {
        for (int index = 1; index < items.Length; index++)
        {
            int other = Below(index + 1);
            (items[index], items[other]) = (items[other], items[index]);
        }
    }

    /// <summary>Writes 0, 1, 2, ... in a random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Permute(Span<int> items)
    {
        for (int index = 0; index < items.Length; index++)
        {
            int other = Below(index + 1);
            items[index] = items[other];
            items[other] = index;
        }
    }
}
