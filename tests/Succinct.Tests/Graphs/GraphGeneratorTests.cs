using System.Security.Cryptography;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Generators;
using Succinct.Partitioning;
using Succinct.Tests.Partitioning;

namespace Succinct.Tests.Graphs;

public sealed class GraphGeneratorTests
{
    [SeededProperty(60)]
    public void A_geometric_graph_is_the_brute_force_one_whatever_the_chunk(int seed)
    {
        var random = new Random(seed);
        int n = random.Pick(0, 1, 50, 1500);
        double radius = random.Pick(1e-9, 0.01, 1 / 32.0, 0.0313, 0.06, 0.3, 0.5, 2);
        using var graph = new GeometricGraph(n, radius, (ulong)seed, random.Pick(2, 3, 6));
        using var twin = new GeometricGraph(n, radius, (ulong)seed);
        (double X, double Y)[] points = [.. PointsOf(twin.Grid)];
        Assert.Equal(n, points.Length);

        // Reading a TestGraph fails on a repeated neighbour.
        SortedList<long, long>[] lists = TestGraph.Read(graph).Lists;
        for (int node = 0; node < n; node++)
        {
            (double x, double y) = points[node];
            IEnumerable<int> near = Enumerable
                .Range(0, node)
                .Where(other =>
                    ((points[other].X - x) * (points[other].X - x)) + ((points[other].Y - y) * (points[other].Y - y))
                    < radius * radius
                );
            Assert.True(near.SequenceEqual(lists[node].Keys.Select(other => (int)other)), $"node {node}");
        }
    }

    [Fact]
    public void Consecutive_cells_of_the_curve_touch()
    {
        (int X, int Y)[] cells = [.. Enumerable.Range(0, 1 << 10).Select(index => HilbertCurve.CellOf(index, 5))];
        Assert.All(cells.Zip(cells[1..]), pair =>
            Assert.Equal(1, Math.Abs(pair.First.X - pair.Second.X) + Math.Abs(pair.First.Y - pair.Second.Y))
        );
        Assert.Equal(Enumerable.Range(0, 1 << 10), cells.Select(cell => (int)HilbertCurve.IndexOf(cell.X, cell.Y, 5)));
    }

    [Theory]
    [InlineData("rgg:n=300000,degree=0.5", 75_000, 0.015)]
    [InlineData("rgg:n=300000,degree=16,seed=2", 2_400_000, 0.003)]
    [InlineData("rgg:n=1e5,degree=120", 6_000_000, 0.003)]
    [InlineData("ba:n=100000,degree=16", 800_000 - 36, 0)]
    [InlineData("ba:n=100000,degree=5", 250_000 - 4, 0)]
    [InlineData("ba:n=1000,degree=1", 500, 0)]
    [InlineData("ba:n=30,degree=100", 435, 0)]
    [InlineData("ba:n=600,degree=1000", (500 * 499 / 2) + (100 * 500), 0)]
    public void Edge_counts_match_theory_without_loops_or_repeats(string description, long expected, double tolerance)
    {
        using NodeStream nodes = GraphGenerator.Parse(description);
        long count = 0;
        foreach (NodeBatch batch in nodes.Batches(CancellationToken.None))
        {
            for (int index = 0; index < batch.Count; index++)
            {
                count +=
                    batch
                        .GetNeighbors(index)
                        .ToArray()
                        .Distinct()
                        .Count(neighbor => neighbor >= 0 && neighbor < batch.FirstNode + index)
                    == batch.GetNeighbors(index).Length
                        ? batch.GetNeighbors(index).Length
                        : throw new InvalidOperationException(
                            $"Node {batch.FirstNode + index} has a loop, a repeat or a later neighbour."
                        );
            }
        }

        Assert.Equal(expected, nodes.Header.EdgeCount);
        Assert.InRange((double)count / expected, 1 - tolerance, 1 + tolerance);
    }

    [Fact]
    public void The_Barabasi_Albert_degree_tail_follows_its_power_law()
    {
        const int Nodes = 400_000,
            Brought = 4;
        int[] degrees = new int[Nodes];
        using NodeStream nodes = GraphGenerator.BarabasiAlbert(Nodes, 2 * Brought);
        foreach (NodeBatch batch in nodes.Batches(CancellationToken.None))
        {
            Array.ForEach(batch.Targets[..batch.ArcCount], target => degrees[target]++);
        }

        // The share of nodes with degree d or more is m(m + 1) / (d(d + 1)), for m edges a node.
        Assert.All([5, 8, 20, 50, 100], least =>
            Assert.InRange(
                degrees.Count(degree => degree + Brought >= least) / (Nodes * Brought * (Brought + 1.0) / (least * (least + 1))),
                0.9,
                1.1
            )
        );
    }

    [Theory]
    [InlineData("rgg:n=20000,degree=20,seed=7", "FF7E3011202ECBF1")]
    [InlineData("ba:n=20000,degree=7,seed=7", "C727EF62493A8C27")]
    [InlineData("rhg:n=20000,degree=9,seed=7", "0EB9A55CFEDF1AA1")]
    [InlineData("rhg:n=20000,degree=9,gamma=2.4,seed=7", "2A710BE973AE7BBB")]
    [InlineData("rdg:n=20000,seed=7", "6B80889AF6C171C6")]
    public void A_seed_gives_the_same_graph_on_every_platform_and_in_every_release(string description, string digest)
    {
        using NodeStream nodes = GraphGenerator.Parse(description);
        Assert.Equal(digest, Digest(nodes));
        Assert.Equal(digest, Digest(nodes));
        Assert.NotEqual(digest, Digest(GraphGenerator.Parse(description + "0")));

        static string Digest(NodeStream nodes) =>
            Convert.ToHexString(SHA256.HashData(Patterns.Bytes(stream => GraphWriter.Write(nodes, stream, GraphFormat.Metis))))[
                ..16
            ];
    }

    [Theory]
    [InlineData("rgg:n=1099511627776,degree=16", 7, 9)]
    [InlineData("ba:n=1099511627776,degree=16", 7, 9)]
    [InlineData("rhg:n=1099511627776,degree=16", 7, 9)]
    [InlineData("rdg:n=1099511627776", 2.9, 3)]
    public void The_largest_graphs_start_at_once(string description, double least, double most) =>
        Assert.InRange(
            GraphGenerator
                .Parse(description)
                .Batches(CancellationToken.None)
                .Take(50)
                .Average(batch => (double)batch.ArcCount / batch.Count),
            least,
            most
        );

    [Theory]
    [InlineData("rgg:n=90000,degree=6")]
    [InlineData("ba:n=90000,degree=6")]
    [InlineData("rhg:n=20000,degree=6")]
    [InlineData("rdg:n=20000")]
    public void What_needs_all_neighbours_gets_them(string description)
    {
        using NodeStream nodes = GraphGenerator.Parse(description);
        TestGraph graph = TestGraph.Read(
            new MemoryStream(Patterns.Bytes(stream => GraphWriter.Write(nodes, stream, GraphFormat.Parhip)))
        );
        PartitionResult once = StreamCpiPartitioner.Partition(nodes, 8),
            twice = StreamCpiPartitioner.Partition(nodes, 8, new() { Passes = 2 });
        once.AssertFiguresHold(graph);
        twice.AssertFiguresHold(graph);
        Assert.True(twice.EdgeCut < once.EdgeCut);
        Assert.Equal(once.Blocks(), StreamCpiPartitioner.Partition(nodes, 8, new() { Store = BlockStore.External }).Blocks());
        Assert.Equal(
            once.EdgeCut,
            PartitionEvaluator.Evaluate(nodes, new MemoryStream(Patterns.Bytes(stream => once.Save(stream)))).EdgeCut
        );
        Assert.Equal((true, once.EdgeCount), (GraphChecker.Check(nodes).IsValid, GraphChecker.Check(nodes).EdgeCount));
    }

    [Theory]
    [InlineData("er:n=5", "rgg: or ba:")]
    [InlineData("rgg:n=5", "either degree or radius")]
    [InlineData("rgg:n=5,degree=1,radius=1", "either degree or radius")]
    [InlineData("rgg:n=5,radius=0", "above 0")]
    [InlineData("rgg:n=1e10,radius=0.5", "mean degree")]
    [InlineData("rgg:n=2e12,degree=4", "2^40")]
    [InlineData("rhg:n=500", "needs degree")]
    [InlineData("rhg:n=500,degree=4,gamma=2", "gamma must be above 2")]
    [InlineData("rhg:n=500,degree=400", "mean degree")]
    [InlineData("rhg:n=1e12,degree=20,gamma=2.1", "Raise gamma")]
    [InlineData("rdg:n=6", "at least 7")]
    [InlineData("rdg:n=50,degree=6", "'degree=6'")]
    [InlineData("ba:degree=4", "needs n")]
    [InlineData("ba:n=5,degree=2.5", "whole number")]
    [InlineData("ba:n=5,radius=1", "'radius=1'")]
    [InlineData("ba:n=5,n=6", "'n=6'")]
    public void A_bad_description_is_explained(string description, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => GraphGenerator.Parse(description)).Message);

    private static IEnumerable<(double X, double Y)> PointsOf(PointGrid grid) =>
        from index in Enumerable.Range(0, 1 << (2 * grid.Levels))
        let place = HilbertCurve.CellOf(index, grid.Levels)
        let cell = grid[place.X, place.Y]
        from point in cell.Points[..cell.Count]
        select (
            Math.ScaleB(place.X + ((ushort)point / 16384.0), -grid.Levels),
            Math.ScaleB(place.Y + ((point >> 16) / 16384.0), -grid.Levels)
        );
}
