using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>Sums positive weights by label, in a hash table that stays in the cache however many labels there are.</summary>
/// <remarks>Labels come out in the order in which they first came in. Keep it in a local, where it lives in registers.</remarks>
internal struct LabelTally(Arena arena, int capacity)
{
    private readonly ArenaArray<Cell> _cells = arena.Take(2 * capacity, default(Cell));

    /// <summary>The cells in use. A list with its virtual edges may be a little longer than the capacity.</summary>
    private readonly ArenaArray<int> _slots = arena.Take<int>(capacity + 3);
    private int _shift;

    public int Count { get; private set; }

    public static long BytesFor(int capacity) => Arena.BytesFor<Cell>(2 * capacity) + Arena.BytesFor<int>(capacity + 3);

    /// <summary>Starts with room for that many labels, or for the capacity, which is a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int mostLabels)
    {
        Count = 0;
        _shift = BitOperations.LeadingZeroCount((uint)Math.Min((8L * mostLabels) | 512, _cells.Length - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAll(ReadOnlySpan<int> labels, ReadOnlySpan<long> weights) => Count = AddAll(labels, weights, default(Direct));

    /// <summary>Starts, adds the labels at some places, and counts the entries.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public readonly int Sum(ReadOnlySpan<int> places, ArenaArray<int> labels, ReadOnlySpan<long> weights)
    {
        LabelTally tally = this;
        tally.Start(places.Length);
        return tally.AddAll(places, weights, new Indirect(labels));
    }

    /// <summary>Removes an entry. Each must be taken before the next <see cref="Start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (int Label, long Sum) Take(int index)
    {
        ref Cell cell = ref _cells[_slots[index]];
        long sum = cell.Sum;
        cell.Sum = 0;
        return (cell.Label, sum);
    }

    /// <summary>Takes all entries, and returns how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Drain(Span<int> labels, Span<long> sums)
    {
        int count = Count;
        for (int index = 0; index < count; index++)
        {
            (labels[index], sums[index]) = Take(index);
        }

        Count = 0;
        return count;
    }

    /// <summary>The hottest loop of the method. Its bounds are checked once, since slots are masked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int AddAll<TSource>(ReadOnlySpan<int> keys, ReadOnlySpan<long> weights, TSource source)
        where TSource : struct, ILabelSource
    {
        weights = weights[..keys.Length];
        ref Cell cells = ref _cells[0];
        ref int slots = ref _slots.Part(Count, keys.Length + 1)[0];
        (nint count, int shift) = (0, _shift);
        for (int index = 0; index < keys.Length; index++)
        {
            int label = source.LabelOf(keys[index]);
            uint slot = ((uint)label * 0x9E3779B1) >> shift;

            // Whether a label is new is a coin toss, so only a collision is a branch.
            while (((Unsafe.Add(ref cells, slot).Label ^ label) & (int)(-Unsafe.Add(ref cells, slot).Sum >> 63)) != 0)
            {
                slot = (slot + 1) & (uint)(_cells.Length - 1);
            }

            ref Cell cell = ref Unsafe.Add(ref cells, slot);
            Unsafe.Add(ref slots, count) = (int)slot;
            count += (nint)((ulong)(cell.Sum - 1) >> 63);
            cell.Label = label;
            cell.Sum += weights[index];
        }

        return Count + (int)count;
    }

    private interface ILabelSource
    {
        int LabelOf(int key);
    }

    private readonly struct Direct : ILabelSource
    {
        public int LabelOf(int key) => key;
    }

    private readonly struct Indirect(ArenaArray<int> labels) : ILabelSource
    {
        public int LabelOf(int key) => labels[key];
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Cell
    {
        public long Sum;
        public int Label;
    }
}
