using Succinct.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Cycles;

/// <summary>
/// Partitions the coarsest level for k blocks, knowing no constraints: by recursive bisection, if it fits the memory.
/// </summary>
/// <remarks>
/// For many blocks it does not. It is then coarsened further, partitioned into groups of blocks, refined, and each group is split
/// (Gottesbüren et al., "Deep Multilevel Graph Partitioning").
/// </remarks>
internal sealed class InitialPartitioner : IDisposable
{
    /// <summary>The blocks in a group.</summary>
    private const int GroupSize = 16;

    /// <summary>Up to so many blocks, or nodes, the level is bisected whole.</summary>
    private const int FewBlocks = 256;
    private const int FewNodes = 8192;

    private readonly Context _context;
    private readonly Problem _problem;
    private readonly Level _level;
    private readonly Budget _budget;
    private readonly (BlockGroups Groups, Hierarchy Levels, InitialPartitioner Initial)? _deep;

    /// <summary>Does all further coarsening, so the refiner need not take its memory before.</summary>
    public InitialPartitioner(Context context, Problem problem, Level level, Budget budget)
    {
        (_context, _problem, _level, _budget) = (context, problem, level, budget);
        if (problem.BlockCount > FewBlocks && level.NodeCount > Math.Min(FewNodes, budget.MostNodes))
        {
            var groups = new BlockGroups(problem, problem.BlockCount / GroupSize);
            using var scope = new WithoutConstraints(level);
            var levels = new Hierarchy(level, new Coarsener(context, groups.Grouped, MostNodesFor(groups.Count, budget)));
            _deep = (groups, levels, new InitialPartitioner(context, groups.Grouped, levels.Coarsest, budget));
        }
    }

    /// <summary>The most nodes that the level may have. With groups, each of them has to fit several times over.</summary>
    public static int MostNodesFor(int k, Budget budget) =>
        k <= FewBlocks ? budget.MostNodes : (int)Math.Min(int.MaxValue, (long)k / GroupSize * budget.MostNodes / 4);

    /// <summary>Gives each node of the level a block. It can do so again, with another outcome.</summary>
    public void Partition(Refiner refiner, int mostAttempts)
    {
        if (_deep is not (BlockGroups groups, Hierarchy levels, InitialPartitioner initial))
        {
            Bisect(refiner.Blocks, mostAttempts);
            return;
        }

        using var scope = new WithoutConstraints(_level);
        initial.Partition(refiner, mostAttempts);
        refiner.Problem = groups.Grouped;
        refiner.Start(levels.Coarsest);
        refiner.Refine(levels.Coarsest, isFinest: false);
        foreach (Level level in levels.Uncoarsen(refiner, isLastUse: false))
        {
            refiner.Refine(level, isFinest: false);
        }

        new GroupSplitter(
            _context,
            groups,
            _level,
            refiner.Blocks,
            AttemptsFor(_level.NodeCount, _level.ArcCount, GroupSize, mostAttempts)
        ).Split();
        refiner.Problem = _problem;
    }

    public void Dispose()
    {
        _deep?.Initial.Dispose();
        _deep?.Levels.Dispose();
    }

    private int AttemptsFor(int nodes, long arcs, int k, int most) =>
        (int)Math.Clamp(_budget.Allowance / ((arcs + (8.0 * nodes) + 1) * Bits.WidthFor(k)), 1, most);

    private void Bisect(Labels blocks, int mostAttempts)
    {
        using Arena.Scope scope = _context.Arena.Open();
        ArenaArray<int> found = _context.Arena.Take<int>(_level.NodeCount);
        SmallGraph graph = CoarsestGraph.Load(_context, _level, _budget.FinestArcs);
        new RecursiveBisection(
            _context,
            _problem,
            found,
            AttemptsFor(graph.Count, graph.Arcs.Length, _problem.BlockCount, mostAttempts)
        ).Partition(graph);
        for (int node = 0; node < _level.NodeCount; node++)
        {
            blocks[node] = found[node];
        }
    }

    /// <param name="MostNodes">The nodes that can be bisected in memory.</param>
    /// <param name="FinestArcs">The arcs of the first level.</param>
    /// <param name="Allowance">The arcs that repeated attempts may look at.</param>
    internal readonly record struct Budget(int MostNodes, long FinestArcs, long Allowance);

    /// <summary>Constraints speak of blocks, and so are set aside while there are groups.</summary>
    private readonly struct WithoutConstraints : IDisposable
    {
        private readonly Level _level;
        private readonly LevelConstraints _constraints;

        public WithoutConstraints(Level level)
        {
            (_level, _constraints) = (level, level.Constraints);
            level.Constraints = _constraints.WeightsOnly();
        }

        public void Dispose() => _level.Constraints = _constraints;
    }
}
