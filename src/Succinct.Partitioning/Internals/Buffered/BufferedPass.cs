using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Internals.Buffered;

/// <summary>
/// Partitions a buffer of nodes at a time: coarsen it, assign the coarsest level, refine level by level, commit.
/// </summary>
/// <remarks>In a later pass the buffer starts from the previous pass's blocks, and clusters keep within them.</remarks>
internal sealed class BufferedPass : ScoredPass
{
    /// <summary>Keeps a buffer's arcs within one array.</summary>
    private const int MaxNodes = 1 << 24;

    /// <summary>
    /// The share of Fennel's penalty. More keeps room in each block for nodes to come, and cuts more of the buffer.
    /// </summary>
    private const double PenaltyShare = 0.25;

    /// <summary>The same in later passes, where the nodes to come have their room already.</summary>
    private const double RestreamingPenaltyShare = 0.1;

    /// <summary>
    /// A buffer with more of its weight cut may have no clusters worth keeping whole, and is also tried node by node.
    /// </summary>
    private const double PoorCutShare = 0.1;

    /// <summary>A method that has won this often in a row is used alone, and challenged only once in so many buffers.</summary>
    private const int WinsToSettle = 3;
    private const int ContestInterval = 8;

    private readonly StreamCpiOptions _options;
    private readonly PartitionResult? _previousPass;
    private readonly NodeBuffer _buffer;
    private readonly BufferModel _model;
    private readonly BufferCoarsener _coarsener;
    private readonly BufferRefiner _refiner;
    private readonly int[] _firstProposal;

    /// <summary>What is committed, what the buffer proposes, and what the previous pass gave the nodes after it.</summary>
    private readonly BlockLoads _loads;

    /// <summary>What the memory budget adds to the run cost.</summary>
    private double _extraRunCost;
    private bool _singleNodesWin;
    private long _winsInARow;
    private long _settledBuffers;

    public BufferedPass(Problem problem, StreamCpiOptions options, Assignment assignment, PartitionResult? previousPass)
        : base(problem, assignment)
    {
        (_options, _previousPass) = (options, previousPass);
        int nodes = (int)Math.Clamp(Math.Min(options.BufferSize, problem.Header.NodeCount), 1, MaxNodes);
        _buffer = new NodeBuffer(problem, nodes, previousPass?.Blocks);
        _model = new BufferModel(problem.BlockCount, nodes, options.BufferSize);
        _coarsener = new BufferCoarsener(_model, nodes);
        _firstProposal = new int[nodes];
        _loads = new BlockLoads(problem, growsByOne: false);
        _refiner = new BufferRefiner(_model, _loads, problem.BlockLimit);
        for (int block = 0; block < previousPass?.BlockCount; block++)
        {
            _loads.Add(block, previousPass.BlockWeights[block]);
        }
    }

    private Span<int> Proposal => _model.Blocks.AsSpan(_model.K, _buffer.Count);

    public override void Assign(NodeBatch batch)
    {
        for (int next = 0; (next = _buffer.Add(batch, next, Assignment)) < batch.Count;)
        {
            Flush();
        }
    }

    public override PartitionResult Finish(NodeStream? nodes)
    {
        Flush();
        return base.Finish(nodes);
    }

    private void Flush()
    {
        if (_buffer.Count == 0)
        {
            return;
        }

        Proposal.Fill(_model.K);
        _previousPass?.CopyTo(Assignment.Count, Proposal);
        Propose(fromScratch: _previousPass is null);
        while (IsOverBudget())
        {
            Withdraw();
            Propose(fromScratch: true);
        }

        Commit();
        _buffer.Clear();
    }

    /// <summary>Whether the proposal has too many runs and is worth making again. Either way, it steers the run cost.</summary>
    private bool IsOverBudget()
    {
        const double LeastCost = 0.02,
            MostCost = 40;
        if (Assignment.Budget is null)
        {
            return false;
        }

        int runs = 0,
            previous = Assignment.PreviousBlock;
        foreach (int block in Proposal)
        {
            (runs, previous) = (runs + (block != previous ? 1 : 0), block);
        }

        double ratio = runs / (Assignment.Budget.ShareOf(_buffer.Count, Assignment) + 1);
        bool isOver = ratio > 1 && _extraRunCost < MostCost;
        _extraRunCost =
            isOver ? (_extraRunCost + LeastCost) * Math.Clamp(Math.Sqrt(ratio), 1.25, 4)
            : ratio < 0.7 ? 0.7 * _extraRunCost
            : _extraRunCost;
        return isOver;
    }

    private void Withdraw()
    {
        for (int node = 0; node < _buffer.Count; node++)
        {
            Reassign(node, _model.K);
        }
    }

    private void Reassign(int node, int block) => _refiner.Reassign(node, block, _buffer.WeightOf(node));

    private void Propose(bool fromScratch)
    {
        _buffer.Build(_model, (float)Math.Min(Problem.RunWeight(_options.RunCost + _extraRunCost), 1e25), Assignment);
        if (fromScratch)
        {
            ProposeAnew();
        }
        else
        {
            // Refining cannot leave a poor valley. A fresh start can, now that it knows where the later neighbours are.
            RunLevels(RestreamingPenaltyShare, keepsBlocks: true);
            TryAgain(_model.MeasureFinest(), () => RunLevels(RestreamingPenaltyShare, keepsBlocks: false));
        }

        if (_options.Kappa > 1)
        {
            _refiner.FavorPrevious(_model[0], Assignment.PreviousBlock, _options.Kappa);
        }
    }

    /// <summary>Clusters tear up a dense core by tying its hubs to their leaves, so single nodes compete with them.</summary>
    private void ProposeAnew()
    {
        bool isSettled = _winsInARow >= WinsToSettle && ++_settledBuffers % ContestInterval != 0;
        if (isSettled && _singleNodesWin)
        {
            RunNodeByNode();
            return;
        }

        RunLevels(PenaltyShare, keepsBlocks: false);
        if (!isSettled && _model.MeasureFinest() is > PoorCutShare and double cutShare)
        {
            bool singleNodesWin = TryAgain(cutShare, RunNodeByNode);
            (_winsInARow, _singleNodesWin) = (singleNodesWin == _singleNodesWin ? _winsInARow + 1 : 1, singleNodesWin);
        }
        else if (!isSettled)
        {
            _winsInARow = 0;
        }
    }

    private void RunNodeByNode()
    {
        _refiner.Penalty = Problem.PenaltyFactor;
        RefineFrom(depth: 0);
    }

    private void RunLevels(double penaltyShare, bool keepsBlocks)
    {
        _refiner.Penalty = penaltyShare * Problem.PenaltyFactor;
        int depth = 0;
        while (_coarsener.TryCoarsen(depth, Problem.Limits.Smallest / 2, keepsBlocks))
        {
            depth++;
        }

        RefineFrom(depth);
    }

    private void RefineFrom(int depth)
    {
        _refiner.Start(_model[depth]);
        _refiner.Refine(_model[depth]);
        while (--depth >= 0)
        {
            _refiner.Project(_model[depth]);
            _refiner.Refine(_model[depth]);
        }
    }

    /// <summary>Makes a second proposal from scratch, and keeps it if it is whole and cuts less.</summary>
    private bool TryAgain(double cutShare, Action propose)
    {
        Proposal.CopyTo(_firstProposal);
        Withdraw();
        propose();
        if (_model.MeasureFinest() < cutShare && !Proposal.Contains(_model.K))
        {
            return true;
        }

        for (int node = 0; node < _buffer.Count; node++)
        {
            Reassign(node, _firstProposal[node]);
        }

        return false;
    }

    /// <summary>
    /// Assigns the nodes in order. The proposal gives way where the balance, an empty block or the budget demands.
    /// </summary>
    private void Commit()
    {
        for (int node = 0; node < _buffer.Count; node++)
        {
            long weight = _buffer.WeightOf(node);
            int wanted =
                Proposal[node] != _model.K && Assignment.Fits(Proposal[node], weight) ? Proposal[node]
                : Assignment.Fits(Assignment.PreviousBlock, weight) ? Assignment.PreviousBlock
                : Assignment.Loads.Lightest;
            int block = Assignment.Permit(wanted, weight);
            Reassign(node, block);
            Assignment.Commit(block, weight);
            (long count, long total, long cut) = _buffer.Measure(node, _model.Blocks);
            (EdgeCount, EdgeWeight, EdgeCut) = (EdgeCount + count, EdgeWeight + total, EdgeCut + cut);
        }
    }
}
