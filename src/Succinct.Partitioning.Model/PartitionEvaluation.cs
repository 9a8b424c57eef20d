using System.Text;
using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Evaluation;

namespace Succinct.Partitioning;

/// <summary>The figures of a partition that was read from a file. Immutable, and so thread-safe.</summary>
public sealed class PartitionEvaluation : PartitionQuality
{
    private readonly Traffic _traffic;

    internal PartitionEvaluation(
        Problem problem,
        PartitionTotals totals,
        long communicationVolume,
        Traffic traffic,
        NodeStream nodes
    )
        : base(problem, totals, nodes)
    {
        CommunicationVolume = communicationVolume;
        _traffic = traffic;
    }

    /// <summary>The number of other blocks that hold a neighbour of a node, times its size, summed over the nodes.</summary>
    public long CommunicationVolume { get; }

    /// <summary>Writes an SVG picture of each block's load against its limit, and of the traffic between blocks.</summary>
    /// <param name="stream">Where it goes. It stays open.</param>
    /// <param name="title">Any text.</param>
    public void WriteChart(Stream stream, string title = "")
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(title);
        stream.Write(Encoding.UTF8.GetBytes(new Chart(this, _traffic).Draw(title)));
    }
}
