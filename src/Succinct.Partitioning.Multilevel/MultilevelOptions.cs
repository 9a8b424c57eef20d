namespace Succinct.Partitioning;

/// <summary>The options of <see cref="MultilevelPartitioner"/>. Immutable, and so thread-safe.</summary>
public sealed record MultilevelOptions : PartitionOptions
{
    /// <summary>Any number, 1 by default. Another seed gives another partition, which is about as good.</summary>
    public long Seed { get; init; } = 1;

    /// <inheritdoc cref="StreamCpiOptions.RunCost"/>
    public double RunCost
    {
        get;
        init => field = AtLeast(value, 0, nameof(RunCost));
    }
}
