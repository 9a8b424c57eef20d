using Succinct.Graphs;
using Succinct.Graphs.Internals;
using Succinct.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>How one call divides its memory limit.</summary>
/// <remarks>
/// <code>
/// | reader and other objects | result | arena: labels, the lanes' buffers, then one phase | copies of the levels |
/// </code>
/// Memory beyond the default only keeps more of the copies off the disk, so it never changes the partition.
/// </remarks>
/// <param name="RangeShift">A node of the first level is a range of 2^RangeShift nodes of the graph.</param>
/// <param name="ChunkArcs">The most arcs in a chunk, and so in one node's list. A power of two.</param>
/// <param name="ArenaBytes">The memory for the work.</param>
/// <param name="CopyBytes">The memory for copies of the levels.</param>
internal sealed record MemoryPlan(int RangeShift, int ChunkArcs, long ArenaBytes, long CopyBytes)
{
    /// <summary>Coarsening can always be forced down to this many nodes a block, so there is room to bisect as many.</summary>
    public const int CoarsestPerBlock = 4;

    /// <summary>What lies on the heap and does not grow with the graph: the reader's batches, and small objects.</summary>
    private const long ObjectBytes = 2560 << 10;

    /// <summary>What each block has on the heap, in the result, its limits and the output's lines.</summary>
    private const int HeapBytesPerBlock = 8 * sizeof(long);

    private const long DefaultBytes = 20 << 20;
    private const int DefaultBytesPerNode = 6;

    /// <summary>
    /// Windows and buckets take whatever the fixed arrays leave. The phases get at least this much for each arc of a chunk, so
    /// that a window holds several chunks and a bucket is merged in one reading.
    /// </summary>
    private const int WorkingBytesPerChunkArc = 448;

    private const int LeastChunkArcs = 1 << 11;
    private const int MostChunkArcs = 1 << 15;

    /// <summary>Levels number their nodes in 32 bits. A larger graph starts from ranges.</summary>
    private const long MostLevelNodes = 1 << 30;

    /// <summary>All that is planned for, where constraints take more as they need it.</summary>
    public long PlannedBytes { get; private init; }

    /// <summary>The least limit that would do without wider ranges, if this one has called for them.</summary>
    public long? SufficientLimit { get; private init; }

    /// <exception cref="ArgumentException">The limit is too small.</exception>
    public static MemoryPlan For(NodeStream nodes, int k, PartitionOptions options, int constraintBytesPerNode)
    {
        long n = nodes.Header.NodeCount;
        long? limit = options.MemoryLimit;
        long held = nodes.Ids?.SizeInBytes ?? 0;
        if (constraintBytesPerNode == 0)
        {
            return For(n, k, limit, held);
        }

        // Constraints cannot do with ranges. They take their memory on top of the default, so the limit never changes the partition.
        MemoryPlan plan =
            n <= MostLevelNodes
                ? For(n, k, null)
                : throw new NotSupportedException("These constraints need a graph of at most 2^30 nodes.");
        long planned = plan.ArenaBytes + plan.CopyBytes + Outside(n, k, 0) + (constraintBytesPerNode * n) + held;
        return limit < planned
            ? throw MemoryLimits.TooSmall(limit.Value, planned, $"{k} blocks of {n} nodes under these constraints")
            : plan with
            {
                PlannedBytes = planned,
            };
    }

    /// <summary>The plan without constraints, for a limit of which some bytes are held already.</summary>
    public static MemoryPlan For(long n, int k, long? limit, long held = 0)
    {
        limit -= held;
        int shift = 0;
        while (RangeCount(n, shift) > MostLevelNodes)
        {
            shift++;
        }

        long usual = Math.Max(DefaultBytes + (DefaultBytesPerNode * RangeCount(n, shift)), Least(n, k, shift, MostChunkArcs));
        long budget = Math.Min(limit ?? usual, usual);

        // Smaller chunks only cost time, and ranges cost cut. So chunks shrink first, if that is enough.
        long withoutRanges = Least(n, k, shift, LeastChunkArcs);
        bool needsRanges = withoutRanges > budget;
        int chunkArcs = MostChunkArcs;
        while (chunkArcs > LeastChunkArcs && (needsRanges ? 3 * PhaseBytes(chunkArcs) : Least(n, k, shift, chunkArcs)) > budget)
        {
            chunkArcs /= 2;
        }

        // Ranges must leave every block several.
        while (Least(n, k, shift, chunkArcs) > budget)
        {
            if (RangeCount(n, shift + 1) >= Math.Max(1 << 12, (long)CoarsestPerBlock * k))
            {
                shift++;
            }
            else
            {
                chunkArcs =
                    chunkArcs > LeastChunkArcs
                        ? chunkArcs / 2
                        : throw MemoryLimits.TooSmall(
                            budget + held,
                            Least(n, k, shift, chunkArcs) + held,
                            $"{k} blocks of {n} nodes"
                        );
            }
        }

        long free = budget - Outside(n, k, shift);
        long spare = budget - Least(n, k, shift, chunkArcs);
        long arena = free - Math.Min(spare / 4, 2 << 20);
        return new MemoryPlan(shift, chunkArcs, arena, free - arena + Math.Max(0, (limit ?? 0) - budget))
        {
            SufficientLimit = needsRanges ? withoutRanges + held : null,
        };
    }

    public static long RangeCount(long nodeCount, int shift) => ((nodeCount - 1) >> shift) + 1;

    /// <summary>The two lanes, and the phase that needs most besides its bits a node.</summary>
    private static long FixedBytes(int chunkArcs) =>
        (2 * Lane.BytesFor(chunkArcs)) + Math.Max(Coarsener.BytesFor(chunkArcs), BoundaryWindow.BytesFor(chunkArcs));

    private static long PhaseBytes(int chunkArcs) => Math.Max(FixedBytes(chunkArcs), (long)WorkingBytesPerChunkArc * chunkArcs);

    /// <summary>The sum of what the structures say that they need.</summary>
    private static long Least(long n, int k, int shift, int chunkArcs)
    {
        long count = RangeCount(n, shift);
        return Outside(n, k, shift)
            + PhaseBytes(chunkArcs)
            + (count * Math.Max(Coarsener.BitsPerNode(count), Refiner.BitsPerNode(k)) / 8)
            + (CoarsestGraph.LeastBytesPerNode * Math.Min(count, (long)CoarsestPerBlock * k))
            + ((long)(Refiner.BytesPerBlock + ResultBuilder.BytesPerBlock) * k);
    }

    /// <summary>What lies on the heap: the objects, the arrays of each block, and the result at its worst.</summary>
    private static long Outside(long n, int k, int shift) =>
        ObjectBytes
        + ((long)HeapBytesPerBlock * k)
        + (RangeCount(n, shift) * (Bits.WidthFor(k) + (shift == 0 ? 2 : shift + 4)) / 8);
}
