using Succinct.Partitioning;

namespace StreamCpi.Terminal;

/// <summary>Says once from where a run goes on, and passes all progress on.</summary>
internal sealed class ResumeNotice(string checkpoint, IProgress<PartitionProgress>? next) : IProgress<PartitionProgress>
{
    private bool _hasTold;

    public void Report(PartitionProgress value)
    {
        if (value.NodesResumed > 0 && !_hasTold)
        {
            _hasTold = true;
            Messages.Tell($"going on from node {value.NodesResumed:N0} of {value.NodesTotal:N0}, where '{checkpoint}' ends");
        }

        next?.Report(value);
    }
}
