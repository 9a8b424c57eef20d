using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Partitioning.Multilevel.Internals.Memory;

/// <summary>A set of nodes that can number its members, at 1.5 bits a node.</summary>
internal readonly struct NodeSet(Arena arena, int nodeCount)
{
    /// <summary>Rounded up.</summary>
    public const int BitsPerNode = 2;

    private readonly ArenaArray<ulong> _words = arena.Take((nodeCount >> 6) + 1, 0UL);
    private readonly ArenaArray<int> _before = arena.Take<int>((nodeCount >> 6) + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BitOf(int node) => (int)(_words[node >> 6] >> node) & 1;

    public bool Contains(int node) => BitOf(node) != 0;

    /// <summary>Adds a node if the bit is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int bit = 1) => _words[node >> 6] |= (ulong)(uint)bit << node;

    /// <summary>Adds a node while another thread may be adding too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddShared(int node)
    {
        if (BitOf(node) == 0)
        {
            Interlocked.Or(ref _words[node >> 6], 1UL << node);
        }
    }

    public void Clear() => _words.Span.Clear();

    /// <summary>Counts the members, and makes <see cref="Rank"/> true until the next change.</summary>
    public int Number()
    {
        int count = 0;
        for (int index = 0; index < _words.Length; index++)
        {
            _before[index] = count;
            count += BitOperations.PopCount(_words[index]);
        }

        return count;
    }

    /// <summary>The members before a node, which may be the one after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Rank(int node) => _before[node >> 6] + BitOperations.PopCount(_words[node >> 6] & ((1UL << node) - 1));
}
