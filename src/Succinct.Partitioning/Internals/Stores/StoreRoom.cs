using Succinct.Graphs.Internals;
using Succinct.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>Works out what a memory limit leaves for the block store.</summary>
internal static class StoreRoom
{
    /// <summary>What does not depend on the method: the reader, the ids, and some arrays over the blocks.</summary>
    public static long OthersOf(int k, long idBytes) => MemoryLimits.BufferBytes + (72L * k) + idBytes;

    /// <summary>Options whose store may fit, and the room for it unless it is sure to.</summary>
    /// <exception cref="ArgumentException">The limit is too small.</exception>
    public static (StreamCpiOptions Options, long? Room) Fit(Problem problem, StreamCpiOptions options, long idBytes)
    {
        (long n, int k) = (problem.Header.NodeCount, problem.BlockCount);
        int copies = Math.Min(options.Passes, 2);
        long others = OthersOf(k, idBytes) + BufferBytes(problem, options);
        long room = options.MemoryLimit!.Value - others;
        if (options.Store == BlockStore.External)
        {
            MemoryLimits.Require(
                options.MemoryLimit,
                others + (copies * (long)StorePlan.WorstCase(n, k, options)),
                $"{k} blocks"
            );
            return (options with { MemoryBudget = Math.Min(room, options.MemoryBudget ?? room) }, null);
        }

        if (options.MemoryBudget <= room || copies * StorePlan.WorstCase(n, k, options) <= room)
        {
            return (options, null);
        }

        // The kind of store never changes the partition, so the smallest is taken.
        MemoryLimits.Require(
            options.MemoryLimit,
            others + (copies * BoundedRunVector.SizeFor(Bits.WidthFor(k), n, Math.Min(n, k))),
            $"{k} blocks of {n} nodes with these options"
        );
        return (options with { Store = BlockStore.RunLength, BatchSize = null }, room);
    }

    /// <summary>
    /// The most that a buffer takes: for each node its arrays, its arcs on all levels, and those arcs as they came.
    /// </summary>
    private static long BufferBytes(Problem problem, StreamCpiOptions options)
    {
        long arcsAsTheyCame = (options.Passes > 1 ? 16 : 8) * (problem.Header.HasEdgeWeights ? 12 : 4);
        return options.BufferSize > 1
            ? Math.Min(options.BufferSize, problem.Header.NodeCount) * (130 + (options.Passes > 1 ? 544 : 288) + arcsAsTheyCame)
            : 0;
    }
}
