using System.Runtime.CompilerServices;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>The default store.</summary>
internal readonly struct HybridStore(long nodeCount, int k) : IBlockStore
{
    /// <summary>Look-ups made at once: enough to overlap their cache misses, and few enough for the stack.</summary>
    private const int GatherSize = 512;

    private readonly HybridIntVector _vector = new(StorePlan.WidthFor(k), nodeCount);

    public long SizeInBytes => _vector.SizeInBytes;

    public int this[long node] => _vector[node];

    public void Append(ReadOnlySpan<int> blocks) => _vector.AddRange(blocks);

    public void CopyTo(long firstNode, Span<int> blocks) => _vector.CopyTo(firstNode, blocks);

    [SkipLocalsInit]
    public void Resolve(long[] nodes, Span<long> places)
    {
        Span<long> wanted = stackalloc long[GatherSize];
        Span<int> blocks = stackalloc int[GatherSize];
        for (; !places.IsEmpty; places = places[wanted.Length..])
        {
            wanted = wanted[..Math.Min(wanted.Length, places.Length)];
            for (int i = 0; i < wanted.Length; i++)
            {
                wanted[i] = Branchless.At(nodes, places[i]);
            }

            _vector.Gather(wanted, blocks);
            for (int i = 0; i < wanted.Length; i++)
            {
                Branchless.At(nodes, places[i]) = ~blocks[i];
            }
        }
    }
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
