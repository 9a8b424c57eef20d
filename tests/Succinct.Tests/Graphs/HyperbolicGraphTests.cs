using System.Runtime.Intrinsics;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Generators;

namespace Succinct.Tests.Graphs;

public sealed class HyperbolicGraphTests
{
    [SeededProperty(40)]
    public void It_is_the_brute_force_graph_of_its_points(int seed)
    {
        var random = new Random(seed);
        int n = random.Pick(0, 1, 2, 9, 60, 700, 2500);
        (double degree, double gamma) = (
            Math.Min(random.Pick(0.05, 1, 8, 60), 0.55 * Math.Max(0, n - 1)),
            random.Pick(2.01, 2.5, 3, 7, 100)
        );
        using var graph = new HyperbolicGraph(n, degree, gamma, (ulong)seed);
        HyperbolicPoint[] points = [.. PointsOf(graph, n, (ulong)seed)];
        Assert.Equal(points.Select(point => point.Angle).Order(), points.Select(point => point.Angle));

        // Reading a TestGraph fails on a repeated neighbour.
        SortedList<long, long>[] lists = TestGraph.Read(graph).Lists;
        double[] radii = [.. points.Select(point => Math.Asinh(1 / point.A))];
        Assert.All(radii, radius => Assert.InRange(radius, 0, graph.Disk.Radius + 1e-9));
        for (int node = 0; node < n; node++)
        {
            IEnumerable<int> near = Enumerable
                .Range(0, node)
                .Where(other =>
                {
                    double sine = Math.Sin(Math.PI * (points[node].Angle - points[other].Angle));
                    return Math.Cosh(radii[node] - radii[other]) + (2 * sine * sine / points[node].A / points[other].A)
                        < 2 * graph.Disk.HalfCosh;
                });
            Assert.True(near.SequenceEqual(lists[node].Keys.Select(other => (int)other)), $"node {node}");
        }
    }

    [Theory]
    [InlineData(3, 20, 1)]
    [InlineData(3, 4, 2)]
    [InlineData(3, 60, 3)]
    [InlineData(2.7, 10, 4)]
    [InlineData(4, 30, 5)]
    public void The_degrees_have_the_mean_and_the_tail_that_were_asked_for(double gamma, double degree, long seed)
    {
        int[] degrees = new int[100_000];
        using NodeStream nodes = GraphGenerator.RandomHyperbolic(degrees.Length, degree, gamma, seed);
        foreach (NodeBatch batch in nodes.Batches(CancellationToken.None))
        {
            for (int index = 0; index < batch.Count; index++)
            {
                foreach (long neighbor in batch.GetNeighbors(index))
                {
                    degrees[neighbor]++;
                    degrees[batch.FirstNode + index]++;
                }
            }
        }

        Assert.InRange(degrees.Average() / degree, 0.95, 1.05);

        // The maximum likelihood estimate of Clauset, Shalizi and Newman, from the largest hundredth.
        int least = degrees.OrderDescending().ElementAt(degrees.Length / 100);
        Assert.InRange(
            1 + (1 / degrees.Where(own => own >= least).Average(own => Math.Log(own / (least - 0.5)))),
            gamma - 0.2,
            gamma + 0.2
        );
    }

    [Fact]
    public void What_it_keeps_grows_with_the_largest_hub_and_not_with_n()
    {
        using var graph = new HyperbolicGraph(2_000_000, 4, 3, seed: 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        graph.Drain(CancellationToken.None);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000 + (600 * graph.LargestDegree));
        Assert.InRange(graph.LargestDegree, 1000, 20_000);
    }

    [SeededProperty(50)]
    public void The_portable_functions_agree_with_the_platform(int seed)
    {
        double x = new Random(seed).NextDouble();
        Assert.Equal(1, PortableMath.Exp((800 * x) - 600) / Math.Exp((800 * x) - 600), 1e-12);
        Assert.Equal(1, PortableMath.Log(Math.Pow(1e30, x - 0.5)) / Math.Log(Math.Pow(1e30, x - 0.5)), 1e-13);
        Assert.Equal(1, PortableMath.Sin(Vector256.Create(x * Math.PI / 2))[3] / Math.Sin(x * Math.PI / 2), 1e-14);
        Assert.Equal(1, PortableMath.RoughAsin(x) / Math.Asin(x), 1e-4);
    }

    private static IEnumerable<HyperbolicPoint> PointsOf(HyperbolicGraph graph, int n, ulong seed)
    {
        var points = new HyperbolicPoints(graph.Disk, n, seed);
        for (int sector = 0; n > 0; sector++, n -= points.Count)
        {
            points.Make(sector);
            for (int index = 0; index < points.Count; index++)
            {
                yield return points[index];
            }
        }
    }
}
