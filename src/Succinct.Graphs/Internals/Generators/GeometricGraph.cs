using Succinct.Internals.Serialization;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>
/// Uniform points in the unit square, joined where they are nearer than a radius, and numbered along a Hilbert curve.
/// </summary>
/// <remarks>A cell is at least as wide as the radius, so a point's neighbours are in its cell and the eight around it.</remarks>
internal sealed class GeometricGraph : NodeStream
{
    /// <summary>The points in a chunk. More would make fewer cells twice, and leave the L2 cache.</summary>
    private const long ChunkPoints = 1 << 16;

    /// <summary>In a sparse graph, cells are kept this full on average, so that empty ones do not take the time.</summary>
    private const long LeastCellPoints = 4;

    private readonly Candidates _candidates;
    private long _nextCell;

    /// <summary>The candidate that is the next node. The cell's own points are the last candidates.</summary>
    private int _next;

    /// <param name="nodeCount">The number of points.</param>
    /// <param name="radius">The distance below which points are joined.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="chunkBits">The chunk's side as a power of two, or null to suit the cache. The graph is the same.</param>
    public GeometricGraph(long nodeCount, double radius, ulong seed, int? chunkBits = null)
    {
        int levels = 0,
            bits = 2;
        while (Math.ScaleB(radius, levels + 1) <= 1 && nodeCount >> (2 * (levels + 1)) >= LeastCellPoints)
        {
            levels++;
        }

        while (bits < Math.Min(levels, 6) && (nodeCount >> (2 * levels)) << (2 * (bits + 1)) <= ChunkPoints)
        {
            bits++;
        }

        Grid = new PointGrid(nodeCount, levels, chunkBits ?? bits, seed);
        double steps = Math.ScaleB(radius, levels + PointGrid.SideBits);
        _candidates = new Candidates((int)Math.Clamp(Math.Ceiling(steps * steps), 1, 1 << 30));
        Header = new GraphHeader(nodeCount, (long)Math.Round(0.5 * nodeCount * (nodeCount - 1) * EdgeProbability(radius)))
        {
            EarlierNeighborsOnly = true,
        };
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    public PointGrid Grid { get; }

    /// <summary>
    /// The chance that two points are joined, the square's borders included. Above a radius of 1 it is within 2%.
    /// </summary>
    public static double EdgeProbability(double radius) =>
        radius <= 1
            ? radius * radius * (Math.PI - (8 * radius / 3) + (radius * radius / 2))
            : Math.Min(1, EdgeProbability(1) + ((1 - EdgeProbability(1)) * (radius - 1) / (Math.Sqrt(2) - 1)));

    protected override void Fill(NodeBatch batch)
    {
        batch.IsSifted = true;
        while (batch.NextNode < Header.NodeCount && !batch.IsFull)
        {
            while (_next == _candidates.Count)
            {
                EnterCell(_nextCell++);
            }

            int arcs = batch.ArcCount;
            batch.Reserve(batch.Count + 1, arcs + _next);
            batch.EndNode(arcs + _candidates.FindNear(_next++, ref batch.Targets[arcs]));
        }
    }

    protected override void Rewind() => (_nextCell, _next) = (0, _candidates.Count);

    private protected override void WriteBookmark(FrameWriter bookmark)
    {
        bookmark.WriteNumber(_nextCell);
        bookmark.WriteNumber(_next);
    }

    private protected override void Seek(FrameReader bookmark, long position, CancellationToken cancellationToken)
    {
        EnterCell((_nextCell = bookmark.ReadNumber(1, 1L << (2 * Grid.Levels), "the cell")) - 1);
        _next = (int)bookmark.ReadNumber(_next, _candidates.Count, "the point");
    }

    private void EnterCell(long index)
    {
        (int x, int y) = HilbertCurve.CellOf(index, Grid.Levels);
        int last = (1 << Grid.Levels) - 1;
        Cell own = Grid[x, y];
        _candidates.Clear();
        for (int row = Math.Max(0, y - 1); row <= Math.Min(last, y + 1); row++)
        {
            for (int column = Math.Max(0, x - 1); column <= Math.Min(last, x + 1); column++)
            {
                if (Grid[column, row] is Cell other && other.FirstNode < own.FirstNode)
                {
                    _candidates.Add(other, column - x, row - y);
                }
            }
        }

        _next = _candidates.Count;
        _candidates.Add(own, 0, 0);
    }
}
