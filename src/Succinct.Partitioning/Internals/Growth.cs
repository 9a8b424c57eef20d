using Succinct.Graphs;
using Succinct.Internals.Serialization;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Internals;

/// <summary>Gives a pass over a graph of unknown size the limit and the penalty that suit the nodes so far.</summary>
internal sealed class Growth(ScoredPass pass, Problem start, long expectedNodes)
{
    /// <summary>
    /// What is added to the run cost. Under a limit that stays tight, the lightest block changes all the time, and would scatter
    /// consecutive nodes that have no neighbour yet. This settles such near ties for the previous block.
    /// </summary>
    public const double RunCost = 0.007;

    /// <summary>
    /// Nodes without edges go to one block in stretches of so many, or of an eighth of a block if that is more.
    /// </summary>
    private const int LeastStretch = 128;

    /// <summary>The nodes, their weight and that of their edges, when the penalty was last worked out.</summary>
    private long[] _counts = new long[3];

    /// <summary>A graph that takes any nodes.</summary>
    public static GraphHeader Weighted { get; } =
        new(GraphHeader.MaxTotal, GraphHeader.MaxTotal)
        {
            HasNodeWeights = true,
            HasEdgeWeights = true,
            TotalNodeWeight = GraphHeader.MaxTotal,
            TotalEdgeWeight = GraphHeader.MaxTotal,
        };

    public static GraphHeader WithoutEdgeWeights { get; } = Weighted with { HasEdgeWeights = false };

    /// <summary>Prepares the pass for a node.</summary>
    /// <param name="node">The node, with only its earlier neighbours.</param>
    /// <param name="nodeWeight">The total weight that it brings the graph to.</param>
    public void Admit(NodeBatch node, long nodeWeight)
    {
        Assignment assignment = pass.Assignment;
        assignment.Limit = start.Limits.EqualLimitFor(Math.Max(nodeWeight, expectedNodes));
        if (node.ArcCount == 0)
        {
            // No edge draws it anywhere, so it would stay in the previous block until that is full.
            Int128 stretch = Int128.Max(
                (Int128)LeastStretch * nodeWeight / (assignment.Count + 1),
                nodeWeight / start.BlockCount / 8
            );
            assignment.Limit = (long)Int128.Min(assignment.Limit, assignment.Loads[assignment.Loads.Lightest] + stretch);
        }

        // A new penalty costs O(k), so it is worked out only once the graph has grown by a sixty-fourth.
        if (pass.Assignment.Count >= _counts[0] + (_counts[0] >> 6))
        {
            _counts = [pass.Assignment.Count + 1, nodeWeight, pass.EdgeWeight];
            Estimate();
        }
    }

    public void End(long nodeWeight) => pass.Pose(ProblemOf(pass.Assignment.Count, Math.Max(nodeWeight, expectedNodes), 0));

    public void Save(FrameWriter part) => Array.ForEach(_counts, part.WriteNumber);

    public void Restore(FrameReader frame)
    {
        _counts = [.. _counts.Select(_ => frame.ReadNumber(0, GraphHeader.MaxTotal, "a total"))];
        Estimate();
    }

    /// <summary>Until the expected nodes have come, the graph is taken to go on as it began.</summary>
    private void Estimate()
    {
        double scale = Math.Max(1, (double)expectedNodes / Math.Max(1, _counts[0]));
        pass.Pose(
            ProblemOf(Math.Max(_counts[0], expectedNodes), Math.Max(expectedNodes, Scaled(_counts[1])), Scaled(_counts[2]))
        );

        long Scaled(double total) => (long)Math.Min(total * scale, GraphHeader.MaxTotal);
    }

    private Problem ProblemOf(long nodes, long nodeWeight, long edgeWeight) =>
        new(
            new GraphHeader(nodes, edgeWeight) { HasNodeWeights = true, TotalNodeWeight = nodeWeight },
            start.BlockCount,
            start.Options
        );
}
