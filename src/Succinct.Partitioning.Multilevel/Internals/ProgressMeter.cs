namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>Reports the work as three passes over the nodes: reading, coarsening and refining.</summary>
internal sealed class ProgressMeter(IProgress<PartitionProgress>? progress, long nodeCount)
{
    private const int Passes = 3;

    /// <summary>The most reports while reading.</summary>
    private const int ReadingSteps = 64;

    private long _done = -1;

    public void Read(long nodes)
    {
        if (nodes - _done > nodeCount / ReadingSteps)
        {
            Report(nodes);
        }
    }

    /// <summary>A level's work goes with its nodes, so most of it lies in the finest.</summary>
    public void Coarsened(int levelNodes, int finestNodes) => Report((2 * nodeCount) - ShareOf(levelNodes, finestNodes));

    public void Refined(int levelNodes, int finestNodes) => Report((2 * nodeCount) + (ShareOf(levelNodes, finestNodes) / 8 * 7));

    public void Finished() => Report(Passes * nodeCount);

    private long ShareOf(int levelNodes, int finestNodes) => (long)((Int128)nodeCount * levelNodes / Math.Max(1, finestNodes));

    private void Report(long done)
    {
        _done = done;
        progress?.Report(new PartitionProgress { NodesDone = done, NodesTotal = Passes * nodeCount });
    }
}
