using System.Numerics;

namespace Succinct.Partitioning.Model.Internals.Maps;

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

/// <summary>Ranges whose lengths go with the blocks' shares.</summary>
internal readonly struct SharedRangeMap : IBlockMap
{
    private readonly long[] _ends;

    public SharedRangeMap(long n, int k, IReadOnlyList<double> shares)
    {
        BigInteger[] whole = BlockLimits.WholeShares(shares, k);
        BigInteger total = whole.Aggregate(BigInteger.Add);
        BigInteger sum = 0;
        _ends = [.. whole.Select(share => (long)(n * (sum += share) / total))];

        // With enough nodes no range is empty.
        for (int block = 0; block < k && n >= k; block++)
        {
            _ends[block] = Math.Clamp(_ends[block], block == 0 ? 1 : _ends[block - 1] + 1, n - (k - 1 - block));
        }
    }

    public int this[long node]
    {
        get
        {
            int block = 0;
            for (int high = _ends.Length - 1; block < high;)
            {
                int middle = (block + high) / 2;
                (block, high) = _ends[middle] <= node ? (middle + 1, high) : (block, middle);
            }

            return block;
        }
    }

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}
