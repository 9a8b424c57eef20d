using Succinct.Graphs.Internals.Generators;
using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Lets weight flow out of overloaded blocks, in all measures at once, by the moves that cut least.</summary>
/// <remarks>
/// A move must lower the sum of all <see cref="BlockPenalties"/>, so a full block passes weight on to its neighbours. The budget
/// of moves comes before that. A frugal balancer knows no budget: it puts a price on each moved node, which the penalty saved has
/// to pay.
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

    /// <summary>Penalties that rise slowly let the moves go first that save most for their price.</summary>
    private const double FrugalRaise = 1.2;

    private readonly BoundaryGraph _graph;
    private readonly ConstraintSet _constraints;
    private readonly ConstraintTracker _tracker;
    private readonly SeededRandom _random;
    private readonly DependentNodes? _dependents;
    private readonly int _k;
    private readonly int _measures;
    private readonly WorkBudget _work;

    /// <summary>Whether few moves matter more than a small cut.</summary>
    private readonly bool _isFrugal;

    /// <summary>The penalty that a frugal move has to save for each node that it takes out of its given block.</summary>
    private readonly double _movePrice;

    private readonly SeededHash _noise;
    private readonly BlockPenalties _penalties;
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

    /// <summary>Whether a block is too light, so that blocks without a penalty may have to give too.</summary>
    private bool _hasLight;

    public MultiConstraintBalancer(
        BoundaryGraph graph,
        ConstraintSet constraints,
        ConstraintTracker tracker,
        SeededRandom random,
        WorkBudget work,
        bool isFrugal = false
    )
    {
        (_work, _isFrugal, _noise) = (work, isFrugal, new SeededHash(isFrugal ? random.Next() : 0));
        _graph = graph;
        _constraints = constraints;
        _tracker = tracker;
        _random = random;
        _dependents = constraints.IsConnected ? new DependentNodes(graph, work) : null;
        _k = constraints.Limits[0].Count;
        _measures = constraints.Measures.Count;
        _sizes = new int[_k];
        _ties = new long[_k];
        _isQueued = new bool[graph.Count];
        _penalties = new BlockPenalties(constraints, tracker, isFrugal ? 0 : Headroom);
        Array.ForEach(graph.Blocks, block => _sizes[block]++);
        _excessMoves = isFrugal ? 0 : tracker.Moved + tracker.Overflow - tracker.MoveBudget;

        // At first only the block that misses most can pay for moving a node of mean weight.
        double nodes = Math.Max(1, tracker.NodeCount);
        _movePrice = isFrugal ? 2 * Math.Max(1, Enumerable.Range(0, _k).Max(tracker.MissOf)) / (nodes * nodes) : 0;
    }

    private bool IsOverBudget => _excessMoves > 0;

    private bool IsDone => _overloaded == 0 && !IsOverBudget;

    /// <summary>Gives each empty block a first node, where several loaded blocks meet that have fed few others.</summary>
    public void SeedEmptyBlocks()
    {
        const int Draws = 16;
        if (!_sizes.Contains(0))
        {
            return;
        }

        int[] fed = new int[_k];
        int[] order = new int[_graph.Count];
        int next = 0;
        _random.Permute(order);
        for (int block = 0; block < _k; block++)
        {
            (int best, double bestScore) = (-1, -1);
            for (int tried = 0, drawn = 0; _sizes[block] == 0 && tried < order.Length && drawn < Draws; tried++)
            {
                _work.Spend(1);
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
        (int Pass, double Violation) progress = (-1, _tracker.Miss + Math.Max(0, _excessMoves));
        int patience = _isFrugal ? 4 * Patience : Patience;
        int grace = tolerance == 0 ? 2 * NearPasses : 1;
        for (
            int pass = 0;
            pass < passes && pass <= nearest.Pass + patience && !IsDone && (!_work.IsSpent || pass <= progress.Pass + grace);
            pass++
        )
        {
            Pass(allowsFarMoves && (pass >= NearPasses || _isFrugal), cancellationToken);
            double violation = _tracker.Miss + Math.Max(0, _excessMoves);
            progress = WorkBudget.IsProgress(progress.Violation, violation) ? (pass, violation) : progress;
            nearest = violation < nearest.Violation ? (pass, violation) : nearest;
            _penalties.Raise(_isFrugal ? FrugalRaise : 2);
        }
    }

    private void Pass(bool allowsFarMoves, CancellationToken cancellationToken)
    {
        _hasLight =
            _constraints.HasLeasts && Enumerable.Range(0, _k).Any(block => _tracker.MissOf(block) > _tracker.OverflowOf(block));
        _roomiest = allowsFarMoves && _dependents is null ? FindRoomiest() : [];
        _work.Spend(_graph.Count);
        for (int node = 0; node < _graph.Count; node++)
        {
            Offer(node);
        }

        // Even the last pass gets some work, since much of what is missed takes little to mend.
        long least = Math.Min(0, _work.Left) - (100L * _graph.Count);
        while (!IsDone && _work.Left > least && _queue.TryDequeue(out int node, out double priority))
        {
            cancellationToken.ThrowIfCancellationRequested();
            _isQueued[node] = false;
            TryMove(node, priority);
        }

        _queue.Clear();
        Array.Clear(_isQueued);
    }

    private bool IsFull(int block) =>
        _penalties.Of(block) > 0 || Enumerable.Range(0, _measures).Any(measure => RoomOf(block, measure) == 0);

    private long RoomOf(int block, int measure) => _constraints.Limits[measure][block] - _tracker[block, measure];

    private bool IsOverloaded(int block) => _tracker.MissOf(block) > _tolerance;

    private int[] FindRoomiest()
    {
        _work.Spend((long)_k * _measures);
        return
        [
            .. Enumerable.Range(0, _measures).Select(measure => Enumerable.Range(0, _k).MaxBy(block => RoomOf(block, measure))),
        ];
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
        _roomiest = _roomiest.Contains(target) && IsFull(target) ? FindRoomiest() : _roomiest;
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
        if (
            _graph.IsFixed[node]
            || (!IsOverBudget && !_hasLight && _penalties.Of(from) == 0 && !(_isFrugal && _graph.GivenBlocks[node] != from))
            || !TryGather(node, alone)
        )
        {
            return null;
        }

        Tally(node);
        _candidates.AddRange(_roomiest);
        if ((IsOverBudget || _isFrugal) && _dependents is null && _graph.GivenBlocks[node] >= 0)
        {
            _candidates.Add(_graph.GivenBlocks[node]);
        }

        (int Target, double Priority)? best = null;
        foreach (int to in _candidates)
        {
            if (to != from && BenefitOf(from, to) is > 0 and double benefit)
            {
                double priority = PriorityOf(node, from, to, benefit);
                best = best?.Priority <= priority ? best : (to, priority);
            }
        }

        return best;
    }

    /// <summary>
    /// The lowest goes first. A frugal one minds the cut only a little, and has some chance in it so that retries differ.
    /// </summary>
    private double PriorityOf(int node, int from, int to, double benefit)
    {
        double loss = _ties[from] - _ties[to];
        if (_isFrugal)
        {
            double lostShare = loss / Math.Max(1.0, _ties[from] + _ties[to]);
            return -benefit * (2 - (0.5 * lostShare) + (_noise.Below((ulong)node, 100) / 200.0));
        }

        return loss > 0 ? loss / benefit : (loss - 0.5) * benefit;
    }

    /// <summary>By how much moving the members would lower the penalty. Saving excess moves outweighs any penalty.</summary>
    private double BenefitOf(int from, int to)
    {
        _work.Spend(8 * _members.Count);
        double penalty = _penalties.Of(from) + _penalties.Of(to);
        double excessMoves = _excessMoves + Shift(from, to);
        penalty -= _isFrugal ? _movePrice * MovesOf(from, to) : 0;
        penalty -= _penalties.Of(from) + _penalties.Of(to);
        Transfer(to, from);
        double saved = Math.Max(0, _excessMoves) - Math.Max(0, excessMoves);
        return Math.Abs(saved) > 1e-6 ? saved : penalty;
    }

    /// <summary>Transfers the members, and returns what that adds to the moves made and still needed.</summary>
    private double Shift(int from, int to)
    {
        // Overflows are costly to weigh for every move that is rated, and only a budget needs them.
        if (_isFrugal || _constraints.Options.MaxMovedPercent is null)
        {
            Transfer(from, to);
            return 0;
        }

        double before = Overflow();
        Transfer(from, to);
        return MovesOf(from, to) + Overflow() - before;

        double Overflow() => _tracker.OverflowOf(from) + _tracker.OverflowOf(to);
    }

    /// <summary>Enters a move of the members in the tracker.</summary>
    private void Transfer(int from, int to)
    {
        foreach (int member in _members)
        {
            for (int measure = 0; measure < _measures; measure++)
            {
                _tracker[from, measure] -= _graph.WeightsOf(member)[measure];
                _tracker[to, measure] += _graph.WeightsOf(member)[measure];
            }
        }
    }

    /// <summary>How many more nodes a move of the members takes out of their given blocks.</summary>
    private long MovesOf(int from, int to)
    {
        long change = 0;
        foreach (int member in _members)
        {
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
            && (_members.Count < _sizes[_graph.Blocks[node]] || _constraints.MayEmptyBlocks)
            && !_members.Exists(member => _graph.IsFixed[member]);
    }

    /// <summary>Makes the blocks of a node and its neighbours the candidates, and sums its ties to each.</summary>
    private void Tally(int node)
    {
        _candidates.ForEach(block => _ties[block] = 0);
        _candidates.Clear();
        _work.Spend(4 + _graph.ArcsOf(node).Length);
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
