using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>The virtual edges between consecutive nodes, which make a run count as cut.</summary>
/// <param name="Scale">The factor of the real weights, so that a whole number can be a fraction of an edge.</param>
/// <param name="Weight">The weight of a virtual edge.</param>
internal sealed record RunEdges(long Scale, long Weight)
{
    public static RunEdges? For(Problem problem, double runCost, int nodeCount)
    {
        long scale = problem.EdgeWeight < 1L << 50 ? 16 : 1;

        // The bound leaves the sum of all arcs within a long.
        double weight = Math.Min(scale * problem.RunWeight(runCost), (double)(1L << 60) / Math.Max(1, nodeCount));
        return runCost > 0 ? new RunEdges(scale, Math.Max(1, (long)Math.Round(weight))) : null;
    }

    public long ArcWeightOf(long realWeight, int nodeCount) => (Scale * realWeight) + (2 * Weight * nodeCount);

    /// <summary>Works from the back, so that each list moves up into room that is free.</summary>
    public void AddTo(Chunk chunk, int nodeCount)
    {
        Span<int> targets = chunk.Targets.Span;
        Span<long> weights = chunk.EdgeWeights.Span;
        int next =
            chunk.ArcCount + (2 * chunk.Count) - (chunk.First == 0 ? 1 : 0) - (chunk.First + chunk.Count == nodeCount ? 1 : 0);
        for (int index = chunk.Count - 1; index >= 0; index--)
        {
            int end = chunk.Offsets[index + 1];
            chunk.Offsets[index + 1] = next;
            for (int node = chunk.First + index, other = node - 1; other <= node + 1; other += 2)
            {
                if ((uint)other < (uint)nodeCount)
                {
                    (targets[--next], weights[next]) = (other, Weight);
                }
            }

            for (int arc = end - 1; arc >= chunk.Offsets[index]; arc--)
            {
                (targets[--next], weights[next]) = (targets[arc], weights[arc] * Scale);
            }
        }
    }
}
