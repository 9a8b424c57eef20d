using System.Runtime.CompilerServices;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>Localised Fiduccia-Mattheyses searches in a window.</summary>
/// <remarks>
/// A search starts at one node and spreads to the neighbours of what it moves, even at a loss. When it has lost for long
/// enough it goes back to its best state. Each round starts a search at every promising node that none has moved yet.
/// </remarks>
internal sealed class LocalizedFm
{
    /// <summary>A place in a queue, an entry in one, a seed and a step.</summary>
    public const int BytesPerNode = 4 + 8 + 4 + 8;

    /// <summary>A round that gains less of the boundary's weight is the last.</summary>
    private const double LeastGain = 0.005;

    /// <summary>A seed may lose this share of what ties it to its block. Worse ones take time and rarely lead anywhere.</summary>
    private const double MostSeedLoss = 0.5;

    /// <summary>A node with more neighbours in the window is not moved at a loss, since taking that back is slow.</summary>
    private const int HubDegree = 64;

    private readonly Context _context;
    private readonly BoundaryWindow _window;
    private readonly ArenaArray<int> _places;
    private readonly ArenaArray<GainQueue.Entry> _entries;
    private readonly ArenaArray<int> _seeds;
    private readonly ArenaArray<Step> _steps;
    private readonly GainCache[] _halves;
    private readonly GainCache[] _wholes;
    private readonly SeededRandom[] _random;
    private readonly int _blockCount;
    private int _stamp;

    public LocalizedFm(Context context, BoundaryWindow window, ArenaArray<long> loads, BlockLimits limits, BlockTally[] tallies)
    {
        _context = context;
        _window = window;
        _places = context.Arena.Take(window.Nodes.Length, -1);
        _entries = context.Arena.Take<GainQueue.Entry>(window.Nodes.Length);
        _seeds = context.Arena.Take<int>(window.Nodes.Length);
        _steps = context.Arena.Take<Step>(window.Nodes.Length);
        int k = _blockCount = loads.Length;
        _halves =
        [
            new(window, loads, limits, tallies[0], 0, k / 2, lane: 0),
            new(window, loads, limits, tallies[1], k / 2, k - (k / 2), lane: 1),
        ];
        _wholes = [.. tallies.Select(tally => new GainCache(window, loads, limits, tally, 0, k, LevelConstraints.NoLane))];
        _random = [new(context.Random.Next()), new(context.Random.Next())];
    }

    public GainCache Gains => _wholes[0];

    /// <summary>The weight of the boundary that the last round worked on, roughly.</summary>
    public long BoundaryWeight { get; private set; }

    /// <inheritdoc cref="GreedyBalancer.Run"/>
    public long Rebalance(long limit) => new GreedyBalancer(Gains, new GainQueue(_entries, _places), _blockCount).Run(limit);

    /// <summary>Searches round after round while that pays, and returns the gain.</summary>
    public long Run(long limit, int rounds)
    {
        Array.ForEach([.. _halves, .. _wholes], gains => gains.Limit = limit);
        long total = 0;
        for (int round = 0; round < rounds; round++)
        {
            long gain = RunRound(_stamp += 2);
            total += gain;
            if (gain <= LeastGain * BoundaryWeight)
            {
                break;
            }
        }

        return total;
    }

    /// <summary>Each lane searches among half of the blocks. Then one searches from the moves between the halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long RunRound(int stamp)
    {
        int count = _window.Count;
        long[] sums = [0, 0];
        _context.InBothLanes(lane => sums[lane] = Evaluate(lane * (count / 2), lane == 0 ? count / 2 : count, _wholes[lane]));
        BoundaryWeight = (sums[0] + sums[1]) / 2;

        // The seeds are sorted in place: | the first lane's | between the halves | the second lane's |.
        Span<int> sizes = [0, 0, 0];
        int[] owned = [0, 0];
        ArenaArray<Step> found = _steps;
        int seedCount = 0;
        for (int node = 0; node < count; node++)
        {
            BoundaryWindow.State state = _window.States[node];
            int half = _halves[0].Owns(state.Block) ? 0 : 1;
            owned[half]++;
            if (_seeds[node] != 0)
            {
                int group = _halves[half].Owns(state.Target) ? half : 2;
                found[seedCount++] = new Step(node, group);
                sizes[group]++;
            }
        }

        ArenaArray<int>[] seeds =
        [
            _seeds.Part(0, sizes[0]),
            _seeds.Part(sizes[0], sizes[1]),
            _seeds.Part(sizes[0] + sizes[1], sizes[2]),
        ];
        foreach ((int node, int group) in found.Between(0, seedCount))
        {
            seeds[group][--sizes[group]] = node;
        }

        _window.Constraints.SplitBudget();
        _context.InBothLanes(lane =>
            sums[lane] = Search(_halves[lane], seeds[lane], lane * owned[0], owned[lane], stamp, _random[lane])
        );
        _window.Constraints.MergeBudgets();
        return sums[0] + sums[1] + Search(_wholes[0], seeds[2], 0, count, stamp, _random[0]);
    }

    /// <summary>Evaluates nodes, notes which are seeds, and sums their ties to their best other blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Evaluate(int first, int end, GainCache gains)
    {
        long boundary = 0;
        for (int node = first; node < end; node++)
        {
            int inside = gains.Evaluate(node);
            BoundaryWindow.State state = _window.States[node];
            boundary += state.Gain + inside;
            bool hasCompany = _window.Nodes[node].Middle > _window.Nodes[node].Start;
            _seeds[node] = state.Target >= 0 && state.Gain >= (hasCompany ? -MostSeedLoss * inside : 0) ? 1 : 0;
        }

        return boundary;
    }

    /// <summary>Nodes stamped <paramref name="stamp"/> were tried in this round, and those with one more are locked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Search(GainCache gains, ArenaArray<int> seeds, int firstSlot, int slotCount, int stamp, SeededRandom random)
    {
        var queue = new GainQueue(_entries.Part(firstSlot, slotCount), _places);
        random.Shuffle(seeds.Span);
        long total = 0;
        foreach (int seed in seeds.Span)
        {
            if (_window.States[seed].Stamp < stamp)
            {
                _context.CancellationToken.ThrowIfCancellationRequested();
                queue.Set(seed, _window.States[seed].Gain);
                total += Search(gains, queue, _steps.Part(firstSlot, slotCount), stamp);
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Search(GainCache gains, GainQueue queue, ArenaArray<Step> steps, int stamp)
    {
        ArenaArray<BoundaryWindow.State> states = _window.States;
        var stoppingRule = default(AdaptiveStoppingRule);
        while (!stoppingRule.ShouldStop && PopBest(gains, queue) is >= 0 and int node)
        {
            ref BoundaryWindow.State state = ref states[node];
            int degree = _window.InnerArcsOf(node).Length;
            if (state.Gain >= 0 || degree <= HubDegree)
            {
                steps[stoppingRule.Count] = new Step(node, state.Block);
                stoppingRule.Add(state.Gain, degree);
                state.Stamp = stamp + 1;
                gains.Move(node, state.Target, queue, lockedFrom: stamp + 1);
            }
        }

        queue.Clear();
        for (int index = stoppingRule.Count - 1; index >= stoppingRule.BestCount; index--)
        {
            gains.Move(steps[index].Node, steps[index].From);
            states[steps[index].Node].Stamp = stamp;
        }

        return stoppingRule.BestGain;
    }

    /// <summary>The queued node with the best move, freshly evaluated, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PopBest(GainCache gains, GainQueue queue)
    {
        while (queue.Count > 0)
        {
            int node = queue.Top;
            ref BoundaryWindow.State state = ref _window.States[node];
            if (state.Gain >= queue.TopGain)
            {
                gains.Evaluate(node);
            }

            if (state.Target < 0)
            {
                queue.Pop();
            }
            else if (state.Gain < queue.TopGain)
            {
                queue.Set(node, state.Gain);
            }
            else
            {
                return queue.Pop();
            }
        }

        return -1;
    }

    private readonly record struct Step(int Node, int From);
}
