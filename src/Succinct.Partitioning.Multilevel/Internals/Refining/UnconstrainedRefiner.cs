namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>Lets blocks grow past the limit for a while, unloads them again, and keeps the outcome if it is better.</summary>
/// <remarks>
/// A full block can take a node only by giving one up, which no single search does. This way a dense core gathers in one
/// block and pushes its fringe out (compare Maas, Gottesbüren and Seemaier's unconstrained refinement).
/// </remarks>
internal sealed class UnconstrainedRefiner
{
    /// <summary>A try that gains less of the boundary's weight counts as a failure.</summary>
    private const double LeastGain = 0.004;

    private const int MostTries = 6;

    /// <summary>The overloads, as shares of the limit. A large one moves a core, and a small one shifts a boundary.</summary>
    private static readonly double[] Overloads = [0.5, 0.05];

    /// <summary>The arcs that all further tries may look at together.</summary>
    public long Allowance { get; set; }

    public void Refine(LocalizedFm search, long limit, Func<bool> isBalanced)
    {
        BoundaryWindow window = search.Gains.Window;
        for (int tries = 0, kind = 0; kind < Overloads.Length && tries < MostTries && window.Size <= Allowance; tries++)
        {
            Allowance -= window.Size;
            foreach (ref BoundaryWindow.State state in window.States.Between(0, window.Count))
            {
                state.SavedBlock = state.Block;
            }

            long gain =
                search.Run(limit + (long)(Overloads[kind] * limit), rounds: 1)
                + search.Rebalance(limit)
                + search.Run(limit, rounds: 1);
            gain = isBalanced() ? gain : 0;
            for (int node = 0; node < window.Count && gain <= 0; node++)
            {
                if (window.States[node].Block != window.States[node].SavedBlock)
                {
                    search.Gains.Move(node, window.States[node].SavedBlock);
                }
            }

            kind += gain > LeastGain * search.BoundaryWeight ? 0 : 1;
        }
    }
}
