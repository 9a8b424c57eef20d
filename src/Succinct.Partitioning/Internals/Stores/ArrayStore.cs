using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>
/// One <typeparamref name="T"/> a node. It grows with the nodes that come, not with those that a header announces.
/// </summary>
internal readonly struct ArrayStore<T>() : IBlockStore
    where T : struct, IBinaryInteger<T>
{
    private readonly StrongBox<PagedList<T>> _blocks = new(new PagedList<T>());

    public long SizeInBytes => _blocks.Value.HeapBytes;

    public double CoarseBreakEven => 0.75;

    public int this[long node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => int.CreateTruncating(_blocks.Value[node]);
    }

    public void Append(ReadOnlySpan<int> blocks)
    {
        foreach (int block in blocks)
        {
            _blocks.Value.Add(T.CreateTruncating(block));
        }
    }

    public void Resolve(long[] nodes, Span<long> places) => BlockMap.Resolve(this, nodes, places);
}
