using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Coarsening;

/// <summary>Each node's node in the next coarser level. It waits on a shelf, since it is only ever read in order.</summary>
internal sealed class Parents : IDisposable
{
    private const int PieceLength = 1 << 13;

    private readonly Shelf _shelf;
    private readonly int _count;

    public Parents(Storeroom storeroom, Labels parents)
    {
        _shelf = storeroom.NewShelf();
        _count = parents.Count;
        for (int first = 0; first < _count; first += PieceLength)
        {
            _shelf.Append(parents.BytesOf(first, Math.Min(PieceLength, _count - first)));
        }
    }

    /// <summary>Gives each node its parent's block, and puts it in the band if its parent is.</summary>
    public void Project(Arena arena, Labels coarseBlocks, NodeSet coarseBand, Labels blocks, NodeSet band)
    {
        using Arena.Scope scope = arena.Open();
        var piece = new Labels(arena, PieceLength, _count);
        for (int first = 0; first < _count; first += PieceLength)
        {
            int count = Math.Min(PieceLength, _count - first);
            _shelf.Read((long)first / 8 * piece.Width, piece.BytesOf(0, count));
            for (int index = 0; index < count; index++)
            {
                int parent = piece[index];
                blocks[first + index] = coarseBlocks[parent];
                band.Add(first + index, coarseBand.BitOf(parent));
            }
        }
    }

    public void Dispose() => _shelf.Dispose();
}
