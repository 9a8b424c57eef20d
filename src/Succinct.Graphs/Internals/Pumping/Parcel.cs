using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Graphs.Internals.Pumping;

/// <summary>A batch on its way from one thread to another.</summary>
/// <remarks>
/// Moving a cache line between cores can cost more than parsing it. So each thread keeps a batch of its own, and
/// neighbours travel as 32-bit distances. A batch that cannot travel so is exchanged whole.
/// </remarks>
internal sealed class Parcel
{
    /// <summary>Above this many arcs, a copy would cost more memory than it saves time.</summary>
    private const int MaxArcs = 1 << 17;

    /// <summary>The batch's offsets, then its targets less its first node.</summary>
    private int[] _numbers = [];
    private GraphHeader? _header;
    private byte[]? _bookmark;
    private long _firstNode;
    private int _count;
    private NodeBatch _whole = new();

    public void Pack(ref NodeBatch batch)
    {
        (_header, _bookmark) = (batch.Header, batch.Bookmark);
        if (_header.HasValues || batch.ArcCount > MaxArcs || !TryNarrow(batch))
        {
            (_header, _whole, batch) = (null, batch, _whole);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ref NodeBatch batch)
    {
        if (_header is null)
        {
            (_whole, batch) = (batch, _whole);
            return;
        }

        int arcs = _numbers[_count];
        batch.Reset(_header, _firstNode);
        batch.Reserve(_count, arcs);
        (batch.Count, batch.Bookmark) = (_count, _bookmark);
        Array.Copy(_numbers, batch.Offsets, _count + 1);
        var origin = new Vector<long>(_firstNode);
        ref int source = ref _numbers[_count + 1];
        ref long targets = ref batch.Targets[0];
        for (nuint arc = 0; arc < (nuint)arcs; arc += (nuint)Vector<int>.Count)
        {
            Vector.Widen(Vector.LoadUnsafe(ref source, arc), out Vector<long> low, out Vector<long> high);
            (low + origin).StoreUnsafe(ref targets, arc);
            (high + origin).StoreUnsafe(ref targets, arc + (nuint)Vector<long>.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryNarrow(NodeBatch batch)
    {
        int arcs = batch.ArcCount;
        (_firstNode, _count) = (batch.FirstNode, batch.Count);
        if (_numbers.Length < _count + arcs + NodeBatch.Padding)
        {
            _numbers = GC.AllocateUninitializedArray<int>(2 * (_count + arcs + NodeBatch.Padding));
        }

        Array.Copy(batch.Offsets, _numbers, _count + 1);
        batch.Targets.AsSpan(arcs, Vector<int>.Count).Fill(_firstNode);
        Vector<long> origin = new(_firstNode),
            half = new(1L << 31),
            allBits = default;
        ref int destination = ref _numbers[_count + 1];
        ref long targets = ref batch.Targets[0];
        for (nuint arc = 0; arc < (nuint)arcs; arc += (nuint)Vector<int>.Count)
        {
            Vector<long> low = Vector.LoadUnsafe(ref targets, arc) - origin;
            Vector<long> high = Vector.LoadUnsafe(ref targets, arc + (nuint)Vector<long>.Count) - origin;
            allBits |= (low + half) | (high + half);
            Vector.Narrow(low, high).StoreUnsafe(ref destination, arc);
        }

        return allBits >>> 32 == default;
    }
}
