using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Lets weight flow out of overloaded blocks, in all measures at once, by the moves that cut least.</summary>
/// <remarks>
/// A block's penalty is the square of what it has beyond a target a little under its limit. A move must lower the sum of all
/// penalties, so a full block passes weight on to its neighbours. When that stalls, the penalty of the blocks that are still
/// overloaded counts double, which pushes the excess on until it finds room. The budget of moves comes before all that.
/// </remarks>
internal sealed class MultiConstraintBalancer
{
    /// <summary>
    /// The target lies this share of the way from a block's limit to its fair load. Less would leave searches no room.
    /// </summary>
    private const double Headroom = 0.5;

    /// <summary>The passes after which nodes may also go to blocks that they do not touch.</summary>
    private const int NearPasses = 3;

    /// <summary>So many passes in a row that come no nearer to the constraints end the work.</summary>
    private const int Patience = 16;

    private readonly BoundaryGraph _graph;
    private readonly ConstraintSet _constraints;
    private readonly ConstraintTracker _tracker;
    private readonly SeededRandom _random;
    private readonly DependentNodes? _dependents;
    private readonly int _k;
    private readonly int _measures;
    private readonly double[] _targets;
    private readonly double[] _penaltyFactors;
    private readonly int[] _sizes;
    private readonly long[] _ties;
    private readonly List<int> _candidates = [];
    private readonly List<int> _members = [];
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly bool[] _isQueued;

    /// <summary>For each measure, a block that has much room for it, while far moves are allowed.</summary>
    private int[] _roomiest = [];

    /// <summary>The moves made and those still needed, less the budget.</summary>
    private double _excessMoves;
    private double _tolerance;
    private int _overloaded;

    public MultiConstraintBalancer(BoundaryGraph graph, ConstraintSet constraints, ConstraintTracker tracker, SeededRandom random)
    {
        _graph = graph;
        _constraints = constraints;
        _tracker = tracker;
        _random = random;
        _dependents = constraints.IsConnected ? new DependentNodes(graph) : null;
        _k = constraints.Limits[0].Count;
        _measures = constraints.Measures.Count;
        _sizes = new int[_k];
        _ties = new long[_k];
        _isQueued = new bool[graph.Count];
        _penaltyFactors = [.. Enumerable.Repeat(1.0, _k * _measures)];
        _targets = new double[_k * _measures];
        for (int measure = 0; measure < _measures; measure++)
        {
            double fair = constraints.Totals[measure] / Math.Max(1, constraints.Limits[measure].SumOf(0, _k));
            for (int block = 0; block < _k; block++)
            {
                _targets[(block * _measures) + measure] =
                    constraints.Limits[measure][block] * (1 - (Headroom * Math.Min(0.05, 1 - fair)));
            }
        }

        Array.ForEach(graph.Blocks, block => _sizes[block]++);
        _excessMoves = tracker.Moved + tracker.Overflow - constraints.MoveBudget;
    }

    private bool IsDone => _overloaded == 0 && _excessMoves <= 0;

    /// <summary>Gives each empty block a first node, where several loaded blocks meet that have fed few others.</summary>
    public void SeedEmptyBlocks()
    {
        const int Draws = 16;
        int[] fed = new int[_k];
        int[] order = new int[_graph.Count];
        int next = 0;
        _random.Permute(order);
        for (int block = 0; block < _k; block++)
        {
            (int best, double bestScore) = (-1, -1);
            for (int tried = 0, drawn = 0; _sizes[block] == 0 && tried < order.Length && drawn < Draws; tried++)
            {
                int node = order[next++ % order.Length];
                next %= order.Length;
                if (
                    _sizes[_graph.Blocks[node]] > 1
                    && !_graph.IsFixed[node]
                    && (_graph.IsOnBoundary(node) || tried > 50 * Draws || 2 * tried > order.Length)
                    && TryGather(node)
                )
                {
                    Tally(node);
                    double score =
                        _candidates.Sum(other => (1 + _tracker.OverflowOf(other)) / (1 + (3 * fed[other]))) / _members.Count;
                    drawn++;
                    (best, bestScore) = score > bestScore ? (node, score) : (best, bestScore);
                }
            }

            if (best >= 0 && TryGather(best))
            {
                Tally(best);
                _candidates.ForEach(other => fed[other]++);
                Move(block);
            }
        }
    }

    /// <param name="tolerance">The nodes of mean weight by which a block may stay too heavy.</param>
    /// <param name="passes">The most passes over the boundaries.</param>
    /// <param name="allowsFarMoves">Whether a node may in the end go to a block that it does not touch.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Run(double tolerance, int passes, bool allowsFarMoves, CancellationToken cancellationToken)
    {
        _tolerance = tolerance;
        _overloaded = Enumerable.Range(0, _k).Count(IsOverloaded);
        (int Pass, double Violation) nearest = (0, double.MaxValue);
        for (int pass = 0; pass < passes && pass <= nearest.Pass + Patience && !IsDone; pass++)
        {
            _roomiest = allowsFarMoves && _dependents is null && pass >= NearPasses ? FindRoomiest() : [];
            for (int node = 0; node < _graph.Count; node++)
            {
                Offer(node);
            }

            while (!IsDone && _queue.TryDequeue(out int node, out double priority))
            {
                cancellationToken.ThrowIfCancellationRequested();
                _isQueued[node] = false;
                TryMove(node, priority);
            }

            _queue.Clear();
            Array.Clear(_isQueued);
            double violation = _tracker.Overflow + Math.Max(0, _excessMoves);
            nearest = violation < nearest.Violation ? (pass, violation) : nearest;
            for (int place = 0; place < _penaltyFactors.Length; place++)
            {
                _penaltyFactors[place] *=
                    _tracker[place / _measures, place % _measures] > _constraints.Limits[place % _measures][place / _measures]
                        ? 2
                        : 1;
            }
        }
    }

    private bool IsOverloaded(int block) => _tracker.OverflowOf(block) > _tolerance;

    private int[] FindRoomiest() =>
        [
            .. Enumerable
                .Range(0, _measures)
                .Select(measure =>
                    Enumerable.Range(0, _k).MaxBy(block => _constraints.Limits[measure][block] - _tracker[block, measure])
                ),
        ];

    private double PenaltyOf(int block)
    {
        double penalty = 0;
        for (int measure = 0, place = block * _measures; measure < _measures; measure++, place++)
        {
            double excess = Math.Max(0, _tracker[block, measure] - _targets[place]) / Math.Max(1, _constraints.Totals[measure]);
            penalty += _penaltyFactors[place] * excess * excess;
        }

        return penalty;
    }

    private void Offer(int node)
    {
        if (Rate(node, alone: true) is (_, double priority))
        {
            _queue.Enqueue(node, priority);
            _isQueued[node] = true;
        }
    }

    private void TryMove(int node, double queued)
    {
        // The priorities drift as the loads change, and are brought up to date only when that matters.
        if (Rate(node, alone: true) is not (_, double priority))
        {
            return;
        }

        if (priority > queued + (0.25 * Math.Abs(queued)))
        {
            _queue.Enqueue(node, priority);
            return;
        }

        if (Rate(node, alone: false) is not (int target, _))
        {
            return;
        }

        Move(target);
        _roomiest = _roomiest.Contains(target) && PenaltyOf(target) > 0 ? FindRoomiest() : _roomiest;
        foreach (int member in _members.ToArray())
        {
            foreach (Arc arc in _graph.ArcsOf(member))
            {
                if (!_isQueued[arc.Target] || _graph.ArcsOf(arc.Target).Length < 64)
                {
                    Offer(arc.Target);
                }
            }
        }
    }

    /// <summary>
    /// A node's best move, if any helps, with its loss for its benefit. It leaves what would move in the members.
    /// </summary>
    private (int Target, double Priority)? Rate(int node, bool alone)
    {
        int from = _graph.Blocks[node];
        if (_graph.IsFixed[node] || (_excessMoves <= 0 && PenaltyOf(from) == 0) || !TryGather(node, alone))
        {
            return null;
        }

        Tally(node);
        _candidates.AddRange(_roomiest);
        if (_excessMoves > 0 && _dependents is null && _graph.GivenBlocks[node] >= 0)
        {
            _candidates.Add(_graph.GivenBlocks[node]);
        }

        (int Target, double Priority)? best = null;
        foreach (int to in _candidates)
        {
            if (to != from && BenefitOf(from, to) is > 0 and double benefit)
            {
                double loss = _ties[from] - _ties[to];
                double priority = loss > 0 ? loss / benefit : (loss - 0.5) * benefit;
                best = best?.Priority <= priority ? best : (to, priority);
            }
        }

        return best;
    }

    /// <summary>By how much moving the members would lower the penalty. Saving excess moves outweighs any penalty.</summary>
    private double BenefitOf(int from, int to)
    {
        double penalty = PenaltyOf(from) + PenaltyOf(to);
        double excessMoves = _excessMoves + Shift(from, to);
        penalty -= PenaltyOf(from) + PenaltyOf(to);
        Transfer(to, from);
        double saved = Math.Max(0, _excessMoves) - Math.Max(0, excessMoves);
        return Math.Abs(saved) > 1e-6 ? saved : penalty;
    }

    /// <summary>Transfers the members, and returns what that adds to the moves made and still needed.</summary>
    private double Shift(int from, int to)
    {
        // Without a start no budget limits the moves, and overflows are costly to weigh for every move that is rated.
        return _constraints.HasStart ? -Overflow() + Transfer(from, to) + Overflow() : Transfer(from, to);

        double Overflow() => _tracker.OverflowOf(from) + _tracker.OverflowOf(to);
    }

    /// <summary>
    /// Enters a move of the members in the tracker, and returns how many more nodes are then out of their given blocks.
    /// </summary>
    private long Transfer(int from, int to)
    {
        long change = 0;
        foreach (int member in _members)
        {
            for (int measure = 0; measure < _measures; measure++)
            {
                _tracker[from, measure] -= _graph.WeightsOf(member)[measure];
                _tracker[to, measure] += _graph.WeightsOf(member)[measure];
            }

            change +=
                _graph.GivenBlocks[member] == from ? _graph.MoveCosts[member]
                : _graph.GivenBlocks[member] == to ? -_graph.MoveCosts[member]
                : 0;
        }

        return change;
    }

    private void Move(int to)
    {
        int from = _graph.Blocks[_members[0]];
        _overloaded -= (IsOverloaded(from) ? 1 : 0) + (IsOverloaded(to) ? 1 : 0);
        _excessMoves += Shift(from, to);
        _overloaded += (IsOverloaded(from) ? 1 : 0) + (IsOverloaded(to) ? 1 : 0);
        _sizes[from] -= _members.Count;
        _sizes[to] += _members.Count;
        _members.ForEach(member => _graph.Blocks[member] = to);
    }

    /// <summary>
    /// Makes a node the members, with what depends on it, unless that would take a fixed node or empty the block.
    /// </summary>
    private bool TryGather(int node, bool alone = false)
    {
        _members.Clear();
        _members.Add(node);
        return (alone || _dependents?.TryAddDependents(node, _members) != false)
            && _members.Count < _sizes[_graph.Blocks[node]]
            && !_members.Exists(member => _graph.IsFixed[member]);
    }

    /// <summary>Makes the blocks of a node and its neighbours the candidates, and sums its ties to each.</summary>
    private void Tally(int node)
    {
        _candidates.ForEach(block => _ties[block] = 0);
        _candidates.Clear();
        foreach (Arc arc in _graph.ArcsOf(node))
        {
            int block = _graph.Blocks[arc.Target];
            if (_ties[block] == 0)
            {
                _candidates.Add(block);
            }

            _ties[block] += arc.Weight;
        }
    }
}
