using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Coarsening;

/// <summary>Size-limited label propagation: in each sweep, each node joins the cluster that it has most to do with.</summary>
/// <remarks>
/// Each lane proposes moves for one chunk, seeing its own moves but not the other's. Then the moves are made in order, as
/// far as they still fit. A cluster is named by the node that it began with, and its size is kept in one byte.
/// </remarks>
internal sealed class LabelPropagation
{
    /// <summary>The size of the cluster that a node began.</summary>
    public const int BitsPerNode = 8;

    /// <summary>The size of the heaviest cluster. Sizes are rounded up, which the further room allows for.</summary>
    private const int FullSize = 240;
    private const int MostSize = 250;

    private const int NoFavorite = -1;
    private const int Unused = -2;

    /// <summary>A full cluster needs twice the weight of an empty one to win a node. Even sizes leave fewer nodes alone.</summary>
    private const int SizeOffset = FullSize;

    private readonly Context _context;
    private readonly Level _level;
    private readonly Labels _clusters;
    private readonly Overlay? _overlay;
    private readonly ArenaArray<byte> _sizes;
    private readonly double _sizePerWeight;

    /// <summary>The size of every node, or 0 if they differ.</summary>
    private readonly int _equalSize;
    private readonly Proposal[] _proposals;

    /// <summary>Two-hop clustering: the cluster of the singletons that favour one neighbour. A collision overwrites it.</summary>
    private readonly ArenaArray<TwoHopCluster> _twoHopClusters;

    /// <param name="context">The memory and the lanes.</param>
    /// <param name="level">The nodes.</param>
    /// <param name="clusters">Receives each node's cluster.</param>
    /// <param name="mostWeight">The heaviest cluster.</param>
    /// <param name="overlay">The cells that clusters keep to, if any.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LabelPropagation(Context context, Level level, Labels clusters, double mostWeight, Overlay? overlay = null)
    {
        _overlay = overlay;
        _context = context;
        _level = level;
        _clusters = clusters;
        _sizePerWeight = FullSize / Math.Max(mostWeight, 1e-9);
        _equalSize = level.HasEqualNodes ? SizeOf(level.HeaviestNode) : 0;
        _sizes = context.Arena.Take(level.NodeCount, (byte)_equalSize);
        _proposals = [new Proposal(context), new Proposal(context)];
        _twoHopClusters = context.Arena.Take(context.ChunkArcs, new TwoHopCluster(Unused, 0));
        Count = level.NodeCount;
        for (int node = 0; node < level.NodeCount; node++)
        {
            clusters[node] = node;
        }

        if (!level.HasEqualNodes)
        {
            context.Sweep(level, lane => SetSizes(lane.Chunk));
        }
    }

    public int Count { get; private set; }

    /// <summary>What it takes of the arena, besides its <see cref="BitsPerNode"/>.</summary>
    public static long BytesFor(int chunkArcs) => (2 * Proposal.BytesFor(chunkArcs)) + Arena.BytesFor<TwoHopCluster>(chunkArcs);

    /// <summary>Visits each node once.</summary>
    /// <param name="joinsSingletons">
    /// Whether nodes that find no room join others that favour the same cluster. Without that, the leaves of a hub and
    /// isolated nodes would never shrink.
    /// </param>
    public void Sweep(bool joinsSingletons)
    {
        int half = (_level.Chunks.Count + 1) / 2;
        int step = 0;
        Action<int> propose = lane =>
        {
            _proposals[lane].Count = 0;
            if (step + (lane * half) < _level.Chunks.Count)
            {
                _level.Load(step + (lane * half), _context[lane]);
                _overlay?.HideCutArcs(_context[lane].Chunk);
                Propose(_context[lane], _proposals[lane], joinsSingletons);
            }
        };
        for (; step < half; step++)
        {
            _context.InBothLanes(propose);
            Commit(_proposals[0]);
            Commit(_proposals[1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SizeOf(long weight) => (int)Math.Clamp(Math.Ceiling(weight * _sizePerWeight), 1, byte.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetSizes(Chunk chunk)
    {
        for (int index = 0; index < chunk.Count; index++)
        {
            _sizes[chunk.First + index] = (byte)SizeOf(chunk.NodeWeights[index]);
        }
    }

    /// <summary>
    /// Puts the clusters of the chunk's nodes at the start of the lane's labels and those of its arcs after them, and points
    /// each arc at its label. An arc within the chunk then sees the moves that the lane proposes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Lane lane)
    {
        Chunk chunk = lane.Chunk;
        (int first, int count) = (chunk.First, chunk.Count);
        Span<int> targets = chunk.Targets.Between(0, chunk.ArcCount);
        for (int index = 0; index < count; index++)
        {
            lane.Gathered[index] = _clusters[first + index];
        }

        _clusters.Gather(targets, lane.Gathered.Span[count..]);
        int arc = 0;
        for (
            var places = new Vector<int>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) + new Vector<int>(count);
            arc <= targets.Length - Vector<int>.Count;
            arc += Vector<int>.Count, places += new Vector<int>(Vector<int>.Count)
        )
        {
            var inside = new Vector<int>(targets[arc..]) - new Vector<int>(first);
            Vector
                .ConditionalSelect(
                    (Vector<int>)Vector.LessThan((Vector<uint>)inside, new Vector<uint>((uint)count)),
                    inside,
                    places
                )
                .CopyTo(targets[arc..]);
        }

        for (; arc < targets.Length; arc++)
        {
            targets[arc] = (uint)(targets[arc] - first) < (uint)count ? targets[arc] - first : count + arc;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(Lane lane, Proposal proposal, bool joinsSingletons)
    {
        Gather(lane);
        Chunk chunk = lane.Chunk;
        ArenaArray<int> labels = lane.Gathered;
        ArenaArray<short> changes = proposal.SizeChanges;
        Span<int> order = proposal.Order.Between(0, chunk.Count);
        changes.Span.Clear();
        proposal.Random.Permute(order);
        int count = 0;
        foreach (int index in order)
        {
            proposal.Salt = (int)((uint)(chunk.First + index) * 0x9E3779B1 >> 1);
            (int own, int size) = (labels[index], _equalSize > 0 ? _equalSize : SizeOf(chunk.NodeWeights[index]));
            changes[own & (changes.Length - 1)] -= (short)size;
            int chosen = Choose(proposal, proposal.Tally.Sum(chunk.TargetsOf(index), labels, chunk.WeightsOf(index)), own, size);
            changes[chosen & (changes.Length - 1)] += (short)size;
            labels[index] = chosen;
            bool isSingleton = joinsSingletons && chosen == own && _sizes[own] == size;
            proposal.Moves[count] = new Move(
                chunk.First + index,
                own,
                isSingleton ? FavoriteOf(lane, index) : chosen,
                (byte)size,
                isSingleton
            );
            count += (chosen != own) | isSingleton ? 1 : 0;
        }

        proposal.Count = count;
    }

    /// <summary>
    /// The tallied cluster with room that has the most weight for its size. Which one that is is a coin toss, so it is picked
    /// with masks, as the largest key of <c>| rating | is own | cluster |</c>.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int Choose(Proposal proposal, int entries, int own, int size)
    {
        (ArenaArray<byte> sizes, ArenaArray<short> changes, LabelTally tally) = (_sizes, proposal.SizeChanges, proposal.Tally);
        long best = own;
        for (int entry = 0; entry < entries; entry++)
        {
            (int cluster, long sum) = tally.Take(entry);
            int joined = sizes[cluster] + changes[cluster & (changes.Length - 1)] + size;
            int isOwn = ((cluster ^ own) - 1) >> 31;
            int rating = BitConverter.SingleToInt32Bits(sum / (float)(SizeOffset + joined)) | (isOwn & 1);
            long gap =
                best - (((long)(rating & (((joined - MostSize - 1) >> 31) | isOwn)) << 32) | (uint)(cluster ^ proposal.Salt));
            best -= gap & (gap >> 63);
        }

        return best >> 32 == 0 ? own : (int)best ^ proposal.Salt;
    }

    /// <summary>The cluster at the end of a node's heaviest arc.</summary>
    private static int FavoriteOf(Lane lane, int index)
    {
        (int favorite, long heaviest) = (NoFavorite, 0);
        Chunk chunk = lane.Chunk;
        for (int arc = chunk.Offsets[index]; arc < chunk.Offsets[index + 1]; arc++)
        {
            if (chunk.EdgeWeights[arc] > heaviest)
            {
                (favorite, heaviest) = (lane.Gathered[chunk.Targets[arc]], chunk.EdgeWeights[arc]);
            }
        }

        return favorite;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Commit(Proposal proposal)
    {
        foreach (Move move in proposal.Moves.Between(0, proposal.Count))
        {
            int cluster = move.IsSingleton ? TwoHopClusterOf(move) : move.To;
            if (
                cluster != move.From
                && _sizes[cluster] + move.Size <= MostSize
                && _level.Constraints.MayJoin(move.Node, cluster)
                && _overlay?.AreTogether(move.Node, cluster) != false
            )
            {
                Count += (_sizes[cluster] == 0 ? 1 : 0) - (_sizes[move.From] == move.Size ? 1 : 0);
                _sizes[move.From] -= move.Size;
                _sizes[cluster] += move.Size;
                _clusters[move.Node] = cluster;
            }
        }
    }

    private int TwoHopClusterOf(Move move)
    {
        if (_sizes[move.From] != move.Size)
        {
            return move.From;
        }

        ref TwoHopCluster twoHop = ref _twoHopClusters[(int)(((uint)move.To * 0x9E3779B1) >> 12) & (_twoHopClusters.Length - 1)];
        if (twoHop.Favorite != move.To || _sizes[twoHop.Cluster] + move.Size > MostSize)
        {
            twoHop = new TwoHopCluster(move.To, move.From);
        }

        return twoHop.Cluster;
    }

    /// <summary>A node that wants to go to a cluster, or a singleton that favours one.</summary>
    private readonly record struct Move(int Node, int From, int To, byte Size, bool IsSingleton);

    private readonly record struct TwoHopCluster(int Favorite, int Cluster);

    /// <summary>What one lane wants for its chunk.</summary>
    private sealed class Proposal(Context context)
    {
        public SeededRandom Random { get; } = new(context.Random.Next());

        public readonly LabelTally Tally = new(context.Arena, context.ChunkArcs);

        public ArenaArray<int> Order { get; } = context.Arena.Take<int>(Chunk.NodesFor(context.ChunkArcs));

        public ArenaArray<Move> Moves { get; } = context.Arena.Take<Move>(Chunk.NodesFor(context.ChunkArcs));

        /// <summary>What the moves add to the clusters' sizes. Clusters that share a cell mislead only the proposal.</summary>
        public ArenaArray<short> SizeChanges { get; } = context.Arena.Take<short>(context.ChunkArcs);

        public int Count { get; set; }

        /// <summary>Differs from node to node, so that ties between clusters fall by chance.</summary>
        public int Salt { get; set; }

        public static long BytesFor(int chunkArcs) =>
            LabelTally.BytesFor(chunkArcs)
            + Arena.BytesFor<int>(Chunk.NodesFor(chunkArcs))
            + Arena.BytesFor<Move>(Chunk.NodesFor(chunkArcs))
            + Arena.BytesFor<short>(chunkArcs);
    }
}
