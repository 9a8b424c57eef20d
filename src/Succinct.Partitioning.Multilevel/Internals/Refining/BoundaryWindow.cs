using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>As many consecutive nodes of the boundary as fit in memory, with their arcs.</summary>
/// <remarks>
/// Nodes outside stay where they are meanwhile, so all arcs to those of one block are summed into one.
/// <code>A node's arcs:  Start | to nodes of the window | Middle | to blocks | End</code>
/// Each lane fills its own half of the arcs.
/// </remarks>
internal sealed class BoundaryWindow
{
    /// <summary>A node with its state, and its share of the searches' arrays.</summary>
    private const int BytesPerNode = 24 + 20 + LocalizedFm.BytesPerNode;

    private readonly Context _context;
    private readonly Level _level;
    private readonly Labels _blocks;
    private readonly NodeSet _boundary;
    private readonly BlockTally[] _tallies;
    private int _nextChunk;
    private int _firstRank;

    public BoundaryWindow(Context context, Level level, Labels blocks, NodeSet boundary, BlockTally[] tallies)
    {
        _context = context;
        _level = level;
        _blocks = blocks;
        _boundary = boundary;
        _tallies = tallies;

        // Whatever the mean degree, a chunk for each lane has to fit.
        (int leastNodes, int leastArcs) = (2 * Chunk.NodesFor(context.ChunkArcs), 2 * MostArcs);
        double degree = 1 + (1.2 * level.ArcCount / Math.Max(1, level.NodeCount)) + (level.RunEdges is null ? 0 : 2);
        long spare = context.Arena.Free - ((long)leastNodes * BytesPerNode) - ((long)leastArcs * SmallGraph.BytesPerArc);
        int nodes = (int)
            Math.Min(
                Math.Min(leastNodes + (spare / (BytesPerNode + (degree * SmallGraph.BytesPerArc))), boundary.Number()),
                1 << 26
            );
        long arcs = (context.Arena.Free - ((long)nodes * BytesPerNode)) / SmallGraph.BytesPerArc;
        Nodes = context.Arena.Take<Node>(nodes);
        States = context.Arena.Take<State>(nodes);
        Arcs = context.Arena.Take<Arc>((int)Math.Min(Math.Min(arcs, leastArcs + (2 * (level.ArcCount + (3L * nodes)))), 1 << 30));
    }

    public LevelConstraints Constraints => _level.Constraints;

    public int Count { get; private set; }

    /// <summary>The nodes and arcs that were loaded, as a measure of work.</summary>
    public long Size { get; private set; }

    public ArenaArray<Node> Nodes { get; }

    public ArenaArray<State> States { get; }

    public ArenaArray<Arc> Arcs { get; }

    /// <summary>What one chunk may bring. Under constraints, each node has room for an arc to a preferred block.</summary>
    private int MostArcs =>
        Chunk.LoadedArcsFor(_context.ChunkArcs) + (_level.Constraints.AreActive ? Chunk.NodesFor(_context.ChunkArcs) : 0);

    /// <summary>The least that a window and its search need of the arena: a chunk for each lane.</summary>
    public static long BytesFor(int chunkArcs) =>
        2L
        * (
            (Chunk.NodesFor(chunkArcs) * (BytesPerNode + SmallGraph.BytesPerArc))
            + (Chunk.LoadedArcsFor(chunkArcs) * SmallGraph.BytesPerArc)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Arc> InnerArcsOf(int node) => Arcs.Between(Nodes[node].Start, Nodes[node].Middle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Arc> BlockArcsOf(int node) => Arcs.Between(Nodes[node].Middle, Nodes[node].End);

    /// <summary>Loads the next nodes of the boundary, or returns false after the last.</summary>
    public bool TryAdvance()
    {
        _firstRank += Count;
        Count = 0;
        int half = Arcs.Length / 2;
        int[] used = [0, 0];
        int[] chunks = [0, 0];

        Action<int> collect = lane =>
            used[lane] =
                chunks[lane] < 0 ? used[lane] : Collect(chunks[lane], _context[lane], (lane * half) + used[lane]) - (lane * half);
        while (Math.Max(used[0], used[1]) + MostArcs <= half && (chunks[0] = TakeChunk()) >= 0)
        {
            chunks[1] = TakeChunk();
            _context.InBothLanes(collect);
        }

        Size = (4L * Count) + used[0] + used[1];
        if (Count > 0)
        {
            _context.InBothLanes(lane => Translate(lane * (Count / 2), lane == 0 ? Count / 2 : Count, _tallies[lane]));
        }

        return Count > 0;
    }

    /// <summary>The next chunk with nodes of the boundary, if there is one and they fit, or else -1.</summary>
    private int TakeChunk()
    {
        for (; _nextChunk < _level.Chunks.Count; _nextChunk++)
        {
            int count = _boundary.Rank(_level.Chunks[_nextChunk].End) - _firstRank;
            if (count > Nodes.Length)
            {
                break;
            }

            if (count > Count)
            {
                Count = count;
                return _nextChunk++;
            }
        }

        return -1;
    }

    /// <summary>Copies the lists of a chunk's nodes in the boundary as they are, and returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Collect(int chunkIndex, Lane lane, int next)
    {
        _level.Load(chunkIndex, lane);
        Chunk chunk = lane.Chunk;
        int shift = _level.WeightShift;
        bool isConstrained = Constraints.AreActive;
        for (int index = 0, node = _boundary.Rank(chunk.First) - _firstRank; index < chunk.Count; index++)
        {
            if (!_boundary.Contains(chunk.First + index))
            {
                continue;
            }

            Span<int> targets = chunk.TargetsOf(index);
            Span<long> weights = chunk.WeightsOf(index);
            Span<Arc> arcs = Arcs.Part(next, targets.Length).Span;
            for (int arc = 0; arc < arcs.Length; arc++)
            {
                arcs[arc] = new Arc(targets[arc], Level.Narrow(weights[arc], shift));
            }

            States[node] = new State
            {
                Block = _blocks[chunk.First + index],
                Target = -1,
                Stamp =
                    targets.Length >= _context.ChunkArcs || (isConstrained && Constraints.IsFixed(chunk.First + index))
                        ? State.Pinned
                        : 0,
            };
            Nodes[node++] = new Node(next, next, next += arcs.Length, chunk.First + index, chunk.NodeWeights[index]);
            next += isConstrained ? 1 : 0;
        }

        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Translate(int first, int end, BlockTally tally)
    {
        (int lowest, int span) = (Nodes[0].Id, Nodes[Count - 1].Id - Nodes[0].Id);
        (Labels blocks, NodeSet boundary) = (_blocks, _boundary);
        foreach (ref Node node in Nodes.Between(first, end))
        {
            Span<Arc> arcs = Arcs.Between(node.Start, node.End);
            int kept = 0;
            foreach (Arc arc in arcs)
            {
                if ((uint)(arc.Target - lowest) <= (uint)span && boundary.Contains(arc.Target))
                {
                    arcs[kept++] = new Arc(boundary.Rank(arc.Target) - _firstRank, arc.Weight);
                }
                else
                {
                    tally.Add(blocks[arc.Target], arc.Weight);
                }
            }

            if (Constraints.PreferenceOf(node.Id) is (int preferred, > 0 and long weight))
            {
                tally.Add(preferred, Level.Narrow(weight, _level.WeightShift));
            }

            node.Middle = node.Start + kept;
            for (int entry = 0; entry < tally.Count; entry++)
            {
                Arcs[node.Start + kept++] = tally.Take(entry);
            }

            tally.Restart();
            node.End = node.Start + kept;
        }
    }

    internal record struct Node(int Start, int Middle, int End, int Id, long Weight);

    /// <summary>What the searches know of a node.</summary>
    internal struct State
    {
        /// <summary>
        /// The stamp of a node that never moves: it is fixed, or its list was cut off, so that its gains are unknown.
        /// </summary>
        public const int Pinned = int.MaxValue;

        public int Block;

        /// <summary>The block to go back to if a try fails.</summary>
        public int SavedBlock;

        /// <summary>The block that the node would best move to, or -1.</summary>
        public int Target;

        /// <summary>What that move would gain. It is an estimate between two evaluations.</summary>
        public int Gain;

        /// <summary>The last search that moved the node.</summary>
        public int Stamp;
    }
}
