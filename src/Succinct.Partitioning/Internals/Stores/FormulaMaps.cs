namespace Succinct.Partitioning.Internals.Stores;

internal readonly struct HashingMap(int k) : IBlockMap
{
    public int this[long node] => (int)((ulong)node % (ulong)k);

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}

internal readonly struct RangeMap(long n, int k) : IBlockMap
{
    /// <summary>Up to here, the product with any k fits 64 bits.</summary>
    private const long NarrowNodes = 1L << 41;

    public int this[long node] => node < NarrowNodes ? (int)((ulong)node * (ulong)k / (ulong)n) : (int)((Int128)node * k / n);

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}
