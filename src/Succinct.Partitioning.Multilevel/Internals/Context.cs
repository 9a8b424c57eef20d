using Succinct.Graphs.Internals;
using Succinct.IO.Internals.Threading;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>What all phases of one call work with: its memory, its files, its two lanes and its random numbers.</summary>
internal sealed class Context : IDisposable
{
    private readonly Arena _laneArena;
    private readonly Lane[] _lanes;
    private readonly TwoLanes _threads;
    private readonly long? _limit;
    private readonly long _planned;

    public Context(MemoryPlan plan, MultilevelOptions options, CancellationToken cancellationToken)
    {
        _limit = options.MemoryLimit;
        _planned = plan.PlannedBytes;
        ChunkArcs = plan.ChunkArcs;
        CancellationToken = cancellationToken;
        Random = new SeededRandom((ulong)options.Seed);
        Storage = new LevelStorage(plan.CopyBytes, options.Input?.TempFolder);
        _threads = new TwoLanes(options.ReadsAhead, cancellationToken);
        _laneArena = new Arena(2 * Lane.BytesFor(ChunkArcs));
        _lanes = [new Lane(0, _laneArena, ChunkArcs), new Lane(1, _laneArena, ChunkArcs)];
        Arena = new Arena(plan.ArenaBytes - (2 * Lane.BytesFor(ChunkArcs)), GraphImporter.MostBytesFor(ChunkArcs));
    }

    public Arena Arena { get; }

    public LevelStorage Storage { get; }

    public SeededRandom Random { get; set; }

    /// <inheritdoc cref="MemoryPlan.ChunkArcs"/>
    public int ChunkArcs { get; }

    /// <summary>
    /// Whether a level has had a list of that many arcs, which may have been cut off. Only debug builds keep track.
    /// </summary>
    public bool HasCutLists { get; set; }

    public CancellationToken CancellationToken { get; }

    public Lane this[int lane] => _lanes[lane];

    /// <summary>Requires that the limit has room for memory that could not be planned for.</summary>
    public void RequireSpare(long bytes, string work)
    {
        if (_planned + bytes > _limit)
        {
            throw MemoryLimits.TooSmall(_limit.Value, _planned + (2 * bytes), work);
        }
    }

    /// <inheritdoc cref="TwoLanes.Run"/>
    public void InBothLanes(Action<int> work) => _threads.Run(work);

    /// <summary>Loads and visits each chunk that is wanted. The lanes take turns, and do not wait for each other.</summary>
    public void Sweep(Level level, Action<Lane> visit, Func<Level.Entry, bool>? isWanted = null) =>
        InBothLanes(lane =>
        {
            for (int index = lane; index < level.Chunks.Count; index += 2)
            {
                CancellationToken.ThrowIfCancellationRequested();
                if (isWanted?.Invoke(level.Chunks[index]) != false)
                {
                    level.Load(index, _lanes[lane]);
                    visit(_lanes[lane]);
                }
            }
        });

    /// <summary>The chunks of a level in order, in the first lane. Each is valid until the next.</summary>
    public IEnumerable<Chunk> ChunksOf(Level level, Func<Level.Entry, bool>? isWanted = null)
    {
        for (int index = 0; index < level.Chunks.Count; index++)
        {
            CancellationToken.ThrowIfCancellationRequested();
            if (isWanted?.Invoke(level.Chunks[index]) != false)
            {
                level.Load(index, _lanes[0]);
                yield return _lanes[0].Chunk;
            }
        }
    }

    public void Dispose()
    {
        _threads.Dispose();
        Storage.Dispose();
        Arena.Dispose();
        _laneArena.Dispose();
    }
}
