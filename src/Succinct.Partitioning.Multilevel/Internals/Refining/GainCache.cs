using System.Runtime.CompilerServices;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>Keeps each node's best move and its gain in a window up to date, among the blocks of one range.</summary>
/// <remarks>
/// Two lanes can work in one window if their ranges are apart. A node of the other range may move meanwhile, but stays in
/// that range, and so makes no difference to a gain in this one.
/// </remarks>
/// <param name="window">The nodes.</param>
/// <param name="loads">The weight of each block, with its offset.</param>
/// <param name="limits">The limits that give the offsets.</param>
/// <param name="tally">The lane's tally.</param>
/// <param name="firstBlock">The first block of the range.</param>
/// <param name="blockCount">The blocks in the range.</param>
/// <param name="lane">Whose budget of moves it spends.</param>
internal sealed class GainCache(
    BoundaryWindow window,
    ArenaArray<long> loads,
    BlockLimits limits,
    BlockTally tally,
    int firstBlock,
    int blockCount,
    int lane
)
{
    private readonly ArenaArray<long> _loads = loads;
    private readonly LevelConstraints _constraints = window.Constraints;

    public BoundaryWindow Window => window;

    /// <summary>The most that a block may weigh. By as much as that passes the true limit, a block may also fall short.</summary>
    public long Limit { get; set; }

    /// <summary>Whether only underloaded blocks take nodes.</summary>
    public bool FillsOnly { get; set; }

    public bool Owns(int block) => (uint)(block - firstBlock) < (uint)blockCount;

    public bool Fits(int block, long weight) => _loads[block] + weight <= Limit && (!FillsOnly || IsUnderloaded(block));

    /// <summary>Whether a block has enough left without some weight. No block is emptied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanSpare(int block, long weight) =>
        _loads[block] - limits.OffsetOf(block) - weight >= Math.Max(1, limits.LeastOf(block) - (Limit - limits.Largest))
        || weight == 0;

    public bool IsOverloaded(int block) => _loads[block] > Limit;

    public bool IsUnderloaded(int block) => limits.SpareOf(block, _loads[block]) < 0;

    /// <summary>
    /// Finds a node's best move to a neighbouring block with room, and returns the weight that ties it to its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Evaluate(int node)
    {
        (BlockTally sums, ArenaArray<BoundaryWindow.State> states) = (tally, window.States);
        foreach (Arc arc in window.InnerArcsOf(node))
        {
            sums.Add(states[arc.Target].Block, arc.Weight);
        }

        foreach (Arc arc in window.BlockArcsOf(node))
        {
            sums.Add(arc.Target, arc.Weight);
        }

        ref BoundaryWindow.State state = ref states[node];
        (int own, long weight) = (state.Block, window.Nodes[node].Weight);
        int inside = sums[own];
        (int best, int bestSum) = (-1, 0);
        for (int entry = 0; entry < sums.Count; entry++)
        {
            (int block, int sum) = sums.Take(entry);
            if (
                sum >= bestSum
                && block != own
                && Owns(block)
                && Fits(block, weight)
                && (sum > bestSum || _loads[block] < _loads[best])
                && _constraints.Allows(window.Nodes[node].Id, own, block, lane)
            )
            {
                (best, bestSum) = (block, sum);
            }
        }

        state.Target = best >= 0 && CanSpare(own, weight) ? best : -1;
        state.Gain = bestSum - inside;
        return inside;
    }

    /// <summary>What a move to any block would gain.</summary>
    public int GainOf(int node, int to)
    {
        int own = window.States[node].Block;
        int gain = 0;
        foreach (Arc arc in window.InnerArcsOf(node))
        {
            gain += Change(window.States[arc.Target].Block, arc.Weight);
        }

        foreach (Arc arc in window.BlockArcsOf(node))
        {
            gain += Change(arc.Target, arc.Weight);
        }

        return gain;

        int Change(int block, int weight) =>
            block == to ? weight
            : block == own ? -weight
            : 0;
    }

    /// <summary>
    /// Moves a node, and updates its neighbours' gains. With a queue, those that gain join it, unless they are locked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int node, int to, GainQueue? queue = null, int lockedFrom = 0)
    {
        ArenaArray<BoundaryWindow.State> states = window.States;
        ref BoundaryWindow.State moved = ref states[node];
        int from = moved.Block;
        moved.Block = to;
        moved.Target = from;
        moved.Gain = -moved.Gain;
        _loads[from] -= window.Nodes[node].Weight;
        _loads[to] += window.Nodes[node].Weight;
        _constraints.Move(window.Nodes[node].Id, from, to, lane);
        foreach (Arc arc in window.InnerArcsOf(node))
        {
            ref BoundaryWindow.State other = ref states[arc.Target];
            int block = other.Block;
            if (!Owns(block))
            {
                continue;
            }

            if (other.Target < 0 && block != to)
            {
                other.Target = to;
            }

            int change =
                (block == from ? 1 : 0) - (block == to ? 1 : 0) + (other.Target == to ? 1 : 0) - (other.Target == from ? 1 : 0);
            other.Gain += change * arc.Weight;

            // A gain that fell is noticed when its node comes to the top.
            if (change > 0 && queue is not null && other.Stamp < lockedFrom)
            {
                queue.Set(arc.Target, other.Gain);
            }
        }
    }
}
