using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Refining;

/// <summary>As many consecutive nodes of the band as fit in memory, with their arcs.</summary>
/// <remarks>
/// Nodes outside stay where they are meanwhile, so all arcs to those of one block are summed into one.
/// <code>A node's arcs:  Start | to nodes of the window | Middle | to blocks | End</code>
/// Each lane fills its own half of the arcs.
/// </remarks>
internal sealed class Window
{
    /// <summary>A node with its state, and its share of the searches' arrays.</summary>
    private const int BytesPerNode = 24 + 20 + LocalSearch.BytesPerNode;

    private readonly Workshop _workshop;
    private readonly Level _level;
    private readonly Labels _blocks;
    private readonly NodeSet _band;
    private readonly BlockTally[] _tallies;
    private int _nextChunk;
    private int _firstRank;

    public Window(Workshop workshop, Level level, Labels blocks, NodeSet band, BlockTally[] tallies)
    {
        _workshop = workshop;
        _level = level;
        _blocks = blocks;
        _band = band;
        _tallies = tallies;

        // Whatever the mean degree, a chunk for each lane has to fit.
        (int leastNodes, int leastArcs) = (2 * Chunk.NodesFor(workshop.ChunkArcs), 2 * MostArcs);
        double degree = 1 + (1.2 * level.ArcCount / Math.Max(1, level.NodeCount)) + (level.RunEdges is null ? 0 : 2);
        long spare = workshop.Arena.Free - ((long)leastNodes * BytesPerNode) - ((long)leastArcs * SmallGraph.BytesPerArc);
        int nodes = (int)
            Math.Min(Math.Min(leastNodes + (spare / (BytesPerNode + (degree * SmallGraph.BytesPerArc))), band.Number()), 1 << 26);
        long arcs = (workshop.Arena.Free - ((long)nodes * BytesPerNode)) / SmallGraph.BytesPerArc;
        Nodes = workshop.Arena.Take<Node>(nodes);
        States = workshop.Arena.Take<State>(nodes);
        Arcs = workshop.Arena.Take<Arc>(
            (int)Math.Min(Math.Min(arcs, leastArcs + (2 * (level.ArcCount + (3L * nodes)))), 1 << 30)
        );
    }

    public int Count { get; private set; }

    /// <summary>The nodes and arcs that were loaded, as a measure of work.</summary>
    public long Size { get; private set; }

    public Slab<Node> Nodes { get; }

    public Slab<State> States { get; }

    public Slab<Arc> Arcs { get; }

    /// <summary>What one chunk may bring. With traits, each node has room for an arc to its home.</summary>
    private int MostArcs =>
        Chunk.LoadedArcsFor(_workshop.ChunkArcs) + (_level.Traits is null ? 0 : Chunk.NodesFor(_workshop.ChunkArcs));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Arc> InnerArcsOf(int node) => Arcs.Between(Nodes[node].Start, Nodes[node].Middle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Arc> BlockArcsOf(int node) => Arcs.Between(Nodes[node].Middle, Nodes[node].End);

    /// <summary>Loads the next nodes of the band, or returns false after the last.</summary>
    public bool TryAdvance()
    {
        _firstRank += Count;
        Count = 0;
        int half = Arcs.Length / 2;
        int[] used = [0, 0];
        int[] chunks = [0, 0];

        Action<int> collect = lane =>
            used[lane] =
                chunks[lane] < 0
                    ? used[lane]
                    : Collect(chunks[lane], _workshop[lane], (lane * half) + used[lane]) - (lane * half);
        while (Math.Max(used[0], used[1]) + MostArcs <= half && (chunks[0] = TakeChunk()) >= 0)
        {
            chunks[1] = TakeChunk();
            _workshop.InBothLanes(collect);
        }

        Size = (4L * Count) + used[0] + used[1];
        if (Count > 0)
        {
            _workshop.InBothLanes(lane => Translate(lane * (Count / 2), lane == 0 ? Count / 2 : Count, _tallies[lane]));
        }

        return Count > 0;
    }

    /// <summary>The next chunk with nodes of the band, if there is one and they fit, or else -1.</summary>
    private int TakeChunk()
    {
        for (; _nextChunk < _level.Chunks.Count; _nextChunk++)
        {
            int count = _band.Rank(_level.Chunks[_nextChunk].End) - _firstRank;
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

    /// <summary>Copies the lists of a chunk's nodes in the band as they are, and returns where they end.</summary>
    private int Collect(int chunkIndex, Lane lane, int next)
    {
        _level.Load(chunkIndex, lane);
        Chunk chunk = lane.Chunk;
        int shift = _level.WeightShift;
        for (int index = 0, node = _band.Rank(chunk.First) - _firstRank; index < chunk.Count; index++)
        {
            if (!_band.Contains(chunk.First + index))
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
                    targets.Length >= _workshop.ChunkArcs || _level.Traits?.IsFixed(chunk.First + index) == true
                        ? State.Pinned
                        : 0,
            };
            Nodes[node++] = new Node(next, next, next += arcs.Length, chunk.First + index, chunk.NodeWeights[index]);
            next += _level.Traits is null ? 0 : 1;
        }

        return next;
    }

    private void Translate(int first, int end, BlockTally tally)
    {
        (int lowest, int span) = (Nodes[0].Id, Nodes[Count - 1].Id - Nodes[0].Id);
        (Labels blocks, NodeSet band) = (_blocks, _band);
        foreach (ref Node node in Nodes.Between(first, end))
        {
            Span<Arc> arcs = Arcs.Between(node.Start, node.End);
            int kept = 0;
            foreach (Arc arc in arcs)
            {
                if ((uint)(arc.Target - lowest) <= (uint)span && band.Contains(arc.Target))
                {
                    arcs[kept++] = new Arc(band.Rank(arc.Target) - _firstRank, arc.Weight);
                }
                else
                {
                    tally.Add(blocks[arc.Target], arc.Weight);
                }
            }

            if (_level.Traits?.PullOf(node.Id) is > 0 and long pull)
            {
                tally.Add(_level.Traits.HomeOf(node.Id), Level.Narrow(pull, _level.WeightShift));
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
