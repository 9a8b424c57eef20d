using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>The default store.</summary>
internal readonly struct HybridStore(long nodeCount, int k) : IBlockStore
{
    private readonly HybridIntVector _vector = new(StorePlan.WidthFor(k), nodeCount);

    public long SizeInBytes => _vector.SizeInBytes;

    public int this[long node] => _vector[node];

    public void Append(ReadOnlySpan<int> blocks) => _vector.AddRange(blocks);

    public void CopyTo(long firstNode, Span<int> blocks) => _vector.CopyTo(firstNode, blocks);

    public void Resolve(long[] nodes, Span<long> places) => _vector.Resolve(nodes, places);
}

/// <summary>The store under a memory budget.</summary>
internal readonly struct BoundedStore(BoundedRunVector vector) : IBlockStore
{
    public long SizeInBytes => vector.SizeInBytes;

    public int this[long node] => vector[node];

    public void Append(ReadOnlySpan<int> blocks) => vector.AddRange(blocks);

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}

internal readonly struct BatchedStore(BatchedRunLengthVector<int> vector) : IBlockStore
{
    public long SizeInBytes => vector.SizeInBytes;

    public int this[long node] => vector[node];

    public void Append(ReadOnlySpan<int> blocks) => vector.AddRange(blocks);

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}
