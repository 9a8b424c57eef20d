using Succinct.Graphs;
using Succinct.Graphs.Internals.Generators;
using Point = (long X, long Y);

namespace Succinct.Tests.Graphs;

public sealed class DelaunayGraphTests
{
    private const int CellSide = 1 << PointGrid.SideBits;

    /// <summary>An edge belongs to the triangulation if it is the side of a triangle whose circle holds no other point.</summary>
    [SeededProperty(30)]
    public void It_is_the_brute_force_graph_of_its_points(int seed)
    {
        int n = new Random(seed).Pick(DelaunayGraph.LeastNodes, 12, 20, 49, 200);
        using var graph = new DelaunayGraph(n, (ulong)seed);
        long side = (long)CellSide << graph.Grid.Levels;
        Point[] points = [.. PointsOf(graph.Grid)];
        (Point Point, int Node)[] copies =
        [
            .. from node in Enumerable.Range(0, n)
            from shift in Enumerable.Range(0, 25)
            select ((points[node].X + (((shift % 5) - 2) * side), points[node].Y + (((shift / 5) - 2) * side)), node),
        ];
        SortedList<long, long>[] lists = TestGraph.Read(graph).Lists;
        for (int node = 0; node < n; node++)
        {
            Point own = points[node];
            (Point Point, int Node)[] near = [.. copies.OrderBy(copy => SquareOf(copy.Point, own)).Skip(1).Take(60)];
            IEnumerable<long> expected =
                from one in near
                where one.Node < node && near.Any(other => IsEmptyTriangle(own, one.Point, other.Point, near))
                orderby one.Node
                select (long)one.Node;
            Assert.Equal(expected, lists[node].Keys);
        }

        Assert.Equal(3 * n, lists.Sum(list => list.Count));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(513)]
    [InlineData(3071)]
    [InlineData(3072)]
    [InlineData(200_000)]
    public void It_has_exactly_3n_edges(int n)
    {
        using NodeStream nodes = GraphGenerator.RandomDelaunay(n, seed: n);
        Assert.Equal(
            (true, 3L * n, 3L * n),
            (GraphChecker.Check(nodes).IsValid, GraphChecker.Check(nodes).EdgeCount, nodes.Header.EdgeCount)
        );
    }

    /// <summary>
    /// On a square lattice every four neighbouring points lie on a circle, and each has to pick the same diagonals.
    /// </summary>
    [Fact]
    public void Points_on_one_circle_get_one_triangulation()
    {
        var grid = new PointGrid(16, levels: 0, chunkBits: 2, seed: 1);
        for (int node = 0; node < 16; node++)
        {
            grid[0, 0].Points[node] = ((node / 4) << 16 | (node % 4)) * (CellSide / 4);
        }

        var star = new DelaunayStar();
        star.Gather(grid, 0, 0, rings: 1);
        List<long>[] lists = [.. Enumerable.Range(0, 16).Select(_ => new List<long>())];
        Assert.All(lists, (list, node) => Assert.True(star.TryFind(node, list)));
        Assert.All(lists, (list, node) => Assert.Equal(6, list.Distinct().Count(other => lists[other].Contains(node))));
    }

    [Fact]
    public void Points_that_coincide_are_drawn_again()
    {
        // So many points in one cell would hold some pairs.
        const int Count = 50_000;
        Assert.NotEqual(Count, PointsOf(new PointGrid(Count, 0, 2, seed: 1)).Distinct().Count());
        Assert.Equal(Count, PointsOf(new PointGrid(Count, 0, 2, seed: 1) { HasDistinctPoints = true }).Distinct().Count());
    }

    private static bool IsEmptyTriangle(Point a, Point b, Point c, (Point Point, int Node)[] others) =>
        CrossOf(a, b, c) > 0
        && !others.Any(other =>
        {
            Point d = other.Point;
            return ((Int128)SquareOf(a, d) * CrossOf(d, b, c))
                    + ((Int128)SquareOf(b, d) * CrossOf(d, c, a))
                    + ((Int128)SquareOf(c, d) * CrossOf(d, a, b))
                > 0;
        });

    private static long CrossOf(Point a, Point b, Point c) => ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));

    private static long SquareOf(Point a, Point b) => ((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y));

    private static IEnumerable<Point> PointsOf(PointGrid grid) =>
        from index in Enumerable.Range(0, 1 << (2 * grid.Levels))
        let place = HilbertCurve.CellOf(index, grid.Levels)
        let cell = grid[place.X, place.Y]
        from point in cell.Points[..cell.Count]
        select (((long)place.X * CellSide) + (ushort)point, ((long)place.Y * CellSide) + (point >> 16));
}
