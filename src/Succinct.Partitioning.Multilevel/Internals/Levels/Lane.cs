using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>The buffers of one lane.</summary>
internal sealed class Lane(int number, Arena arena, int chunkArcs)
{
    public int Number => number;

    /// <summary>It has room for the two virtual edges of each node as well.</summary>
    public Chunk Chunk { get; } = new(arena, Chunk.NodesFor(chunkArcs), Chunk.LoadedArcsFor(chunkArcs));

    /// <summary>A chunk as it is stored.</summary>
    public ArenaArray<byte> Bytes { get; } = arena.Take<byte>(Chunk.BytesFor(Chunk.NodesFor(chunkArcs), chunkArcs));

    /// <summary>A label for each node and each arc of the chunk.</summary>
    public ArenaArray<int> Gathered { get; } = arena.Take<int>(Chunk.NodesFor(chunkArcs) + Chunk.LoadedArcsFor(chunkArcs));

    public static long BytesFor(int chunkArcs) =>
        Chunk.ArenaBytesFor(Chunk.NodesFor(chunkArcs), Chunk.LoadedArcsFor(chunkArcs))
        + Arena.BytesFor<byte>(Chunk.BytesFor(Chunk.NodesFor(chunkArcs), chunkArcs))
        + Arena.BytesFor<int>(Chunk.NodesFor(chunkArcs) + Chunk.LoadedArcsFor(chunkArcs));
}
