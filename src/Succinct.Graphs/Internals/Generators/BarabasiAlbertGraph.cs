using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Internals;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>Preferential attachment without state (Sanders and Schulz, "Scalable generation of scale-free graphs").</summary>
/// <remarks>
/// Edge e has the slots 2e, for the node that brings it, and 2e + 1, for its target. A target copies a random earlier
/// slot, which picks nodes by their degree; if that is a target too, it is worked out in the same way. A loop or a repeat
/// is drawn again. The first nodes, which have too few before them to choose from, are joined to all of those.
/// </remarks>
internal sealed class BarabasiAlbertGraph : NodeStream
{
    /// <summary>The edges that are worked out together. Their arrays stay in the L1 cache.</summary>
    private const int Stretch = 1024;

    private static readonly long[] Places = [.. Enumerable.Range(0, Stretch + NodeBatch.Padding).Select(place => (long)place)];

    private readonly long _degree;
    private readonly SeededHash _hash;
    private readonly SeededHash _retries;

    /// <summary>
    /// For the current node's targets, by open addressing, their arc in the batch plus 1. An earlier arc counts as free.
    /// </summary>
    private readonly int[] _seen;

    /// <summary>The slots that are still odd, and the places of their edges.</summary>
    private readonly long[] _slots = new long[Stretch + NodeBatch.Padding];
    private readonly long[] _places = new long[Stretch + NodeBatch.Padding];
    private readonly ulong[] _scratch = new ulong[Stretch];

    public BarabasiAlbertGraph(long nodeCount, int degree, ulong seed)
    {
        _degree = degree;
        (_hash, _retries) = (new SeededHash(seed).Branch(0), new SeededHash(seed).Branch(1));
        _seen = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(4096, 2 * degree))];
        long edgeCount = FirstEdgeOf(nodeCount);
        for (long node = 0; node < Math.Min(nodeCount, degree); node++)
        {
            edgeCount -= Math.Max(0, FirstEdgeOf(node + 1) - FirstEdgeOf(node) - node);
        }

        Header = new GraphHeader(nodeCount, edgeCount) { EarlierNeighborsOnly = true };
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    protected override void Fill(NodeBatch batch)
    {
        long first = batch.FirstNode;
        int count = (int)Math.Min(Header.NodeCount - first, 1 + (NodeBatch.FullSize / (2 + _degree)));
        long firstEdge = FirstEdgeOf(first);
        int edges = (int)(FirstEdgeOf(first + count) - firstEdge);
        batch.Reserve(count, edges);
        batch.IsSifted = true;
        Array.Clear(_seen);
        for (int start = 0; start < edges; start += Stretch)
        {
            Span<long> stretch = batch.Targets.AsSpan(start, Math.Min(Stretch, edges - start));
            FindSlots(firstEdge + start, stretch);
            FindOwners(stretch);
        }

        for (long node = first; node < first + count; node++)
        {
            Span<long> drawn = batch.Targets.AsSpan(
                (int)(FirstEdgeOf(node) - firstEdge)..(int)(FirstEdgeOf(node + 1) - firstEdge)
            );
            Span<long> list = batch.Targets.AsSpan(batch.ArcCount, (int)Math.Min(node, drawn.Length));
            for (int i = 0; node == list.Length && i < list.Length; i++)
            {
                drawn[i] = i;
            }

            KeepDistinct(node, drawn, list, batch.ArcCount);
            batch.EndNode(batch.ArcCount + list.Length);
        }
    }

    private long FirstEdgeOf(long node) => (node * _degree) >> 1;

    /// <summary>The node that brings the edge of an even slot.</summary>
    private long OwnerOf(ulong slot) => (long)((slot + 1) / (ulong)_degree);

    /// <summary>
    /// Follows each edge's target back to an even slot. How far is a coin toss, so all take one step at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSlots(long firstEdge, Span<long> found)
    {
        ref long first = ref MemoryMarshal.GetReference(found);
        Vector<long> next = new Vector<long>((2 * firstEdge) + 1) + (new Vector<long>(Places) << 1);
        for (int i = 0; i < found.Length; i += Vector<long>.Count, next += new Vector<long>(2 * Vector<long>.Count))
        {
            next.StoreUnsafe(ref first, (nuint)i);
        }

        _hash.BelowEach(MemoryMarshal.Cast<long, ulong>(found), _scratch);
        for (int count = KeepOdd(ref first, Places, found.Length); count > 0; count = KeepOdd(ref _slots[0], _places, count))
        {
            _hash.BelowEach(MemoryMarshal.Cast<long, ulong>(_slots.AsSpan(0, count)), _scratch);
            ref long slot = ref _slots[0];
            foreach (long place in _places.AsSpan(0, count))
            {
                Unsafe.Add(ref first, (nint)place) = slot;
                slot = ref Unsafe.Add(ref slot, 1);
            }
        }
    }

    /// <summary>
    /// Moves the odd slots and their places to the front of the fields, and counts them. It clears four slots after the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KeepOdd(ref long slots, long[] places, nint count)
    {
        ref long keptSlots = ref _slots[0];
        ref long keptPlaces = ref _places[0];
        ref long place = ref places[0];
        nint left = 0;
        Vector256<long>.Zero.StoreUnsafe(ref slots, (nuint)count);
        for (nint i = 0; i < count && Avx2.IsSupported; i += 4)
        {
            uint mask = (Vector256.LoadUnsafe(ref slots, (nuint)i) << 63).ExtractMostSignificantBits();
            Compaction.Keep(ref Unsafe.Add(ref place, i), mask, ref Unsafe.Add(ref keptPlaces, left));
            left += Compaction.Keep(ref Unsafe.Add(ref slots, i), mask, ref Unsafe.Add(ref keptSlots, left));
        }

        for (nint i = 0; i < count && !Avx2.IsSupported; i++)
        {
            long slot = Unsafe.Add(ref slots, i);
            (Unsafe.Add(ref keptSlots, left), Unsafe.Add(ref keptPlaces, left)) = (slot, Unsafe.Add(ref place, i));
            left += (nint)slot & 1;
        }

        return (int)left;
    }

    /// <summary>Replaces each slot with its <see cref="OwnerOf"/>.</summary>
    /// <remarks>
    /// Below 2^49, (slot + 1.5) / degree in doubles is never so near a whole number that it rounds to the wrong side. A sum with
    /// 1.5 · 2^52 has a whole number in its low bits.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindOwners(Span<long> slots)
    {
        Span<Vector<long>> vectors =
            Header.NodeCount * _degree < 1L << 49 ? MemoryMarshal.Cast<long, Vector<long>>(slots) : default;
        (Vector<double> bias, Vector<double> inverse) = (new(1.5 * (1L << 52)), new(1.0 / _degree));
        foreach (ref Vector<long> vector in vectors)
        {
            Vector<double> slot = Vector.AsVectorDouble(vector + Vector.AsVectorInt64(bias)) - bias;
            vector =
                Vector.AsVectorInt64(((slot + new Vector<double>(1.5)) * inverse) - new Vector<double>(0.5) + bias)
                - Vector.AsVectorInt64(bias);
        }

        foreach (ref long slot in slots[(vectors.Length * Vector<long>.Count)..])
        {
            slot = OwnerOf((ulong)slot);
        }
    }

    /// <summary>
    /// Fills a node's list with its drawn targets, which lie at or after it, and draws loops and repeats again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepDistinct(long node, Span<long> drawn, Span<long> list, int firstArc)
    {
        ulong attempt = 0;
        for (int i = 0; (i = KeepWhileNew(node, drawn, list, firstArc, i)) < list.Length;)
        {
            drawn[i] = Redraw(node, attempt++);
        }
    }

    /// <summary>Draws by degree again. After many failures, which only the first nodes have, any earlier node will do.</summary>
    private long Redraw(long node, ulong attempt)
    {
        SeededHash hash = _retries.Branch((ulong)node);
        if (attempt > 16 + (ulong)_degree)
        {
            return (long)hash.Below(attempt, (ulong)node);
        }

        ulong slot = hash.Below(attempt, 2 * (ulong)FirstEdgeOf(node));
        while ((slot & 1) != 0)
        {
            slot = _hash.Below(slot, slot);
        }

        return OwnerOf(slot);
    }

    /// <summary>
    /// Copies targets from an index on, and returns the index of the first loop or repeat. It makes no call, for speed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int KeepWhileNew(long node, Span<long> drawn, Span<long> list, int firstArc, int index)
    {
        (int[] seen, long mask) = (_seen, _seen.Length - 1);
        for (; index < list.Length && drawn[index] is long target && target != node; index++)
        {
            long place = (long)(((ulong)target * 0x9E3779B97F4A7C15) >> 40) & mask;
            for (; Bits.At(seen, place) > firstArc; place = (place + 1) & mask)
            {
                if (list[Bits.At(seen, place) - firstArc - 1] == target)
                {
                    return index;
                }
            }

            Bits.At(seen, place) = firstArc + index + 1;
            list[index] = target;
        }

        return index;
    }
}
