using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Partitioning.Internals.Buffered;

/// <summary>The memory in which a buffer is partitioned: its levels, their arcs, and a tally of one node's arcs.</summary>
internal sealed class BufferModel(int k, int nodeCapacity, int bufferSize)
{
    private readonly List<BufferLevel> _levels = [];

    /// <summary>The number of blocks. It is also the label of a node that has no block yet.</summary>
    public int K { get; } = k;

    public BufferArc[] Arcs { get; private set; } = [];

    /// <summary>
    /// The arcs that all levels together may have: two to three times the finest's, and fewer the fuller the buffer.
    /// </summary>
    public int ArcRoom { get; private set; }

    /// <summary>The block of each target of the level that is being worked on.</summary>
    public int[] Blocks { get; } = [.. Enumerable.Range(0, k + nodeCapacity)];

    /// <summary>Whether each target is worth another look.</summary>
    public bool[] IsActive { get; } = new bool[k + nodeCapacity];

    /// <summary>A zero for each label, except while a node is tallied.</summary>
    public float[] Sums { get; } = new float[k + nodeCapacity + 1];

    /// <summary>The labels whose sums are not zero.</summary>
    public int[] Touched { get; } = new int[k + nodeCapacity + 2];

    public BufferLevel this[int depth]
    {
        get
        {
            if (depth == _levels.Count)
            {
                _levels.Add(new BufferLevel());
            }

            return _levels[depth];
        }
    }

    /// <summary>Makes room for the finest level's arcs and for coarser levels.</summary>
    public void ReserveArcs(int finest)
    {
        // Memory that is never written stays unused, so taking plenty at once costs less than growing.
        const int Plenty = 1 << 22;
        ArcRoom = (int)Math.Min(Math.Clamp(36L * bufferSize, 2L * finest, 3L * finest), Array.MaxLength - 1);
        if (Arcs.Length <= ArcRoom)
        {
            Arcs = GC.AllocateUninitializedArray<BufferArc>(
                (int)Math.Min(ArcRoom < 1 << 16 ? (2 * ArcRoom) + 1 : Math.Max(Plenty, 2L * ArcRoom), Array.MaxLength)
            );
        }
    }

    /// <summary>The share of the finest level's edge weight that its blocks cut.</summary>
    public double MeasureFinest()
    {
        (BufferLevel level, double cut, double total) = (this[0], 0, double.Epsilon);
        for (int node = 0; node < level.Count; node++)
        {
            (int own, float nodeCut, float nodeTotal) = (Blocks[K + node], 0, 0);
            foreach (BufferArc arc in ArcsOf(level, node))
            {
                // An edge to a block has only this end, so it counts twice.
                float weight = arc.Weight * (1 + ((arc.Target - K) >>> 31));
                nodeTotal += weight;
                nodeCut += weight * (Bits.At(Blocks, (uint)arc.Target) != own ? 1 : 0);
            }

            (cut, total) = (cut + nodeCut, total + nodeTotal);
        }

        return cut / total;
    }

    /// <summary>Adds a node's arcs to the sums of their targets' labels, and returns the new number of touched labels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Tally(BufferLevel level, int node, int[] labels, int touchedCount = 0)
    {
        ref float sums = ref Bits.At(Sums, 0);
        ref int touched = ref Bits.At(Touched, 0);
        nint count = touchedCount;
        foreach (BufferArc arc in ArcsOf(level, node))
        {
            int label = Bits.At(labels, (uint)arc.Target);
            ref float sum = ref Unsafe.Add(ref sums, (uint)label);
            Unsafe.Add(ref touched, count) = label;
            count += (nint)((uint)(Unsafe.As<float, int>(ref sum) - 1) >> 31);
            sum += arc.Weight;
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<BufferArc> ArcsOf(BufferLevel level, int node) =>
        Arcs.AsSpan(level.Offsets[node], level.Offsets[node + 1] - level.Offsets[node]);
}
