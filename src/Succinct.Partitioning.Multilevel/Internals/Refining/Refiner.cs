using Succinct.Partitioning.Internals;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Constraints;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>Holds the partition of one level after another, and improves it in a band along the borders of its blocks.</summary>
internal sealed class Refiner
{
    /// <summary>Rounds of searches in each window. A further one gains about half a percent.</summary>
    private const int Rounds = 3;

    private readonly Workshop _workshop;
    private readonly Problem _problem;
    private readonly BlockTally[] _tallies;
    private readonly Overloader _overloader;
    private NodeSet _band;
    private NodeSet _nextBand;

    public Refiner(Workshop workshop, Problem problem, int finestCount, long allowance, Ledger? ledger)
    {
        Ledger = ledger;
        _workshop = workshop;
        _overloader = new Overloader(allowance);
        _problem = problem;
        Blocks = new Labels(workshop.Arena, finestCount, problem.BlockCount);
        Loads = workshop.Arena.Take(problem.BlockCount, 0L);
        _tallies = [new(workshop.Arena, problem.BlockCount), new(workshop.Arena, problem.BlockCount)];
        _band = new NodeSet(workshop.Arena, finestCount);
        _nextBand = new NodeSet(workshop.Arena, finestCount);
    }

    /// <summary>The block of each node of the current level.</summary>
    public Labels Blocks { get; }

    /// <summary>The weight of each block, with its handicap.</summary>
    public Slab<long> Loads { get; }

    /// <summary>What else a move has to keep to, under constraints. Balancing is then left to a <see cref="Mender"/>.</summary>
    public Ledger? Ledger { get; }

    /// <summary>The nodes that are on a border, or may be.</summary>
    public NodeSet Band => _band;

    public bool IsBalanced => !Loads.Span.ContainsAnyExceptInRange(0, _problem.BlockLimit);

    /// <summary>What the constructor takes from the arena.</summary>
    public static long BytesFor(int finestCount, int k) => ((long)finestCount * (Labels.WidthFor(k) + 3) / 8) + (24L * k) + 1024;

    /// <summary>Takes the blocks as they now stand: weighs them, and puts every node in the band.</summary>
    public void Start(Level level)
    {
        Weigh(level);
        _band.Clear();
        for (int node = 0; node < level.NodeCount; node++)
        {
            _band.Add(node);
        }
    }

    public void Weigh(Level level)
    {
        for (int block = 0; block < Loads.Length; block++)
        {
            Loads[block] = _problem.Limits.HandicapOf(block);
        }

        foreach (Chunk chunk in _workshop.ChunksOf(level))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                Loads[Blocks[chunk.First + index]] += chunk.NodeWeights[index];
            }
        }
    }

    /// <summary>Hands the blocks and the band down to the next finer level.</summary>
    public void Project(Level coarse, Parents parents)
    {
        using Arena.Scope scope = _workshop.Arena.Open();
        Labels coarseBlocks = Blocks.Copy(_workshop.Arena, coarse.NodeCount);
        _nextBand.Clear();
        parents.Project(_workshop.Arena, coarseBlocks, _band, Blocks, _nextBand);
        (_band, _nextBand) = (_nextBand, _band);
    }

    public void Refine(Level level, bool isFinest)
    {
        if (_problem.BlockCount == 1)
        {
            return;
        }

        Sweep(level);
        if (isFinest && !IsBalanced)
        {
            // The band had too little weight to give, as when a block is a whole component.
            for (int node = 0; node < level.NodeCount; node++)
            {
                _band.Add(node, Loads[Blocks[node]] > _problem.BlockLimit ? 1 : 0);
            }

            Sweep(level);
        }
    }

    /// <summary>Improves the band window by window, and leaves as the band what is then on a border or next to a move.</summary>
    private void Sweep(Level level)
    {
        using Arena.Scope scope = _workshop.Arena.Open();
        var moved = new NodeSet(_workshop.Arena, level.NodeCount);
        var window = new Window(_workshop, level, Blocks, _band, _tallies);
        var search = new LocalSearch(_workshop, window, new Books(Loads, _problem.Limits, Ledger), _tallies);
        _nextBand.Clear();
        while (window.TryAdvance())
        {
            if (Ledger is null && !IsBalanced)
            {
                search.Unload(_problem.BlockLimit);
            }

            search.Run(_problem.BlockLimit, Rounds);
            if (Ledger is null && IsBalanced)
            {
                _overloader.Improve(search, Loads, _problem.BlockLimit);
            }

            Commit(window, moved);
        }

        moved.Number();
        _workshop.Sweep(level, lane => AddNeighbors(lane.Chunk, moved), chunk => moved.Rank(chunk.End) > moved.Rank(chunk.First));
        (_band, _nextBand) = (_nextBand, _band);
    }

    private void Commit(Window window, NodeSet moved)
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

        _workshop.InBothLanes(lane =>
        {
            for (int node = lane * (window.Count / 2); node < (lane == 0 ? window.Count / 2 : window.Count); node++)
            {
                if (IsOnBorder(window, node) || Loads[window.States[node].Block] > _problem.BlockLimit)
                {
                    _nextBand.AddShared(window.Nodes[node].Id);
                }
            }
        });
    }

    private static bool IsOnBorder(Window window, int node)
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

    private void AddNeighbors(Chunk chunk, NodeSet moved)
    {
        for (int index = 0; index < chunk.Count; index++)
        {
            foreach (int target in moved.Contains(chunk.First + index) ? chunk.TargetsOf(index) : default)
            {
                _nextBand.AddShared(target);
            }
        }
    }
}
