using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>The weight of one node's arcs into each block. Each copy counts for itself, so keep it in a local.</summary>
internal struct BlockTally(Arena arena, int k)
{
    public const int BytesPerBlock = 2 * sizeof(int);

    private readonly ArenaArray<int> _sums = arena.Take(k, 0);
    private readonly ArenaArray<int> _blocks = arena.Take<int>(k + 1);

    public int Count { get; private set; }

    public readonly int this[int block] => _sums[block];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int block, int weight)
    {
        int sum = _sums[block];
        _blocks[Count] = block;
        Count += (sum - 1) >>> 31;
        _sums[block] = sum + weight;
    }

    /// <summary>Removes an entry, as an arc to its block. Each must be taken before <see cref="Restart"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Arc Take(int entry)
    {
        int block = _blocks[entry];
        var arc = new Arc(block, _sums[block]);
        _sums[block] = 0;
        return arc;
    }

    public void Restart() => Count = 0;
}
