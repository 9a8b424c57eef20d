namespace Succinct.Partitioning;

/// <summary>The options of <see cref="MultilevelPartitioner"/>. Immutable, and so thread-safe.</summary>
public sealed record MultilevelOptions : PartitionOptions
{
    /// <summary>Any number, 1 by default. Another seed gives another partition, which is about as good.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// From 1, the default, to 2^20. It takes about that many times as long, and never cuts more than with less.
    /// </summary>
    /// <remarks>Each further unit makes another partition and combines it with an earlier one, within the same memory.</remarks>
    public int Effort
    {
        get;
        init =>
            field = value is >= 1 and <= 1 << 20
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Effort), value, "Effort must be from 1 to 2^20.");
    } = 1;

    /// <summary>How much lighter than its share a block may be, in percent, or null for any.</summary>
    /// <remarks>No block then has less than ⌊(1 − percent / 100) · W · share / Σ shares⌋ of anything that is balanced.</remarks>
    public double? UnderloadPercent
    {
        get;
        init => field = Percent(value, nameof(UnderloadPercent));
    }

    /// <inheritdoc cref="StreamCpiOptions.RunCost"/>
    public double RunCost
    {
        get;
        init => field = AtLeast(value, 0, nameof(RunCost));
    }

    /// <summary>Whether every block has to be one connected piece.</summary>
    public bool Connected { get; init; }

    /// <summary>Nodes that have to be in certain blocks, or null.</summary>
    public GivenBlocks? Fixed { get; init; }

    /// <summary>
    /// An earlier partition to improve or adapt, or null. Its k may differ, and the graph may have gained or lost ids.
    /// </summary>
    /// <remarks>Blocks keep their numbers. Those from k on are dissolved, and their nodes count as moved.</remarks>
    public GivenBlocks? StartFrom { get; init; }

    /// <summary>
    /// The most nodes that may leave their block, in percent of those that <see cref="StartFrom"/> gives one, or null.
    /// </summary>
    public double? MaxMovedPercent
    {
        get;
        init => field = Percent(value, nameof(MaxMovedPercent));
    }

    internal override double? Underload => UnderloadPercent;

    internal override double ReadingShare => 0.2 / Effort;

    internal override string CheckpointObstacle => "the multilevel method";

    internal override string? MultilevelConstraint =>
        Connected ? nameof(Connected)
        : Fixed is not null ? nameof(Fixed)
        : StartFrom is not null ? nameof(StartFrom)
        : MaxMovedPercent is not null ? nameof(MaxMovedPercent)
        : UnderloadPercent is not null ? nameof(UnderloadPercent)
        : null;

    private static double? Percent(double? value, string name) =>
        value is null or (>= 0 and <= 100)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"{name} must be from 0 to 100.");
}
