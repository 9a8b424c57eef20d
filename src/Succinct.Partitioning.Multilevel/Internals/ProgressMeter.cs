namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>Reports the work as passes over the nodes: one to read, and for each cycle one to coarsen and one to refine.</summary>
/// <remarks>Cycles that could not be foreseen, as when constraints need another attempt, leave the report where it is.</remarks>
internal sealed class ProgressMeter(IProgress<PartitionProgress>? progress, long nodeCount, int cycles = 1)
{
    /// <summary>The most reports while reading.</summary>
    private const int ReadingSteps = 64;

    private long _done = -1;
    private int _cycle;

    public void Read(long nodes)
    {
        if (nodes - _done > nodeCount / ReadingSteps)
        {
            Report(0, nodes);
        }
    }

    public void NextCycle() => _cycle = Math.Min(_cycle + 1, cycles - 1);

    /// <summary>A level's work goes with its nodes, so most of it lies in the finest.</summary>
    public void Coarsened(int levelNodes, int finestNodes) =>
        Report((2 * _cycle) + 1, nodeCount - ShareOf(levelNodes, finestNodes));

    public void Refined(int levelNodes, int finestNodes) => Report((2 * _cycle) + 2, ShareOf(levelNodes, finestNodes) / 8 * 7);

    public void Finished() => Report((2 * cycles) + 1, 0);

    private long ShareOf(int levelNodes, int finestNodes) => (long)((Int128)nodeCount * levelNodes / Math.Max(1, finestNodes));

    private long NodesOf(int passes, long nodes) => long.CreateSaturating(((Int128)passes * nodeCount) + nodes);

    private void Report(int passes, long nodes)
    {
        _done = Math.Max(_done, NodesOf(passes, nodes));
        progress?.Report(new PartitionProgress { NodesDone = _done, NodesTotal = NodesOf((2 * cycles) + 1, 0) });
    }
}
