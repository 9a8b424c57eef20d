using System.Runtime.CompilerServices;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

internal readonly struct RunLengthStore(RunLengthVector<int> vector) : IBlockStore
{
    public long SizeInBytes => vector.SizeInBytes;

    public int this[long node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => vector[node];
    }

    public void Append(ReadOnlySpan<int> blocks) => vector.AddRange(blocks);

    public void CopyTo(long firstNode, Span<int> blocks) => vector.CopyTo(firstNode, blocks);

    public void Resolve(long[] nodes, ReadOnlySpan<long> places) => vector.GatherComplements(nodes, places);
}

internal readonly struct BatchedStore(BatchedRunLengthVector<int> vector) : IBlockStore
{
    public long SizeInBytes => vector.SizeInBytes;

    public int this[long node] => vector[node];

    public void Append(ReadOnlySpan<int> blocks) => vector.AddRange(blocks);

    public void Resolve(long[] nodes, ReadOnlySpan<long> places) => BlockMap.Resolve(this, nodes, places);
}
