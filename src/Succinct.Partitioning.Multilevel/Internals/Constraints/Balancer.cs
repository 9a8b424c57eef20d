using Succinct.Partitioning.Multilevel.Internals.Initial;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Lets weight flow out of overloaded blocks, in all measures at once, by the moves that cut least.</summary>
/// <remarks>
/// A block's strain is the square of what it has beyond a mark a little under its limit. A move must lower the sum of all
/// strains, so a full block passes weight on to its neighbours. When that stalls, the strain of the blocks that are still
/// overloaded counts double, which pushes the excess on until it finds room. The budget of moves comes before all that.
/// </remarks>
internal sealed class Balancer
{
    /// <summary>
    /// The mark lies this share of the way from a block's limit to its fair load. Less would leave searches no room.
    /// </summary>
    private const double Headroom = 0.5;

    /// <summary>The passes after which nodes may also go to blocks that they do not touch.</summary>
    private const int NearPasses = 3;

    /// <summary>So many passes in a row that come no nearer to the demands end the work.</summary>
    private const int Patience = 16;

    private readonly BorderGraph _graph;
    private readonly Demands _demands;
    private readonly Ledger _ledger;
    private readonly Dice _dice;
    private readonly Bundle? _bundle;
    private readonly int _k;
    private readonly int _measures;
    private readonly double[] _marks;
    private readonly double[] _pressures;
    private readonly int[] _sizes;
    private readonly long[] _ties;
    private readonly List<int> _candidates = [];
    private readonly List<int> _members = [];
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly bool[] _isQueued;

    /// <summary>For each measure, a block that has much room for it, while far moves are allowed.</summary>
    private int[] _roomiest = [];

    /// <summary>The moves made and those still needed, less the budget.</summary>
    private double _debt;
    private double _tolerance;
    private int _overloaded;

    public Balancer(BorderGraph graph, Demands demands, Ledger ledger, Dice dice)
    {
        _graph = graph;
        _demands = demands;
        _ledger = ledger;
        _dice = dice;
        _bundle = demands.IsConnected ? new Bundle(graph) : null;
        _k = demands.Limits[0].Count;
        _measures = demands.Measures.Count;
        _sizes = new int[_k];
        _ties = new long[_k];
        _isQueued = new bool[graph.Count];
        _pressures = [.. Enumerable.Repeat(1.0, _k * _measures)];
        _marks = new double[_k * _measures];
        for (int measure = 0; measure < _measures; measure++)
        {
            double fair = demands.Totals[measure] / Math.Max(1, demands.Limits[measure].SumOf(0, _k));
            for (int block = 0; block < _k; block++)
            {
                _marks[(block * _measures) + measure] =
                    demands.Limits[measure][block] * (1 - (Headroom * Math.Min(0.05, 1 - fair)));
            }
        }

        Array.ForEach(graph.Blocks, block => _sizes[block]++);
        _debt = ledger.Moved + ledger.Overflow - demands.MoveBudget;
    }

    private bool IsDone => _overloaded == 0 && _debt <= 0;

    /// <summary>Gives each empty block a first node, where several loaded blocks meet that have fed few others.</summary>
    public void SeedEmptyBlocks()
    {
        const int Draws = 16;
        int[] fed = new int[_k];
        int[] order = new int[_graph.Count];
        int next = 0;
        _dice.Permute(order);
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
                    && (_graph.IsOnBorder(node) || tried > 50 * Draws || 2 * tried > order.Length)
                    && TryGather(node)
                )
                {
                    Tally(node);
                    double score =
                        _candidates.Sum(other => (1 + _ledger.OverflowOf(other)) / (1 + (3 * fed[other]))) / _members.Count;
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
    /// <param name="passes">The most passes over the borders.</param>
    /// <param name="allowsFarMoves">Whether a node may in the end go to a block that it does not touch.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Run(double tolerance, int passes, bool allowsFarMoves, CancellationToken cancellationToken)
    {
        _tolerance = tolerance;
        _overloaded = Enumerable.Range(0, _k).Count(IsOverloaded);
        (int Pass, double Shortfall) nearest = (0, double.MaxValue);
        for (int pass = 0; pass < passes && pass <= nearest.Pass + Patience && !IsDone; pass++)
        {
            _roomiest = allowsFarMoves && _bundle is null && pass >= NearPasses ? FindRoomiest() : [];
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
            double shortfall = _ledger.Overflow + Math.Max(0, _debt);
            nearest = shortfall < nearest.Shortfall ? (pass, shortfall) : nearest;
            for (int place = 0; place < _pressures.Length; place++)
            {
                _pressures[place] *=
                    _ledger[place / _measures, place % _measures] > _demands.Limits[place % _measures][place / _measures] ? 2 : 1;
            }
        }
    }

    private bool IsOverloaded(int block) => _ledger.OverflowOf(block) > _tolerance;

    private int[] FindRoomiest() =>
        [
            .. Enumerable
                .Range(0, _measures)
                .Select(measure =>
                    Enumerable.Range(0, _k).MaxBy(block => _demands.Limits[measure][block] - _ledger[block, measure])
                ),
        ];

    private double StrainOf(int block)
    {
        double strain = 0;
        for (int measure = 0, place = block * _measures; measure < _measures; measure++, place++)
        {
            double excess = Math.Max(0, _ledger[block, measure] - _marks[place]) / Math.Max(1, _demands.Totals[measure]);
            strain += _pressures[place] * excess * excess;
        }

        return strain;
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
        _roomiest = _roomiest.Contains(target) && StrainOf(target) > 0 ? FindRoomiest() : _roomiest;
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

    /// <summary>A node's best move, if any helps, with its loss for its relief. It leaves what would move in the members.</summary>
    private (int Target, double Priority)? Rate(int node, bool alone)
    {
        int from = _graph.Blocks[node];
        if (_graph.IsFixed[node] || (_debt <= 0 && StrainOf(from) == 0) || !TryGather(node, alone))
        {
            return null;
        }

        Tally(node);
        _candidates.AddRange(_roomiest);
        if (_debt > 0 && _bundle is null && _graph.Homes[node] >= 0)
        {
            _candidates.Add(_graph.Homes[node]);
        }

        (int Target, double Priority)? best = null;
        foreach (int to in _candidates)
        {
            if (to != from && ReliefOf(from, to) is > 0 and double relief)
            {
                double loss = _ties[from] - _ties[to];
                double priority = loss > 0 ? loss / relief : (loss - 0.5) * relief;
                best = best?.Priority <= priority ? best : (to, priority);
            }
        }

        return best;
    }

    /// <summary>By how much moving the members would lower the strain. A repayment of debt outweighs any strain.</summary>
    private double ReliefOf(int from, int to)
    {
        double strain = StrainOf(from) + StrainOf(to);
        double debt = _debt + Shift(from, to);
        strain -= StrainOf(from) + StrainOf(to);
        Transfer(to, from);
        double repaid = Math.Max(0, _debt) - Math.Max(0, debt);
        return Math.Abs(repaid) > 1e-6 ? repaid : strain;
    }

    /// <summary>Transfers the members, and returns what that adds to the moves made and still needed.</summary>
    private double Shift(int from, int to)
    {
        // Without a start no budget limits the moves, and overflows are costly to weigh for every move that is rated.
        return _demands.HasStart ? -Overflow() + Transfer(from, to) + Overflow() : Transfer(from, to);

        double Overflow() => _ledger.OverflowOf(from) + _ledger.OverflowOf(to);
    }

    /// <summary>Enters a move of the members in the ledger, and returns how many more nodes are then away from home.</summary>
    private long Transfer(int from, int to)
    {
        long change = 0;
        foreach (int member in _members)
        {
            for (int measure = 0; measure < _measures; measure++)
            {
                _ledger[from, measure] -= _graph.WeightsOf(member)[measure];
                _ledger[to, measure] += _graph.WeightsOf(member)[measure];
            }

            change +=
                _graph.Homes[member] == from ? _graph.Stakes[member]
                : _graph.Homes[member] == to ? -_graph.Stakes[member]
                : 0;
        }

        return change;
    }

    private void Move(int to)
    {
        int from = _graph.Blocks[_members[0]];
        _overloaded -= (IsOverloaded(from) ? 1 : 0) + (IsOverloaded(to) ? 1 : 0);
        _debt += Shift(from, to);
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
        return (alone || _bundle?.TryAddDependents(node, _members) != false)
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
