using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Serialization;

namespace Succinct.Graphs.Internals.Generators;

/// <summary>The Delaunay triangulation of uniform points on the unit torus, numbered along a Hilbert curve.</summary>
/// <remarks>Each point's neighbours are found alone, among as many rings of cells as it takes to be sure of them.</remarks>
internal sealed class DelaunayGraph : NodeStream
{
    /// <summary>Fewer points hardly ever have a triangulation without a repeated edge, and below 7 none do.</summary>
    public const int LeastNodes = 7;

    /// <summary>Emptier cells would send more points to a second ring, and fuller ones make each compare more.</summary>
    private const int LeastCellPoints = 3;

    /// <summary>
    /// An edge repeats only across an empty circle half as wide as the torus. With more points its chance is below 10^-35.
    /// </summary>
    private const int FewNodes = 512;

    private readonly DelaunayStar _near = new();
    private readonly DelaunayStar _far = new();
    private readonly List<long> _neighbors = [];
    private (int X, int Y) _cell;
    private long _nextCell;
    private int _next;

    /// <summary>The rings that <see cref="_far"/> holds for this cell, or 0.</summary>
    private int _farRings;

    public DelaunayGraph(long nodeCount, ulong seed)
    {
        Header = new GraphHeader(nodeCount, 3 * nodeCount) { EarlierNeighborsOnly = true };
        int levels = (int)long.Log2(nodeCount / LeastCellPoints) / 2;
        ulong draw = 0;
        do
        {
            Grid = new PointGrid(nodeCount, levels, Math.Clamp(levels, 2, 6), new SeededHash(seed).Branch(5).At(draw++))
            {
                HasDistinctPoints = true,
            };
        } while (nodeCount <= FewNodes && !IsSimple());

        Rewind();
    }

    public override GraphHeader Header { get; }

    public override bool CanRestart => true;

    public PointGrid Grid { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Fill(NodeBatch batch)
    {
        batch.IsSifted = true;
        while (batch.NextNode < Header.NodeCount && !batch.IsFull)
        {
            FindNeighbors();
            (int arcs, long node) = (batch.ArcCount, batch.NextNode);
            batch.Reserve(batch.Count + 1, arcs + _neighbors.Count);
            foreach (long neighbor in CollectionsMarshal.AsSpan(_neighbors))
            {
                batch.Targets[arcs] = neighbor;
                arcs += neighbor < node ? 1 : 0;
            }

            batch.EndNode(arcs);
        }
    }

    protected override void Rewind() => (_nextCell, _next) = (0, _near.OwnCount);

    private protected override void WriteBookmark(FrameWriter bookmark)
    {
        bookmark.WriteNumber(_nextCell);
        bookmark.WriteNumber(_next);
    }

    private protected override void Seek(FrameReader bookmark, long position, CancellationToken cancellationToken)
    {
        EnterCell((_nextCell = bookmark.ReadNumber(1, 1L << (2 * Grid.Levels), "the cell")) - 1);
        _next = (int)bookmark.ReadNumber(0, _near.OwnCount, "the point");
    }

    private void EnterCell(long index)
    {
        _cell = HilbertCurve.CellOf(index, Grid.Levels);
        _near.Gather(Grid, _cell.X, _cell.Y, rings: 1);
        (_next, _farRings) = (0, 0);
    }

    /// <summary>Whether the triangulation has no loop and no repeated edge.</summary>
    private bool IsSimple()
    {
        Rewind();
        for (long node = 0; node < Header.NodeCount; node++)
        {
            FindNeighbors();
            if (_neighbors.Contains(node) || _neighbors.Distinct().Count() < _neighbors.Count)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Goes on to the next node.</summary>
    private void FindNeighbors()
    {
        while (_next == _near.OwnCount)
        {
            EnterCell(_nextCell++);
        }

        int point = _next++;
        if (_near.TryFind(point, _neighbors))
        {
            return;
        }

        while (_farRings == 0 || !_far.TryFind(point, _neighbors))
        {
            _far.Gather(Grid, _cell.X, _cell.Y, _farRings = Math.Max(2, _farRings + 1));
        }
    }
}
