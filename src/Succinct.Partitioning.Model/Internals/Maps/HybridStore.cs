using Succinct.Graphs;
using Succinct.Internals;
using Succinct.RunLength;

namespace Succinct.Partitioning.Model.Internals.Maps;

/// <summary>The usual store of a result: runs, or packed blocks where those are smaller.</summary>
internal readonly struct HybridStore(long nodeCount, int k) : IBlockStore
{
    /// <summary>Sizes the cells for a graph that may grow without end.</summary>
    private const long UnknownCount = 1 << 24;

    private readonly HybridIntVector _vector = new(Bits.WidthFor(k), nodeCount < GraphHeader.MaxTotal ? nodeCount : UnknownCount);

    public long SizeInBytes => _vector.SizeInBytes;

    public int this[long node] => _vector[node];

    public void Append(ReadOnlySpan<int> blocks) => _vector.AddRange(blocks);

    public void CopyTo(long firstNode, Span<int> blocks) => _vector.CopyTo(firstNode, blocks);

    public void Resolve(long[] nodes, Span<long> places) => _vector.Resolve(nodes, places);
}
