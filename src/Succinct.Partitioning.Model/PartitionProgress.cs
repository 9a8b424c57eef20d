namespace Succinct.Partitioning;

/// <summary>How far a partitioner has come. Immutable, and so thread-safe.</summary>
/// <remarks>
/// It is reported on the calling thread, about once in a million nodes and edges and at the end of each pass. While an edge list
/// is read, its nodes are not known yet: the counts are 0 of 1, and only <see cref="Fraction"/> grows.
/// </remarks>
public readonly record struct PartitionProgress
{
    /// <summary>The nodes read, summed over the passes so far.</summary>
    public long NodesDone { get; init; }

    /// <summary>The nodes to read in all passes.</summary>
    public long NodesTotal { get; init; }

    /// <summary>The nodes among those done that came from a checkpoint. A run that has any reports before it reads on.</summary>
    public long NodesResumed { get; init; }

    /// <summary>The share that is done, from 0 to 1.</summary>
    public double Fraction =>
        NodesTotal == 0 || NodesDone == NodesTotal ? 1 : ReadingShare + ((1 - ReadingShare) * NodesDone / NodesTotal);

    /// <summary>The share of the work that was done before the first node.</summary>
    internal double ReadingShare { get; init; }
}
