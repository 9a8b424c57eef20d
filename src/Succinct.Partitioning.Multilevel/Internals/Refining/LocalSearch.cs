using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>Localised Fiduccia-Mattheyses searches in a window.</summary>
/// <remarks>
/// A search starts at one node and spreads to the neighbours of what it moves, even at a loss. When it has lost for long
/// enough it goes back to its best state. Each round starts a search at every promising node that none has moved yet.
/// </remarks>
internal sealed class LocalSearch
{
    /// <summary>A place in a queue, an entry in one, a seed and a step.</summary>
    public const int BytesPerNode = 4 + 8 + 4 + 8;

    /// <summary>A round that gains less of the border's weight is the last.</summary>
    private const double LeastGain = 0.005;

    /// <summary>A seed may lose this share of what ties it to its block. Worse ones take time and rarely lead anywhere.</summary>
    private const double MostSeedLoss = 0.5;

    /// <summary>A node with more neighbours in the window is not moved at a loss, since taking that back is slow.</summary>
    private const int HubDegree = 64;

    private readonly Workshop _workshop;
    private readonly Window _window;
    private readonly Books _books;
    private readonly Slab<int> _places;
    private readonly Slab<GainQueue.Entry> _entries;
    private readonly Slab<int> _seeds;
    private readonly Slab<Step> _steps;
    private readonly Mover[] _halves;
    private readonly Mover[] _wholes;
    private readonly Dice[] _dice;
    private readonly int _blockCount;
    private int _stamp;

    public LocalSearch(Workshop workshop, Window window, Books books, BlockTally[] tallies)
    {
        _books = books;
        _workshop = workshop;
        _window = window;
        _places = workshop.Arena.Take(window.Nodes.Length, -1);
        _entries = workshop.Arena.Take<GainQueue.Entry>(window.Nodes.Length);
        _seeds = workshop.Arena.Take<int>(window.Nodes.Length);
        _steps = workshop.Arena.Take<Step>(window.Nodes.Length);
        int k = _blockCount = books.Loads.Length;
        _halves =
        [
            new(window, books, tallies[0], 0, k / 2, account: 1),
            new(window, books, tallies[1], k / 2, k - (k / 2), account: 2),
        ];
        _wholes = [.. tallies.Select(tally => new Mover(window, books, tally, 0, k, account: 0))];
        _dice = [new(workshop.Dice.Next()), new(workshop.Dice.Next())];
    }

    public Mover Mover => _wholes[0];

    /// <summary>The weight of the border that the last round worked on, roughly.</summary>
    public long Border { get; private set; }

    /// <inheritdoc cref="Unloader.Run"/>
    public long Unload(long limit) => new Unloader(Mover, new GainQueue(_entries, _places), _blockCount).Run(limit);

    /// <summary>Searches round after round while that pays, and returns the gain.</summary>
    public long Run(long limit, int rounds)
    {
        Array.ForEach([.. _halves, .. _wholes], mover => mover.Limit = limit);
        long total = 0;
        for (int round = 0; round < rounds; round++)
        {
            long gain = RunRound(_stamp += 2);
            total += gain;
            if (gain <= LeastGain * Border)
            {
                break;
            }
        }

        return total;
    }

    /// <summary>Each lane searches among half of the blocks. Then one searches from the moves between the halves.</summary>
    private long RunRound(int stamp)
    {
        int count = _window.Count;
        long[] sums = [0, 0];
        _workshop.InBothLanes(lane => sums[lane] = Evaluate(lane * (count / 2), lane == 0 ? count / 2 : count, _wholes[lane]));
        Border = (sums[0] + sums[1]) / 2;

        // The seeds are sorted in place: | the first lane's | between the halves | the second lane's |.
        Span<int> sizes = [0, 0, 0];
        int[] owned = [0, 0];
        Slab<Step> found = _steps;
        int seedCount = 0;
        for (int node = 0; node < count; node++)
        {
            Window.State state = _window.States[node];
            int half = _halves[0].Owns(state.Block) ? 0 : 1;
            owned[half]++;
            if (_seeds[node] != 0)
            {
                int group = _halves[half].Owns(state.Target) ? half : 2;
                found[seedCount++] = new Step(node, group);
                sizes[group]++;
            }
        }

        Slab<int>[] seeds =
        [
            _seeds.Part(0, sizes[0]),
            _seeds.Part(sizes[0], sizes[1]),
            _seeds.Part(sizes[0] + sizes[1], sizes[2]),
        ];
        foreach ((int node, int group) in found.Between(0, seedCount))
        {
            seeds[group][--sizes[group]] = node;
        }

        _books.Ledger?.ShareOut();
        _workshop.InBothLanes(lane =>
            sums[lane] = Search(_halves[lane], seeds[lane], lane * owned[0], owned[lane], stamp, _dice[lane])
        );
        _books.Ledger?.Pool();
        return sums[0] + sums[1] + Search(_wholes[0], seeds[2], 0, count, stamp, _dice[0]);
    }

    /// <summary>Evaluates nodes, notes which are seeds, and sums their ties to their best other blocks.</summary>
    private long Evaluate(int first, int end, Mover mover)
    {
        long border = 0;
        for (int node = first; node < end; node++)
        {
            int inside = mover.Evaluate(node);
            Window.State state = _window.States[node];
            border += state.Gain + inside;
            bool hasCompany = _window.Nodes[node].Middle > _window.Nodes[node].Start;
            _seeds[node] = state.Target >= 0 && state.Gain >= (hasCompany ? -MostSeedLoss * inside : 0) ? 1 : 0;
        }

        return border;
    }

    /// <summary>Nodes stamped <paramref name="stamp"/> were tried in this round, and those with one more are locked.</summary>
    private long Search(Mover mover, Slab<int> seeds, int firstSlot, int slotCount, int stamp, Dice dice)
    {
        var queue = new GainQueue(_entries.Part(firstSlot, slotCount), _places);
        dice.Shuffle(seeds.Span);
        long total = 0;
        foreach (int seed in seeds.Span)
        {
            if (_window.States[seed].Stamp < stamp)
            {
                _workshop.CancellationToken.ThrowIfCancellationRequested();
                queue.Set(seed, _window.States[seed].Gain);
                total += Search(mover, queue, _steps.Part(firstSlot, slotCount), stamp);
            }
        }

        return total;
    }

    private long Search(Mover mover, GainQueue queue, Slab<Step> steps, int stamp)
    {
        Slab<Window.State> states = _window.States;
        var walk = default(Walk);
        while (!walk.IsHopeless && PopBest(mover, queue) is >= 0 and int node)
        {
            ref Window.State state = ref states[node];
            int degree = _window.InnerArcsOf(node).Length;
            if (state.Gain >= 0 || degree <= HubDegree)
            {
                steps[walk.Count] = new Step(node, state.Block);
                walk.Add(state.Gain, degree);
                state.Stamp = stamp + 1;
                mover.Move(node, state.Target, queue, lockedFrom: stamp + 1);
            }
        }

        queue.Clear();
        for (int index = walk.Count - 1; index >= walk.BestCount; index--)
        {
            mover.Move(steps[index].Node, steps[index].From);
            states[steps[index].Node].Stamp = stamp;
        }

        return walk.BestGain;
    }

    /// <summary>The queued node with the best move, freshly evaluated, or -1.</summary>
    private int PopBest(Mover mover, GainQueue queue)
    {
        while (queue.Count > 0)
        {
            int node = queue.Top;
            ref Window.State state = ref _window.States[node];
            if (state.Gain >= queue.TopGain)
            {
                mover.Evaluate(node);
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
