using Succinct.Graphs;

namespace Succinct.Partitioning;

/// <summary>Where a partitioner remembers its choices. The store never changes the partition.</summary>
public enum BlockStore
{
    /// <summary>
    /// The paper's run-length vector. Where runs are so short that it is smaller, blocks are bit-packed instead.
    /// </summary>
    RunLength,

    /// <summary>1, 2 or 4 bytes a node, as k needs.</summary>
    Array,

    /// <summary>
    /// The paper's Fennel-ExtPQ: blocks travel to later neighbours through a priority queue in temporary files.
    /// </summary>
    /// <remarks>
    /// A buffer, further passes and pushed nodes cannot use the queue, and slowly read single blocks from a file
    /// instead.
    /// </remarks>
    External,
}

/// <summary>How a block is scored for a node.</summary>
public enum BlockScore
{
    /// <summary>The edges into the block, less a penalty that grows with the square root of its weight.</summary>
    Fennel,

    /// <summary>Linear deterministic greedy: the edges into the block, times the share of it that is still free.</summary>
    Ldg,
}

/// <summary>
/// The options of <see cref="StreamCpiPartitioner"/>. The defaults are the paper's. Immutable, and so thread-safe.
/// </summary>
public sealed record StreamCpiOptions : PartitionOptions
{
    /// <summary>Creates the default options.</summary>
    public StreamCpiOptions() { }

    internal StreamCpiOptions(PartitionOptions shared)
        : base(shared) { }

    /// <summary>The default: one node at a time, as in the paper.</summary>
    public static StreamCpiOptions Fast { get; } = new();

    /// <summary>
    /// A store no larger than that of κ = 20 as a rule, with a clearly smaller cut. Add to it with <c>with</c>.
    /// </summary>
    public static StreamCpiOptions Small { get; } = new() { BufferSize = 1 << 15, RunCost = 0.6 };

    /// <summary>The smallest cut of a single pass. Add to it with <c>with</c>.</summary>
    public static StreamCpiOptions Quality { get; } = new() { BufferSize = 42_000, RunCost = 0.06 };

    /// <summary>
    /// What one more run costs, in cut edges as a multiple of the mean degree. 0 by default; 0.05 is mild and 1 is
    /// strong.
    /// </summary>
    /// <remarks>
    /// Consecutive nodes count as joined by an edge of that weight, so that a small cut also means a small store.
    /// </remarks>
    public double RunCost
    {
        get;
        init => field = AtLeast(value, 0, nameof(RunCost));
    }

    /// <summary>
    /// The most nodes that are partitioned together, by a multilevel method with the Fennel score. 0 or 1 is no buffer.
    /// </summary>
    /// <remarks>
    /// A buffer also ends at 8 earlier neighbours for each of these nodes, and takes a few hundred bytes for each.
    /// </remarks>
    public int BufferSize
    {
        get;
        init => field = (int)AtLeast(value, 0, nameof(BufferSize));
    }

    /// <summary>The most times to stream the graph, each time knowing the pass before. The best pass is returned.</summary>
    /// <remarks>It stops at the first pass that is no better. The graph has to be one that can be read again.</remarks>
    public int Passes
    {
        get;
        init => field = (int)AtLeast(value, 1, nameof(Passes));
    } = 1;

    /// <summary>
    /// A hard cap on <see cref="PartitionResult.StoreBytes"/>, or null for none. Runs get dearer as far as it demands.
    /// </summary>
    /// <remarks>
    /// A budget too small for k runs makes the partitioner throw an <see cref="ArgumentException"/> that names the
    /// minimum.
    /// </remarks>
    public long? MemoryBudget
    {
        get;
        init =>
            field = value is null or >= 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(MemoryBudget), value, "MemoryBudget must not be negative.");
    }

    /// <summary>
    /// The paper's κ, at least 1: the factor by which the previous node's block is favoured. Larger means longer runs.
    /// </summary>
    public double Kappa
    {
        get;
        init => field = AtLeast(value, 1, nameof(Kappa));
    } = 1;

    /// <summary>The paper's β: the nodes in each run-length vector, or null for a single one.</summary>
    public long? BatchSize
    {
        get;
        init =>
            field = value is null or > 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(BatchSize), value, "BatchSize must be at least 1.");
    }

    /// <summary>Where choices are remembered.</summary>
    public BlockStore Store
    {
        get;
        init => field = Defined(value, nameof(Store));
    }

    /// <summary>The bytes of memory for <see cref="BlockStore.External"/>, 3 MB by default and at least 64 kB.</summary>
    /// <remarks>Its files go to the <see cref="GraphReadOptions.TempFolder"/> of <see cref="PartitionOptions.Input"/>.</remarks>
    public long QueueMemory
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, GraphReadOptions.MinSortMemory, nameof(QueueMemory));
            field = value;
        }
    } = 3 << 20;

    /// <summary>How blocks are scored.</summary>
    public BlockScore Score
    {
        get;
        init => field = Defined(value, nameof(Score));
    }

    internal override string? CheckpointObstacle =>
        BufferSize > 1 ? "a buffer"
        : Passes > 1 ? "several passes"
        : Store == BlockStore.External ? "the external store"
        : base.CheckpointObstacle;

    private static TEnum Defined<TEnum>(TEnum value, string name)
        where TEnum : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(name, value, $"No such {name}.");
}
