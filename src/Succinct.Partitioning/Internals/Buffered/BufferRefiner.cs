using Succinct.Internals;
using Succinct.Partitioning.Internals.Scoring;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Internals.Buffered;

/// <summary>Gives a level's nodes their blocks, and moves them while the Fennel score gains.</summary>
/// <param name="model">The levels.</param>
/// <param name="loads">The weight of each block, the buffer's nodes included as far as they have one.</param>
/// <param name="limit">The most that a block may weigh.</param>
internal sealed class BufferRefiner(BufferModel model, BlockLoads loads, long limit)
{
    /// <summary>Later rounds see only the surroundings of moves, so they cost little and gain less and less.</summary>
    private const int Rounds = 10;

    /// <summary>Whether each node had a neighbour in another block when it was last seen.</summary>
    private readonly bool[] _isBorder = new bool[model.IsActive.Length - model.K];

    /// <summary>The factor of the square root of a block's weight in the score.</summary>
    public double Penalty { get; set; }

    /// <summary>Starts at the coarsest level, where every node needs a look.</summary>
    public void Start(BufferLevel level) => _isBorder.AsSpan(0, level.Count).Fill(true);

    /// <summary>
    /// Hands the blocks of the next coarser level down to this one. The members of an inner node are inner too.
    /// </summary>
    public void Project(BufferLevel level)
    {
        Span<int> blocks = model.Blocks.AsSpan(model.K);
        for (int node = level.Count - 1; node >= 0; node--)
        {
            (blocks[node], _isBorder[node]) = (blocks[level.Parents[node]], _isBorder[level.Parents[node]]);
        }
    }

    /// <summary>
    /// Sweeps the border, then the surroundings of what moved. A node that fits nowhere waits for a finer level.
    /// </summary>
    public void Refine(BufferLevel level)
    {
        Span<bool> isActive = model.IsActive.AsSpan(model.K, level.Count);
        _isBorder.AsSpan(0, level.Count).CopyTo(isActive);
        for (int round = 0, moves = 1; round < Rounds && moves > 0; round++)
        {
            moves = 0;
            for (int node = 0; node < isActive.Length; node++)
            {
                if (isActive[node])
                {
                    isActive[node] = false;
                    moves += Move(level, node, model.K, 1) ? 1 : 0;
                }
            }
        }

        for (int node = 0; node < isActive.Length; node++)
        {
            _isBorder[node] |= isActive[node];
        }
    }

    /// <summary>Sweeps the finest level once more in stream order, with κ favouring the block of the node before.</summary>
    public void FavorPrevious(BufferLevel level, int previous, double kappa)
    {
        for (int node = 0; node < level.Count; previous = model.Blocks[model.K + node++])
        {
            Move(level, node, previous, kappa);
        }
    }

    /// <summary>Gives a node another block, or none, and keeps the loads true.</summary>
    public void Reassign(int node, int block, long weight)
    {
        int own = model.Blocks[model.K + node];
        model.Blocks[model.K + node] = block;
        if (own != block && own != model.K)
        {
            loads.Add(own, -weight);
        }

        if (own != block && block != model.K)
        {
            loads.Add(block, weight);
        }
    }

    private bool Move(BufferLevel level, int node, int favored, double kappa)
    {
        (int none, float[] sums) = (model.K, model.Sums);
        int touchedCount = model.Tally(level, node, model.Blocks);
        int own = model.Blocks[none + node],
            best = own;
        long weight = level.Weights[node];
        if (touchedCount == 1 && model.Touched[0] == own && own != none && favored == none)
        {
            sums[own] = 0;
            return _isBorder[node] = false;
        }

        double bestScore = own == none ? double.NegativeInfinity : Score(own, loads[own] - weight);
        model.Touched[touchedCount] = loads.Lightest;
        model.Touched[touchedCount + 1] = favored;
        foreach (int block in model.Touched.AsSpan(0, touchedCount + 2))
        {
            if (
                block != none
                && block != own
                && loads[block] + weight <= limit
                && Score(block, loads[block]) is double score
                && score > bestScore
            )
            {
                (best, bestScore) = (block, score);
            }
        }

        foreach (int block in model.Touched.AsSpan(0, touchedCount))
        {
            Bits.At(sums, block) = 0;
        }

        _isBorder[node] = true;
        if (best == own)
        {
            return false;
        }

        Reassign(node, best, weight);
        foreach (BufferArc arc in model.ArcsOf(level, node))
        {
            Bits.At(model.IsActive, arc.Target) = true;
        }

        return true;

        // A heavy node is charged at the block's weight halfway through adding it.
        double Score(int block, long load)
        {
            double score = sums[block] - (weight * Penalty * Math.Sqrt(load + (0.5 * weight)));
            return block == favored ? Scores.Max(score * kappa, score / kappa) : score;
        }
    }
}
