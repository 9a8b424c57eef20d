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
        ref long all = ref Branchless.At(nodes, 0);
        for (int first = 0; first < places.Length; first += GatherSize)
        {
            Span<long> some = places[first..Math.Min(places.Length, first + GatherSize)];
            Span<long> indices = wanted[..some.Length];
            Span<int> found = blocks[..some.Length];
            for (int i = 0; i < some.Length; i++)
            {
                indices[i] = Unsafe.Add(ref all, (nint)some[i]);
            }

            _vector.Gather(indices, found);
            for (int i = 0; i < some.Length; i++)
            {
                Unsafe.Add(ref all, (nint)some[i]) = ~found[i];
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
