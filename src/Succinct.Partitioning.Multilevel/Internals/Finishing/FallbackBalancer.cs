using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Finishing;

/// <summary>
/// The last resort that keeps the guarantees, blind to the cut: it fills empty and light blocks, and unloads heavy ones.
/// </summary>
internal static class FallbackBalancer
{
    /// <summary>The same nodes in the same order, as few of them moved as it takes. They are read twice.</summary>
    /// <remarks>
    /// A minimum weight was asked for, and so comes first: for its sake a caller may allow blocks to end empty.
    /// </remarks>
    public static IEnumerable<Placement> Apply(Problem problem, IEnumerable<Placement> nodes, bool mayEmpty = false)
    {
        var loads = new BlockLoads(problem, growsByOne: false);
        long[] counts = new long[problem.BlockCount];
        foreach (Placement node in nodes)
        {
            loads.Add(node.Block, node.Weight);
            counts[node.Block]++;
        }

        int empty = mayEmpty ? -1 : Array.IndexOf(counts, 0);
        int light = 0;
        foreach (Placement node in nodes)
        {
            while (light < counts.Length && SpareOf(light) >= 0)
            {
                light++;
            }

            bool canLeave = (mayEmpty || counts[node.Block] > 1) && node.Weight <= SpareOf(node.Block);
            int block =
                empty >= 0 && canLeave ? empty
                : light < counts.Length && canLeave && node.Weight > 0 && loads[light] + node.Weight <= problem.BlockLimit ? light
                : node.Weight > 0
                && loads[node.Block] > problem.BlockLimit
                && loads[loads.Lightest] + node.Weight <= problem.BlockLimit
                    ? loads.Lightest
                : node.Block;
            if (block != node.Block)
            {
                loads.Add(node.Block, -node.Weight);
                loads.Add(block, node.Weight);
                counts[node.Block]--;
                counts[block]++;
                empty = empty < 0 ? empty : Array.IndexOf(counts, 0, empty);
            }

            yield return node with
            {
                Block = block,
            };
        }

        long SpareOf(int block) => problem.Limits.SpareOf(block, loads[block]);
    }
}
