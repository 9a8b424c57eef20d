using System.Runtime.CompilerServices;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

internal readonly struct RunLengthMap(RunLengthVector<int> vector) : IBlockMap
{
    public int this[long node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => vector[node];
    }

    public void Resolve(long[] nodes, Span<long> places) => vector.GatherComplements(nodes, places);
}

internal readonly struct BatchedStore(BatchedRunLengthVector<int> vector) : IBlockStore
{
    public long SizeInBytes => vector.SizeInBytes;

    public int this[long node] => vector[node];

    public void Append(ReadOnlySpan<int> blocks) => vector.AddRange(blocks);

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}
