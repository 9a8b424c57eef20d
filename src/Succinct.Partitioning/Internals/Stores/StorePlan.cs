using Succinct.Graphs;
using Succinct.Internals;
using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.RunLength;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>Picks the store of one pass, and holds it to the memory budget.</summary>
internal static class StorePlan
{
    /// <summary>What the external store keeps in memory before it starts its file.</summary>
    public const int FileMemory = 1 << 12;

    /// <summary>What a run-length vector may take beyond its bits an element, and what a further batch may.</summary>
    private const long VectorSlack = 16_000;

    /// <exception cref="ArgumentException">The budget is too small.</exception>
    public static Assignment CreateAssignment(Problem problem, StreamCpiOptions options, PartitionTextWriter? output)
    {
        (long n, int k) = (problem.Header.NodeCount, problem.BlockCount);

        // Restreaming holds two passes at once.
        int copies = Math.Min(options.Passes, 2);
        if (options.MemoryBudget is not long budget || budget / copies >= WorstCase(n, k, options))
        {
            return new Assignment(problem, CreateStore(n, k, options), null, output);
        }

        long fewestRuns = Math.Min(n, k);
        Int128 minimum =
            copies
            * (
                options.Store == BlockStore.RunLength
                    ? BoundedRunVector.SizeFor(Bits.WidthFor(k), n, fewestRuns)
                    : WorstCase(n, k, options)
            );
        if (budget < minimum)
        {
            throw new ArgumentException(
                $"The memory budget of {budget} bytes is too small for {k} blocks of {n} nodes: the minimum is {minimum} bytes"
                    + (options.Store == BlockStore.RunLength ? "." : ". The run-length store can shrink further.")
            );
        }

        long capacity = Math.Max(fewestRuns, BoundedRunVector.RunCapacityFor(Bits.WidthFor(k), n, budget / copies));
        return new Assignment(
            problem,
            new BoundedStore(new BoundedRunVector(Bits.WidthFor(k), n, capacity)),
            capacity < n ? new RunBudget(problem, capacity) : null,
            output
        );
    }

    /// <summary>The queue's memory, which shrinks to fit a budget.</summary>
    public static long QueueMemory(StreamCpiOptions options) =>
        Math.Min(options.QueueMemory, (options.MemoryBudget - FileMemory) ?? long.MaxValue);

    private static int ArrayWidth(int k) =>
        k <= 1 << 8 ? 1
        : k <= 1 << 16 ? 2
        : 4;

    public static Int128 WorstCase(Int128 n, int k, StreamCpiOptions options) =>
        options.Store switch
        {
            BlockStore.Array => (n * ArrayWidth(k)) + (n * ArrayWidth(k) / 128) + 8400,
            BlockStore.External => GraphReadOptions.MinSortMemory + FileMemory,
            _ => (n * ((4 * Bits.WidthFor(k)) + 5) / 32) + (VectorSlack * (1 + (n / options.BatchSize ?? 0))),
        };

    private static IBlockStore CreateStore(long n, int k, StreamCpiOptions options) =>
        options.Store switch
        {
            BlockStore.Array => ArrayWidth(k) switch
            {
                1 => new ArrayStore<byte>(),
                2 => new ArrayStore<ushort>(),
                _ => new ArrayStore<int>(),
            },
            BlockStore.External when new SpillFile(options.Input?.TempFolder, FileMemory) is var file => ArrayWidth(k) switch
            {
                1 => new FileStore<byte>(file, FileMemory),
                2 => new FileStore<ushort>(file, FileMemory),
                _ => new FileStore<int>(file, FileMemory),
            },
            _ when options.BatchSize is long size => new BatchedStore(new BatchedRunLengthVector<int>(size)),
            _ => new HybridStore(n, k),
        };
}
