using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Internals;

namespace Succinct.Partitioning.Internals.Scoring;

/// <summary>The weight of one node's edges into each block, and a list of the blocks that have any.</summary>
/// <remarks>
/// A ref struct on the loop's stack, so that its fields live in registers. Blocks are not range-checked. The list is
/// walked four at a time, past its end, because a loop whose length varies less is mispredicted less.
/// </remarks>
internal ref struct Tally
{
    /// <summary>The slots that the list needs beyond one a block.</summary>
    public const int Padding = 8;

    private readonly ref long _gains;
    private readonly ref int _blocks;

    /// <param name="gains">A zero for each block. <see cref="Clear"/> restores them.</param>
    /// <param name="blocks">Room for every block and the padding.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally(long[] gains, int[] blocks)
    {
        _gains = ref Bits.At(gains, 0);
        _blocks = ref Bits.At(blocks, 0);
    }

    public nint Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref int BlockAt(nint index) => ref Unsafe.Add(ref _blocks, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref long GainOf(int block) => ref Unsafe.Add(ref _gains, (nint)(uint)block);

    /// <summary>
    /// Adds a positive weight. Whether the block is new is a coin toss, so it is always listed and only sometimes kept.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int block, long weight)
    {
        long gain = GainOf(block);
        BlockAt(Count) = block;
        Count += (nint)((ulong)(gain - 1) >> 63);
        GainOf(block) = gain + weight;
    }

    /// <summary>A bound on the gain of any block but one, given the sum of all gains. Each listed block has 1 at least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long MostGainBesides(int block, long total)
    {
        long gain = GainOf(block);
        long rivals = Count + (-gain >> 63);
        return total - gain + Bits.Min(0, 1 - rivals);
    }

    /// <summary>Fills the four slots after the list with a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Pad(int block) => Vector128.Create(block).StoreUnsafe(ref BlockAt(Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        nint i = 0;
        do
        {
            GainOf(BlockAt(i)) = GainOf(BlockAt(i + 1)) = GainOf(BlockAt(i + 2)) = GainOf(BlockAt(i + 3)) = 0;
            i += 4;
        } while (i < Count);
        Count = 0;
    }
}
