using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>The most that each side of a bisection may weigh.</summary>
internal readonly record struct SideLimits(long First, long Second);

/// <summary>How good a bisection is: by its weight beyond the limits first, and then by its cut.</summary>
internal readonly record struct Score(long Excess, long Cut)
{
    public bool Beats(Score other) => Excess < other.Excess || (Excess == other.Excess && Cut < other.Cut);
}

/// <summary>
/// The local search of Fiduccia and Mattheyses: move the best node, even at a loss, then go back to the best state.
/// </summary>
internal sealed class TwoWayFm
{
    /// <summary>A gain, a degree, a move, a lock, a place in a queue and an entry in each.</summary>
    public const int BytesPerNode = 4 + 4 + 4 + 1 + 4 + (2 * 8);

    private const int Passes = 3;

    /// <summary>The most moves after the best state before a pass gives up.</summary>
    private const int Patience = 100;

    private readonly SeededRandom _random;
    private readonly ArenaArray<int> _gains;
    private readonly ArenaArray<int> _degrees;
    private readonly ArenaArray<int> _moves;
    private readonly ArenaArray<bool> _isLocked;
    private readonly GainQueue[] _queues;

    /// <summary>What each side may still take. Negative if it is too heavy.</summary>
    private readonly long[] _room = new long[2];
    private SmallGraph _graph;
    private ArenaArray<byte> _sides;
    private long _cut;

    public TwoWayFm(Arena arena, int capacity, SeededRandom random)
    {
        _random = random;
        _gains = arena.Take<int>(capacity);
        _degrees = arena.Take<int>(capacity);
        _moves = arena.Take<int>(capacity);
        _isLocked = arena.Take(capacity, false);
        ArenaArray<int> places = arena.Take(capacity, -1);
        _queues = [new(arena.Take<GainQueue.Entry>(capacity), places), new(arena.Take<GainQueue.Entry>(capacity), places)];
    }

    private Score Score
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Math.Max(0, -_room[0]) + Math.Max(0, -_room[1]), _cut);
    }

    /// <summary>Grows one side from a random node, always by the node that adds least to the cut, and refines it.</summary>
    public Score Grow(SmallGraph graph, ArenaArray<byte> sides, SideLimits limits)
    {
        int rest = _random.Below(2);
        sides.Span.Fill((byte)rest);
        Start(graph, sides, limits);
        GainQueue queue = _queues[rest];
        _random.Permute(_moves.Between(0, graph.Count));
        for (int seeds = 0; _room[rest] < _room[1 - rest] && (queue.Count > 0 || seeds < graph.Count);)
        {
            int node = queue.Count > 0 ? queue.Pop() : _moves[seeds++];
            if (!_isLocked[node] && graph.Nodes[node].Weight <= _room[1 - rest])
            {
                _isLocked[node] = true;
                Flip(node, queues: true);
            }
        }

        queue.Clear();
        _isLocked.Between(0, graph.Count).Clear();
        return Refine();
    }

    public Score Refine(SmallGraph graph, ArenaArray<byte> sides, SideLimits limits)
    {
        Start(graph, sides, limits);
        return Refine();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(SmallGraph graph, ArenaArray<byte> sides, SideLimits limits)
    {
        _graph = graph;
        _sides = sides;
        (_room[0], _room[1]) = limits;
        long ends = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            (int degree, int outside) = (0, 0);
            int side = sides[node];
            foreach (Arc arc in graph.ArcsOf(node))
            {
                degree += arc.Weight;
                outside += arc.Weight * (sides[arc.Target] ^ side);
            }

            _degrees[node] = degree;
            _gains[node] = outside - (degree - outside);
            _room[side] -= graph.Nodes[node].Weight;
            ends += outside;
        }

        _cut = ends / 2;
    }

    private Score Refine()
    {
        int pass = 0;
        while (pass < Passes && TryPass())
        {
            pass++;
        }

        return Score;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPass()
    {
        // A side that is too heavy may have to give up nodes that are on no boundary.
        for (int node = 0; node < _graph.Count; node++)
        {
            if (_gains[node] > -_degrees[node] || _degrees[node] == 0 || (_cut == 0 && _room[_sides[node]] < 0))
            {
                _queues[_sides[node]].Set(node, _gains[node]);
            }
        }

        (Score best, int bestCount) = (Score, 0);
        int count = 0;
        int patience = Math.Clamp(_graph.Count / 8, 10, Patience);
        while (count - bestCount < patience && NextSide() is >= 0 and int side)
        {
            int node = _moves[count++] = _queues[side].Pop();
            _isLocked[node] = true;
            Flip(node, queues: true);
            if (Score.Beats(best))
            {
                (best, bestCount) = (Score, count);
            }
        }

        _queues[0].Clear();
        _queues[1].Clear();
        foreach (int node in _moves.Between(0, count))
        {
            _isLocked[node] = false;
        }

        while (count > bestCount)
        {
            Flip(_moves[--count], queues: false);
        }

        return bestCount > 0;
    }

    /// <summary>The side that is too heavy, else the one with the better move, or -1 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextSide()
    {
        int fuller = _room[1] < _room[0] ? 1 : 0;
        (GainQueue first, GainQueue second) = (_queues[fuller], _queues[1 - fuller]);
        bool takesSecond = _room[fuller] >= 0 && second.Count > 0 && (first.Count == 0 || second.TopGain > first.TopGain);
        return takesSecond ? 1 - fuller
            : first.Count > 0 ? fuller
            : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flip(int node, bool queues)
    {
        int from = _sides[node];
        _sides[node] = (byte)(1 - from);
        _room[from] += _graph.Nodes[node].Weight;
        _room[1 - from] -= _graph.Nodes[node].Weight;
        _cut -= _gains[node];
        _gains[node] = -_gains[node];
        foreach (Arc arc in _graph.ArcsOf(node))
        {
            int side = _sides[arc.Target];
            int gain = _gains[arc.Target] += arc.Weight * (2 - (4 * (side ^ from)));
            if (queues && !_isLocked[arc.Target])
            {
                _queues[side].Set(arc.Target, gain);
            }
        }
    }
}
