using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>
/// Moves a window's nodes out of blocks that are too heavy, then into those that are too light: those first that lose least for
/// their weight.
/// </summary>
internal sealed class GreedyBalancer(GainCache gains, GainQueue queue, int k)
{
    /// <summary>The block to try next for a node whose neighbours' blocks are all full.</summary>
    private int _roomy;

    /// <summary>A weight for which no block has room.</summary>
    private long _tooHeavy;

    /// <summary>Returns the gain, which as a rule is a loss.</summary>
    public long Run(long limit)
    {
        gains.Limit = limit;
        long gain = MoveAll();
        if (Enumerable.Range(0, k).Any(gains.IsUnderloaded))
        {
            gains.FillsOnly = true;
            gain += MoveAll();
            gains.FillsOnly = false;
        }

        return gain;
    }

    private long MoveAll()
    {
        BoundaryWindow window = gains.Window;
        _tooHeavy = long.MaxValue;
        long gain = 0;
        for (int node = 0; node < window.Count; node++)
        {
            Offer(node);
        }

        while (queue.Count > 0)
        {
            (int node, int priority) = (queue.Top, queue.TopGain);
            queue.Pop();
            if (PriorityOf(node) is not int actual)
            {
                continue;
            }

            if (actual < priority)
            {
                queue.Set(node, actual);
                continue;
            }

            int target = window.States[node].Target >= 0 ? window.States[node].Target : FindRoom(window.Nodes[node].Weight);
            if (target < 0)
            {
                continue;
            }

            gain += window.States[node].Target >= 0 ? window.States[node].Gain : gains.GainOf(node, target);
            gains.Move(node, target);
            foreach (Arc arc in window.InnerArcsOf(node))
            {
                if (queue.Contains(arc.Target))
                {
                    queue.Set(arc.Target, Estimate(arc.Target));
                }
            }
        }

        return gain;
    }

    private void Offer(int node)
    {
        if (PriorityOf(node) is int priority)
        {
            queue.Set(node, priority);
        }
    }

    /// <summary>Null for a node whose move would not help.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? PriorityOf(int node)
    {
        BoundaryWindow.State state = gains.Window.States[node];
        long weight = gains.Window.Nodes[node].Weight;
        if (
            !(gains.FillsOnly ? gains.CanSpare(state.Block, weight) : gains.IsOverloaded(state.Block))
            || weight == 0
            || state.Stamp == BoundaryWindow.State.Pinned
        )
        {
            return null;
        }

        gains.Evaluate(node);
        return Estimate(node);
    }

    /// <summary>The gain for the weight, as the bits of a float, which order as it does.</summary>
    private int Estimate(int node)
    {
        int gain = gains.Window.States[node].Gain;
        return Math.Sign(gain) * BitConverter.SingleToInt32Bits(Math.Abs((float)gain) / gains.Window.Nodes[node].Weight);
    }

    private int FindRoom(long weight)
    {
        for (int tried = 0; tried < k && weight < _tooHeavy; tried++, _roomy = (_roomy + 1) % k)
        {
            if (gains.Fits(_roomy, weight))
            {
                return _roomy;
            }
        }

        _tooHeavy = Math.Min(_tooHeavy, weight);
        return -1;
    }
}
