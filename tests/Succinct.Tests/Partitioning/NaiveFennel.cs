using Succinct.Partitioning;

namespace Succinct.Tests.Partitioning;

/// <summary>The paper's Algorithm 1 as it is printed: every block is scored for every node.</summary>
internal static class NaiveFennel
{
    public static int[] Partition(TestGraph graph, int k, StreamCpiOptions options)
    {
        long total = graph.Weights.Sum();
        long limit = (long)Math.Ceiling((100 + (decimal)options.ImbalancePercent) * total / (100m * k));
        double alphaGamma =
            total == 0 ? 0 : 1.5 * (graph.Edges.Sum(edge => edge.Weight) * Math.Sqrt(k) / (total * Math.Sqrt(total)));
        double runWeight = options.RunCost * (2.0 * Math.Max(1, graph.Edges.Sum(edge => edge.Weight)) / graph.NodeCount);
        int[] blocks = new int[graph.NodeCount];
        long[] loads = new long[k];
        SortedSet<int> empty = [.. Enumerable.Range(0, k)];
        for (int node = 0; node < blocks.Length; node++)
        {
            int previous = node == 0 ? 0 : blocks[node - 1];
            long weight = graph.Weights[node];
            long[] gains = new long[k];
            foreach ((long neighbor, long edge) in graph.Lists[node].Where(arc => arc.Key < node))
            {
                gains[blocks[neighbor]] += edge;
            }

            int[] open = [.. Enumerable.Range(0, k).Where(block => loads[block] + weight <= limit)];
            blocks[node] =
                blocks.Length >= k && blocks.Length - node == empty.Count ? empty.Min
                : open.Length == 0 ? Array.IndexOf(loads, loads.Min())
                : open.MinBy(block =>
                    (
                        -Score(block),
                        block != previous && (options.Score == BlockScore.Fennel || options.Kappa > 1),
                        loads[block],
                        block
                    )
                );
            loads[blocks[node]] += weight;
            empty.Remove(blocks[node]);

            double Score(int block)
            {
                double gain = gains[block] + (block == previous ? runWeight : 0);
                double score =
                    options.Score == BlockScore.Ldg
                        ? gain * (1 - ((double)loads[block] / Math.Max(1, limit)))
                        : 0.1 + gain - (weight * (alphaGamma * Math.Sqrt(loads[block])));
                return block != previous ? score
                    : score > 0 ? score * options.Kappa
                    : score / options.Kappa;
            }
        }

        return blocks;
    }
}
