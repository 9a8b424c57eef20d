namespace Succinct.Partitioning.Model.Internals;

/// <summary>Reports the reading of a graph that has to be sorted, and then the passes over it, as one piece of work.</summary>
/// <param name="progress">The caller's.</param>
/// <param name="share">About how much of the time the reading takes.</param>
/// <param name="reading">The caller's own progress of the reading alone.</param>
internal sealed class ReadingProgress(IProgress<PartitionProgress> progress, double share, IProgress<double>? reading)
    : IProgress<double>,
        IProgress<PartitionProgress>
{
    private double _done;

    public void Report(double value)
    {
        _done = share * value;
        reading?.Report(value);
        progress.Report(new PartitionProgress { NodesTotal = 1, ReadingShare = _done });
    }

    public void Report(PartitionProgress value) => progress.Report(value with { ReadingShare = _done });
}
