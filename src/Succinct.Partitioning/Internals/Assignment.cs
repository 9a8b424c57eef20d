using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Graphs;
using Succinct.Graphs.Internals.Pumping;
using Succinct.Internals;
using Succinct.Partitioning.Internals.Stores;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;

namespace Succinct.Partitioning.Internals;

/// <summary>The choices of one pass so far, and the rules that every choice must keep.</summary>
/// <remarks>
/// The newest blocks are also kept plainly, in a ring of fixed size. That lets the store be appended to in bulk, and
/// serves near neighbours, which are the most in a well-ordered graph, without a rank.
/// </remarks>
internal sealed class Assignment(Problem problem, IBlockStore store, RunBudget? budget, PartitionTextWriter? output)
{
    /// <summary>The nodes in the ring: 128 kB.</summary>
    public const int RecentCount = 1 << 15;

    /// <summary>The most nodes whose far neighbours are resolved together. The ring serves that many fewer.</summary>
    public const int MaxLookahead = 1 << 11;

    private const int FlushInterval = 1 << 10;

    private readonly int[] _recent = new int[RecentCount];
    private readonly bool[] _isUsed = new bool[problem.BlockCount];

    /// <summary>Only for a pass that looks neighbours up from its start. The external queue never does.</summary>
    private CoarseMap? _coarse;

    /// <summary>Whether the coarse map answered for most neighbours the last time, so that it pays to ask it for all.</summary>
    private bool _isMostlyFar;
    private long _flushed;
    private int _firstUnused;

    /// <summary>From this node on, each has to open an empty block, or some would stay empty.</summary>
    private long _lastCall =
        problem.Header.NodeCount >= problem.BlockCount ? problem.Header.NodeCount - problem.BlockCount : long.MaxValue;

    public IBlockStore Store => store;

    public RunBudget? Budget => budget;

    /// <summary>The most bytes that the store has had.</summary>
    public long PeakStoreBytes { get; private set; }

    /// <summary>The start of the ring of recent blocks.</summary>
    public ref int Ring => ref Bits.At(_recent, 0);

    /// <summary>
    /// The nodes to assign between two calls of <see cref="SteerRunCost"/>. Batches do not change where those fall.
    /// </summary>
    public int Stride => budget is null ? MaxLookahead : budget.Stride - (int)(Count % budget.Stride);

    /// <summary>The blocks that have no node yet.</summary>
    public int UnusedCount { get; private set; } = problem.BlockCount;

    public BlockLoads Loads { get; } = new(problem, growsByOne: !problem.Header.HasNodeWeights);

    public long Limit { get; set; } = problem.BlockLimit;

    /// <summary>The nodes assigned, which is also the id of the next.</summary>
    public long Count { get; private set; }

    public long RunCount { get; private set; }

    /// <summary>The first node of the last run.</summary>
    public long RunStart { get; private set; }

    /// <summary>The block of the last node. Before the first it is 0, which is also what the first node gets.</summary>
    public int PreviousBlock { get; private set; }

    public int FirstUnused() => _firstUnused = Array.IndexOf(_isUsed, false, _firstUnused);

    /// <summary>What the memory budget adds to the run cost of the next nodes.</summary>
    public double SteerRunCost() => budget?.Steer(this) ?? 0;

    /// <summary>
    /// The block that the next node gets if it wants that one: no block may end empty, and no budget be passed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Permit(int wanted, long weight) =>
        Count >= _lastCall ? FirstUnused()
        : budget is null || wanted == PreviousBlock ? wanted
        : budget.Permit(wanted, weight, this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fits(int block, long weight) => Loads[block] + weight <= Limit;

    /// <summary>The block of one of the last <see cref="RecentCount"/> nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Recent(long node) => Bits.At(_recent, node & (RecentCount - 1));

    /// <summary>The block of a neighbour that <see cref="ResolveFar"/> has seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NearOrResolved(long neighbor) => NearOrResolved(ref Ring, neighbor);

    /// <summary>The same for a loop, which holds <see cref="Ring"/> in a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NearOrResolved(ref int ring, long neighbor)
    {
        long isResolved = neighbor >> 63;
        return (Unsafe.Add(ref ring, (nint)(neighbor | isResolved) & (RecentCount - 1)) | (int)isResolved)
            ^ (int)(neighbor & isResolved);
    }

    /// <summary>
    /// In some lists of a batch, replaces each neighbour with its block's complement if it will have left the ring by the
    /// time that <paramref name="count"/> nodes are assigned.
    /// </summary>
    public void ResolveFar(NodeBatch batch, int start, int end, long count)
    {
        long[] places = batch.SpareTargets();
        long bound = count - RecentCount;
        (int from, int to) = (batch.Offsets[start], batch.Offsets[end]);
        StartCoarseMap();
        int answered = _isMostlyFar ? _coarse!.ResolveBelow(batch.Targets.AsSpan(from..to), bound) : 0;
        Span<long> far = places.AsSpan(0, NeighborSieve.FindBelow(batch.Targets, from, to, bound, places));
        Span<long> left = _coarse is null || _isMostlyFar ? far : _coarse.Resolve(batch.Targets, far);
        _isMostlyFar = Vector256.IsHardwareAccelerated && 2 * (answered + far.Length - left.Length) > to - from;
        store.Resolve(batch.Targets, left);
    }

    public int BlockOf(long node) => Count - node <= RecentCount ? Recent(node) : store[node];

    /// <summary>Gives the next node its block, and returns that block's new weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Commit(int block, long weight)
    {
        Place(block);
        return Loads.Add(block, weight);
    }

    public void CopyTo(long firstNode, Span<int> blocks)
    {
        int stored = (int)Math.Clamp(Count - RecentCount - firstNode, 0, blocks.Length);
        store.CopyTo(Math.Min(firstNode, _flushed), blocks[..stored]);
        for (int i = stored, count; i < blocks.Length; i += count)
        {
            int slot = (int)((firstNode + i) & (RecentCount - 1));
            _recent.AsSpan(slot, count = Math.Min(blocks.Length - i, RecentCount - slot)).CopyTo(blocks[i..]);
        }
    }

    /// <summary>
    /// Takes blocks that were saved, unless they are more than the graph or the budget has. The loads stay as they are.
    /// </summary>
    public bool TryReplay(ReadOnlySpan<int> blocks)
    {
        StartCoarseMap();
        foreach (int block in blocks)
        {
            if (Count == problem.Header.NodeCount || (block != PreviousBlock && RunCount >= budget?.Capacity))
            {
                return false;
            }

            Place(block);
        }

        return true;
    }

    private void StartCoarseMap() =>
        _coarse ??= _flushed == 0 ? new CoarseMap(problem.Header.NodeCount, store.CoarseBreakEven) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int block)
    {
        long node = Count;
        if (block != PreviousBlock || node == 0)
        {
            StartRun(block, node);
        }

        Bits.At(_recent, node & (RecentCount - 1)) = block;
        Count = node + 1;
        if ((Count & (FlushInterval - 1)) == 0)
        {
            Flush();
        }
    }

    public void Finish()
    {
        Flush();
        output?.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartRun(int block, long node)
    {
        (PreviousBlock, RunStart) = (block, node);
        RunCount++;
        if (!_isUsed[block])
        {
            _isUsed[block] = true;
            UnusedCount--;
            _lastCall += _lastCall < long.MaxValue ? 1 : 0;
        }
    }

    private void Flush()
    {
        ReadOnlySpan<int> blocks = _recent.AsSpan((int)(_flushed & (RecentCount - 1)), (int)(Count - _flushed));
        store.Append(blocks);
        PeakStoreBytes = Math.Max(PeakStoreBytes, store.SizeInBytes);

        _coarse?.Append(blocks);
        output?.Write(blocks);
        _flushed = Count;
    }
}
