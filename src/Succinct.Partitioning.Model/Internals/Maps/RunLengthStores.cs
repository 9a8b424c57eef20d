using Succinct.RunLength;

namespace Succinct.Partitioning.Model.Internals.Maps;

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
