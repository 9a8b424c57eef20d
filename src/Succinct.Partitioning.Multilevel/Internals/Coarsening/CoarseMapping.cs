using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Coarsening;

/// <summary>Each node's node in the next coarser level. It waits on a file, since it is only ever read in order.</summary>
internal sealed class CoarseMapping : IDisposable
{
    private const int PieceLength = 1 << 13;

    private readonly SpillFile _file;
    private readonly int _count;

    public CoarseMapping(LevelStorage storage, Labels parents)
    {
        _file = storage.NewFile();
        _count = parents.Count;
        for (int first = 0; first < _count; first += PieceLength)
        {
            _file.Append(parents.BytesOf(first, Math.Min(PieceLength, _count - first)));
        }
    }

    /// <summary>Gives each node its parent's block, and puts it in the boundary if its parent is.</summary>
    public void Project(Arena arena, Labels coarseBlocks, NodeSet coarseBoundary, Labels blocks, NodeSet boundary)
    {
        using Arena.Scope scope = arena.Open();
        var piece = new Labels(arena, PieceLength, _count);
        for (int first = 0; first < _count; first += PieceLength)
        {
            int count = Math.Min(PieceLength, _count - first);
            _file.Read((long)first / 8 * piece.Width, piece.BytesOf(0, count));
            for (int index = 0; index < count; index++)
            {
                int parent = piece[index];
                blocks[first + index] = coarseBlocks[parent];
                boundary.Add(first + index, coarseBoundary.BitOf(parent));
            }
        }
    }

    public void Dispose() => _file.Dispose();
}
