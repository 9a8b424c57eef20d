using System.Runtime.CompilerServices;
using Succinct.Internals;

namespace Succinct.Partitioning.Model.Internals;

/// <summary>The weight of every block, and which is the lightest; of several, the one with the lowest number.</summary>
/// <remarks>
/// Where weights only ever grow by 1, a cursor sweeps the blocks once for each value of the minimum, which is O(1) a
/// node. Any other change needs the tournament tree, at O(log k).
/// </remarks>
internal sealed class BlockLoads
{
    private const int BlockBits = 22;

    /// <summary>The winner of each match: node i plays 2i against 2i + 1, and block b stands at k + b.</summary>
    private readonly int[]? _tournament;

    /// <summary>
    /// Whether a weight and a block number fit one key, which then orders blocks as <see cref="IsLighter"/> does.
    /// </summary>
    private readonly bool _hasKeys;

    /// <summary>Starts each block at its offset.</summary>
    public BlockLoads(Problem problem, bool growsByOne)
    {
        int k = problem.BlockCount;
        _hasKeys = problem.NodeWeight + problem.BlockLimit - problem.Limits.Smallest < 1L << (62 - BlockBits);
        Weights = new long[k];
        for (int block = 0; block < k && problem.Limits.Smallest < problem.BlockLimit; block++)
        {
            Weights[block] = problem.Limits.OffsetOf(block);
        }

        _tournament = growsByOne ? null : new int[2 * k];
        FindLightest();
    }

    public long[] Weights { get; }

    public int Lightest { get; private set; }

    public long this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Bits.At(Weights, (uint)block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLighter(int a, int b) => this[a] < this[b] || (this[a] == this[b] && a < b);

    /// <summary>The lightest of the blocks that have the best score. Both arrays are padded to fours with a worse one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LightestScoring(double best, int[] blocks, double[] scores, nint count)
    {
        if (!_hasKeys)
        {
            return LightestScoringOneByOne(best, blocks, scores, count);
        }

        // Which candidate wins is a coin toss, so it is picked out with masks.
        long least = long.MaxValue;
        for (nint i = 0; i < count; i += 4)
        {
            long first = Bits.Min(Key(best, blocks, scores, i), Key(best, blocks, scores, i + 1));
            least = Bits.Min(
                least,
                Bits.Min(first, Bits.Min(Key(best, blocks, scores, i + 2), Key(best, blocks, scores, i + 3)))
            );
        }

        return (int)least & ((1 << BlockBits) - 1);
    }

    /// <summary>Takes note of <see cref="Weights"/> that were set from outside.</summary>
    public void FindLightest()
    {
        Lightest = Array.IndexOf(Weights, Weights.Min());
        for (int k = Weights.Length, node = (2 * k) - 1; _tournament is not null && node > 0; node--)
        {
            _tournament[node] =
                node >= k
                    ? node - k
                    : _tournament[(2 * node) + (IsLighter(_tournament[2 * node], _tournament[(2 * node) + 1]) ? 0 : 1)];
        }
    }

    /// <summary>Changes a block's weight and returns the new one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(int block, long change)
    {
        long weight = Bits.At(Weights, (uint)block) += change;
        if (_tournament is not null)
        {
            Replay(_tournament, block);
        }
        else if (block == Lightest)
        {
            Sweep(weight - 1);
        }

        return weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Key(double best, int[] blocks, double[] scores, nint index)
    {
        uint block = (uint)Bits.At(blocks, index);
        return ((Bits.At(scores, index) >= best ? 0L : 1L) << 62) | (Bits.At(Weights, block) << BlockBits) | block;
    }

    private int LightestScoringOneByOne(double best, int[] blocks, double[] scores, nint count)
    {
        int winner = -1;
        for (int i = 0; i < count; i++)
        {
            winner = scores[i] == best && (winner < 0 || IsLighter(blocks[i], winner)) ? blocks[i] : winner;
        }

        return winner;
    }

    private void Sweep(long minimum)
    {
        int ahead = Weights.AsSpan(Lightest).IndexOf(minimum);
        Lightest = ahead >= 0 ? Lightest + ahead : Weights.AsSpan().IndexOf(minimum + 1);
    }

    private void Replay(int[] tournament, int block)
    {
        for (int node = (Weights.Length + block) >> 1; node > 0; node >>= 1)
        {
            int before = tournament[node];
            (int left, int right) = (tournament[2 * node], tournament[(2 * node) + 1]);
            tournament[node] = IsLighter(left, right) ? left : right;
            if (tournament[node] == before && before != block)
            {
                return;
            }
        }

        Lightest = tournament[1];
    }
}
