using Succinct.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>Loads the coarsest level into memory, and partitions it by recursive bisection.</summary>
/// <param name="context">The memory and the lanes.</param>
/// <param name="problem">The limits.</param>
/// <param name="finestArcs">The arcs of the first level.</param>
/// <param name="allowance">The arcs that repeated attempts may look at.</param>
internal sealed class InitialPartitioner(Context context, Problem problem, long finestArcs, long allowance)
{
    public long Allowance => allowance;

    public void Partition(Level level, Labels blocks, int mostAttempts)
    {
        using Arena.Scope scope = context.Arena.Open();
        ArenaArray<int> found = context.Arena.Take<int>(level.NodeCount);
        SmallGraph graph = CoarsestGraph.Load(context, level, finestArcs);
        double cost = (graph.Arcs.Length + (8.0 * graph.Count) + 1) * Bits.WidthFor(problem.BlockCount);
        new RecursiveBisection(context, problem, found, attempts: (int)Math.Clamp(allowance / cost, 1, mostAttempts)).Partition(
            graph
        );
        for (int node = 0; node < level.NodeCount; node++)
        {
            blocks[node] = found[node];
        }
    }
}
