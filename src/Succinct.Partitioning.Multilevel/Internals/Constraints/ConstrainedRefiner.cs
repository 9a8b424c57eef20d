using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Makes a level's partition keep the constraints: as far as its grain allows, and on the first level wholly.</summary>
internal sealed class ConstrainedRefiner(
    Context context,
    ConstraintSet constraints,
    ConstraintTracker tracker,
    Refiner refiner,
    int finestCount
)
{
    /// <summary>A level this small is loaded whole. Of a larger one only the boundaries are loaded, at first.</summary>
    private const int SmallLevel = 50_000;

    private const int CoarsePasses = 12;
    private const int FinestPasses = 300;

    private readonly int[] _buffer = new int[finestCount];

    /// <summary>A block that is not in one piece, or -1.</summary>
    private int _brokenBlock = -1;

    /// <summary>The nodes of the graph.</summary>
    public int FinestCount => finestCount;

    /// <summary>By about how many nodes the partition misses the constraints.</summary>
    public double Violation => tracker.Overflow + tracker.ExcessMoves;

    /// <summary>Restores the constraints, searches for a better cut, and reconnects what the searches have disconnected.</summary>
    public void Refine(Level level)
    {
        NodeAttributes attributes = NodeAttributes.Of(level);
        Labels blocks = refiner.Blocks;
        for (int node = 0; node < attributes.Count && attributes.IsFinest && constraints.HasFixed; node++)
        {
            if (attributes.IsFixed(node) && blocks[node] != attributes.GivenBlockOf(node))
            {
                blocks[node] = attributes.GivenBlockOf(node);
                refiner.Boundary.Add(node);
            }
        }

        Restore(level, connects: false);
        refiner.Refine(level, isFinest: false);
        if (constraints.IsConnected || constraints.HasStart)
        {
            Restore(level, constraints.IsConnected);
        }

        tracker.Open(attributes, blocks, finestCount);
    }

    /// <summary>The loads of the first level's partition.</summary>
    /// <exception cref="ConstraintException">It has a block in pieces, or moves too many nodes.</exception>
    public long[][] Finish(int k)
    {
        if (_brokenBlock >= 0)
        {
            throw new ConstraintException(
                $"No way was found to make block {_brokenBlock} one "
                    + $"piece{(constraints.HasFixed ? " around the fixed nodes" : "")} (MultilevelOptions.Connected)."
            );
        }

        if (tracker.ExcessMoves > 0)
        {
            throw constraints.TooManyMoves(tracker.Moved + (long)Math.Ceiling(tracker.Overflow), "The best that was found needs");
        }

        return
        [
            .. Enumerable
                .Range(0, constraints.Measures.Count)
                .Select(measure => Enumerable.Range(0, k).Select(block => tracker[block, measure]).ToArray()),
        ];
    }

    private void Restore(Level level, bool connects)
    {
        NodeAttributes attributes = NodeAttributes.Of(level);
        double tolerance = attributes.IsFinest ? 0 : 0.5 / attributes.Count;
        int?[] depths =
            attributes.Count <= SmallLevel ? [null]
            : attributes.IsFinest ? [1, 2, 4, 8, null]
            : [1, 2];
        tracker.Open(attributes, refiner.Blocks, finestCount);
        _brokenBlock = connects ? 0 : -1;
        foreach (int? depth in depths)
        {
            if (_brokenBlock < 0 && tracker.IsBalanced(tolerance) && tracker.ExcessMoves == 0 && tracker.EmptyBlocks == 0)
            {
                break;
            }

            var graph = new BoundaryGraph(context, level, refiner.Blocks, depth, _buffer);
            if (constraints.IsConnected)
            {
                _brokenBlock = new Connector(graph, constraints, attributes.IsFinest).Run();
                Apply(graph, level);
            }

            var balancer = new MultiConstraintBalancer(graph, constraints, tracker, context.Random);
            balancer.SeedEmptyBlocks();
            balancer.Run(
                tolerance * finestCount,
                attributes.IsFinest && depth is null ? FinestPasses : CoarsePasses,
                allowsFarMoves: depth is null,
                context.CancellationToken
            );
            Apply(graph, level);
        }

        refiner.Weigh(level);
    }

    private void Apply(BoundaryGraph graph, Level level)
    {
        graph.Apply(level.NodeCount, refiner.Blocks, refiner.Boundary);
        tracker.Open(NodeAttributes.Of(level), refiner.Blocks, finestCount);
    }
}
