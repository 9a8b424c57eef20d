using Succinct.Internals;

namespace Succinct.Partitioning.Model.Internals.Maps;

/// <summary>Tells a node's block. Implemented by structs, so that generic loops read them without a virtual call.</summary>
internal interface IBlockMap
{
    int this[long node] { get; }

    /// <summary>Replaces the node at each of the places with the complement of its block, which is negative.</summary>
    /// <remarks>The places may be overwritten.</remarks>
    void Resolve(long[] nodes, Span<long> places);

    void CopyTo(long firstNode, Span<int> blocks)
    {
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = this[firstNode + i];
        }
    }
}

/// <summary>Any map, for a loop that need not be the fastest.</summary>
internal readonly struct BoxedMap(IBlockMap map) : IBlockMap
{
    public int this[long node] => map[node];

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}

internal static class BlockMap
{
    /// <summary>The loop of <see cref="IBlockMap.Resolve"/>, compiled once for each map.</summary>
    public static void Resolve<TMap>(TMap map, long[] nodes, ReadOnlySpan<long> places)
        where TMap : struct, IBlockMap
    {
        foreach (long place in places)
        {
            Bits.At(nodes, place) = ~map[Bits.At(nodes, place)];
        }
    }
}

/// <summary>
/// A map that grows as nodes are assigned. The structs only point to their state, so copies and boxes share it.
/// </summary>
internal interface IBlockStore : IBlockMap
{
    long SizeInBytes { get; }

    /// <summary>The share of look-ups that a coarse table has to answer to save time in front of this store.</summary>
    double CoarseBreakEven => 0.2;

    void Append(ReadOnlySpan<int> blocks);
}
