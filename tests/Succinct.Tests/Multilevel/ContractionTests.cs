using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Tests.Multilevel;

public sealed class ContractionTests
{
    [SeededProperty(20)]
    public void The_coarse_level_is_the_quotient_graph(int seed)
    {
        var random = new Random(seed);
        TestGraph graph = TestGraph.Random(random, random.Pick(5, 300, 5000), nodeWeights: true, edgeWeights: true);
        using var fine = new ImportedGraph(graph, k: 2);
        int bound = random.Pick(1, 4, graph.NodeCount);
        int[] clusters = [.. graph.Weights.Select(_ => random.Next(bound))];
        Dictionary<int, int> numbers = clusters.Distinct().Order().Select((cluster, number) => (cluster, number)).ToDictionary();
        int[] parents = [.. clusters.Select(cluster => numbers[cluster])];

        Labels labels = fine.LabelsOf(clusters, graph.NodeCount);
        Assert.Equal(numbers.Count, Contraction.Number(fine.Context.Arena, labels));
        using Level coarse = Contraction.Distribute(fine.Context, fine.Level, labels, numbers.Count).Merge(keepsCutOff: false);

        List<(int, int, long)> arcs = [];
        coarse.ForEachArc(fine.Context, (node, target, weight) => arcs.Add((node, target, weight)));
        Assert.Equal(
            graph
                .Lists.SelectMany((list, node) => list.Select(arc => (From: parents[node], To: parents[arc.Key], arc.Value)))
                .Where(arc => arc.From != arc.To)
                .GroupBy(arc => (arc.From, arc.To))
                .Select(group => (group.Key.From, group.Key.To, group.Sum(arc => arc.Value)))
                .Order(),
            arcs.Order()
        );
        Assert.Equal(
            graph
                .Weights.Zip(parents)
                .GroupBy(node => node.Second)
                .OrderBy(group => group.Key)
                .Select(group => group.Sum(node => node.First)),
            fine.Context.ChunksOf(coarse).SelectMany(chunk => chunk.NodeWeights.Between(0, chunk.Count).ToArray())
        );
    }
}
