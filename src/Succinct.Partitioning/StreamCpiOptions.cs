namespace Succinct.Partitioning;

/// <summary>Where a partitioner remembers its choices. The store never changes the partition.</summary>
public enum BlockStore
{
    /// <summary>A run-length vector: the paper's contribution.</summary>
    RunLength,

    /// <summary>1, 2 or 4 bytes a node, as k needs.</summary>
    Array,
}

/// <summary>How a block is scored for a node.</summary>
public enum BlockScore
{
    /// <summary>The edges into the block, less a penalty that grows with the square root of its weight.</summary>
    Fennel,

    /// <summary>Linear deterministic greedy: the edges into the block, times the share of it that is still free.</summary>
    Ldg,
}

/// <summary>The options of <see cref="StreamCpiPartitioner"/>. The defaults are the paper's. Immutable, and so thread-safe.</summary>
public sealed record StreamCpiOptions : PartitionOptions
{
    /// <summary>Creates the default options.</summary>
    public StreamCpiOptions()
    {
    }

    internal StreamCpiOptions(PartitionOptions shared)
        : base(shared)
    {
    }

    /// <summary>The paper's κ, at least 1: the factor by which the previous node's block is favoured. Larger means longer runs.</summary>
    public double Kappa
    {
        get;
        init => field = AtLeast(value, 1, nameof(Kappa));
    } = 1;

    /// <summary>The paper's β: the nodes in each run-length vector, or null for a single one.</summary>
    public long? BatchSize
    {
        get;
        init => field = value is null or > 0 ? value : throw new ArgumentOutOfRangeException(nameof(BatchSize), value, "BatchSize must be at least 1.");
    }

    /// <summary>Where choices are remembered.</summary>
    public BlockStore Store
    {
        get;
        init => field = Defined(value, nameof(Store));
    }

    /// <summary>How blocks are scored.</summary>
    public BlockScore Score
    {
        get;
        init => field = Defined(value, nameof(Score));
    }

    private static TEnum Defined<TEnum>(TEnum value, string name)
        where TEnum : struct, Enum => Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(name, value, $"No such {name}.");
}
