using System.Numerics;
using System.Runtime.CompilerServices;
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
    private readonly long _degree;
    private readonly SeededHash _hash;
    private readonly SeededHash _retries;

    /// <summary>The targets of the current node, by open addressing. An entry of another node counts as free.</summary>
    private readonly (long Owner, long Target)[] _seen;
    private long[] _slots = [];
    private int[] _pending = [];

    public BarabasiAlbertGraph(long nodeCount, int degree, ulong seed)
    {
        _degree = degree;
        (_hash, _retries) = (new SeededHash(seed).Branch(0), new SeededHash(seed).Branch(1));
        _seen = new (long, long)[BitOperations.RoundUpToPowerOf2((uint)Math.Max(8 * Math.Min(degree, 256), 2 * degree))];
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
        FindTargets(firstEdge, edges);
        for (long node = first; node < first + count; node++)
        {
            Span<long> targets = _slots.AsSpan((int)(FirstEdgeOf(node) - firstEdge)..(int)(FirstEdgeOf(node + 1) - firstEdge));
            Span<long> list = batch.Targets.AsSpan(batch.ArcCount, (int)Math.Min(node, targets.Length));
            ulong attempt = 0;
            for (int i = 0; i < list.Length; i++)
            {
                long target = node == list.Length ? i : OwnerOf((ulong)targets[i]);
                while (target == node || !IsNew(node, target))
                {
                    target = Redraw(node, attempt++);
                }

                list[i] = target;
            }

            batch.EndNode(batch.ArcCount + list.Length);
        }
    }

    protected override void Rewind() => Array.Clear(_seen);

    private long FirstEdgeOf(long node) => (node * _degree) >> 1;

    /// <summary>The node that brings the edge of an even slot.</summary>
    private long OwnerOf(ulong slot) => (long)((slot + 1) / (ulong)_degree);

    /// <summary>
    /// Follows every edge's target back to an even slot. How far is a coin toss, so all take one step at a time.
    /// </summary>
    private void FindTargets(long firstEdge, int count)
    {
        if (_slots.Length < count)
        {
            (_slots, _pending) = (new long[2 * count], new int[2 * count]);
        }

        (long[] slots, int[] pending, SeededHash hash) = (_slots, _pending, _hash);
        for (int i = 0; i < count; i++)
        {
            (slots[i], pending[i]) = ((2 * (firstEdge + i)) + 1, i);
        }

        while (count > 0)
        {
            int left = 0;
            foreach (int edge in pending.AsSpan(0, count))
            {
                ref long slot = ref Bits.At(slots, edge);
                slot = (long)hash.Below((ulong)slot, (ulong)slot);
                Bits.At(pending, left) = edge;
                left += (int)slot & 1;
            }

            count = left;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNew(long node, long target)
    {
        for (long place = (long)(((ulong)target * 0x9E3779B97F4A7C15) >> 40); ; place++)
        {
            ref (long Owner, long Target) entry = ref Bits.At(_seen, place & (_seen.Length - 1));
            if (entry.Owner != node)
            {
                entry = (node, target);
                return true;
            }

            if (entry.Target == target)
            {
                return false;
            }
        }
    }
}
