using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>Holds the partition of one level after another, and improves it along the boundaries of its blocks.</summary>
internal sealed class Refiner
{
    /// <summary>A block's weight, and its place in each lane's tally.</summary>
    public const int BytesPerBlock = sizeof(long) + (2 * BlockTally.BytesPerBlock);

    /// <summary>Rounds of searches in each window. A further one gains about half a percent.</summary>
    private const int Rounds = 3;

    private readonly Context _context;
    private readonly ArenaArray<long> _loads;
    private readonly BlockTally[] _tallies;
    private readonly UnconstrainedRefiner _unconstrained;
    private NodeSet _boundary;
    private NodeSet _nextBoundary;

    public Refiner(Context context, Problem problem, int finestCount, long allowance)
    {
        _context = context;
        _unconstrained = new UnconstrainedRefiner { Allowance = allowance };
        Problem = problem;
        Blocks = new Labels(context.Arena, finestCount, problem.BlockCount);
        _loads = context.Arena.Take(problem.BlockCount, 0L);
        _tallies = [new(context.Arena, problem.BlockCount), new(context.Arena, problem.BlockCount)];
        _boundary = new NodeSet(context.Arena, finestCount);
        _nextBoundary = new NodeSet(context.Arena, finestCount);
    }

    /// <summary>What it refines for. It may change to one with fewer blocks than the first, and back.</summary>
    public Problem Problem { get; set; }

    /// <summary>The block of each node of the current level.</summary>
    public Labels Blocks { get; }

    /// <summary>The weight of each block, with its offset.</summary>
    public ArenaArray<long> Loads => _loads.Part(0, Problem.BlockCount);

    /// <summary>The nodes that are on a boundary, or may be.</summary>
    public NodeSet Boundary => _boundary;

    public bool IsBalanced => !Loads.Span.ContainsAnyExceptInRange(0, Problem.BlockLimit);

    /// <summary>Whether a block has less than its least.</summary>
    public bool IsUnderloaded =>
        Problem.Options.Underload is not null
        && Enumerable.Range(0, Loads.Length).Any(block => Problem.Limits.SpareOf(block, Loads[block]) < 0);

    /// <summary>Whether no block is too heavy or too light.</summary>
    public bool KeepsLimits => IsBalanced && !IsUnderloaded;

    /// <summary>What the constructor takes from the arena.</summary>
    public static long BytesFor(int finestCount, int k) =>
        ((long)finestCount * (Bits.WidthFor(k) + 3) / 8) + ((long)BytesPerBlock * k) + 1024;

    /// <summary>
    /// A node's block on two levels, and four sets: this boundary and the next, the moved nodes, and a spare one.
    /// </summary>
    public static int BitsPerNode(int k) => (2 * Bits.WidthFor(k)) + (4 * NodeSet.BitsPerNode);

    /// <summary>Takes the blocks as they now stand: weighs them, and puts every node in the boundary.</summary>
    public void Start(Level level)
    {
        Weigh(level);
        _boundary.Clear();
        for (int node = 0; node < level.NodeCount; node++)
        {
            _boundary.Add(node);
        }
    }

    public void Weigh(Level level)
    {
        for (int block = 0; block < Loads.Length; block++)
        {
            Loads[block] = Problem.Limits.OffsetOf(block);
        }

        foreach (Chunk chunk in _context.ChunksOf(level))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                Loads[Blocks[chunk.First + index]] += chunk.NodeWeights[index];
            }
        }
    }

    /// <summary>Hands the blocks and the boundary down to the next finer level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Level coarse, StoredLabels parents)
    {
        using Arena.Scope scope = _context.Arena.Open();
        (Labels coarseBlocks, Labels blocks) = (Blocks.Copy(_context.Arena, coarse.NodeCount), Blocks);
        (NodeSet coarseBoundary, NodeSet boundary) = (_boundary, _nextBoundary);
        boundary.Clear();
        foreach ((int first, int count, Labels piece) in parents.Read(_context.Arena))
        {
            for (int index = 0; index < count; index++)
            {
                int parent = piece[index];
                blocks[first + index] = coarseBlocks[parent];
                boundary.Add(first + index, coarseBoundary.BitOf(parent));
            }
        }

        (_boundary, _nextBoundary) = (boundary, coarseBoundary);
    }

    public void Refine(Level level, bool isFinest)
    {
        if (Problem.BlockCount == 1)
        {
            return;
        }

        // Coarse levels hide a dense core inside their clusters, and may have spent the allowance in vain.
        _unconstrained.Allowance += isFinest && level.HasDenseCore ? level.ArcCount : 0;
        Sweep(level);
        if (isFinest && !KeepsLimits)
        {
            bool takesAll = IsUnderloaded;

            // The boundary had too little weight to give, as when a block is a whole component.
            for (int node = 0; node < level.NodeCount; node++)
            {
                _boundary.Add(node, takesAll || Loads[Blocks[node]] > Problem.BlockLimit ? 1 : 0);
            }

            Sweep(level);
        }
    }

    /// <summary>
    /// Improves the boundary window by window, and leaves as the boundary what is then on a boundary or next to a move.
    /// </summary>
    private void Sweep(Level level)
    {
        using Arena.Scope scope = _context.Arena.Open();
        var moved = new NodeSet(_context.Arena, level.NodeCount);
        var window = new BoundaryWindow(_context, level, Blocks, _boundary, _tallies);
        var search = new LocalizedFm(_context, window, Loads, Problem.Limits, _tallies);
        _nextBoundary.Clear();
        while (window.TryAdvance())
        {
            if (!level.Constraints.AreActive && !KeepsLimits)
            {
                search.Rebalance(Problem.BlockLimit);
            }

            search.Run(Problem.BlockLimit, Rounds);
            if (!level.Constraints.AreActive && KeepsLimits)
            {
                _unconstrained.Refine(search, Problem.BlockLimit, () => KeepsLimits);
            }

            Commit(window, moved);
        }

        moved.Number();
        _context.Sweep(level, lane => AddNeighbors(lane.Chunk, moved), chunk => moved.Rank(chunk.End) > moved.Rank(chunk.First));
        (_boundary, _nextBoundary) = (_nextBoundary, _boundary);
    }

    private void Commit(BoundaryWindow window, NodeSet moved)
    {
        Labels blocks = Blocks;
        for (int node = 0; node < window.Count; node++)
        {
            (int id, int block) = (window.Nodes[node].Id, window.States[node].Block);
            if (blocks[id] != block)
            {
                blocks[id] = block;
                moved.Add(id);
            }
        }

        _context.InBothLanes(lane =>
        {
            for (int node = lane * (window.Count / 2); node < (lane == 0 ? window.Count / 2 : window.Count); node++)
            {
                if (IsOnBoundary(window, node) || Loads[window.States[node].Block] > Problem.BlockLimit)
                {
                    _nextBoundary.AddShared(window.Nodes[node].Id);
                }
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsOnBoundary(BoundaryWindow window, int node)
    {
        int block = window.States[node].Block;
        foreach (Arc arc in window.BlockArcsOf(node))
        {
            if (arc.Target != block)
            {
                return true;
            }
        }

        foreach (Arc arc in window.InnerArcsOf(node))
        {
            if (window.States[arc.Target].Block != block)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNeighbors(Chunk chunk, NodeSet moved)
    {
        for (int index = 0; index < chunk.Count; index++)
        {
            foreach (int target in moved.Contains(chunk.First + index) ? chunk.TargetsOf(index) : default)
            {
                _nextBoundary.AddShared(target);
            }
        }
    }
}
