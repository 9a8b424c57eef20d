using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Levels;

/// <summary>A label for each node that waits on a file, since it is only ever read in order.</summary>
internal sealed class StoredLabels : IDisposable
{
    private const int PieceLength = 1 << 13;

    private readonly SpillFile _file;
    private readonly int _count;
    private readonly int _width;

    public StoredLabels(LevelStorage storage, Labels labels, int count)
    {
        (_file, _count, _width) = (storage.NewFile(), count, labels.Width);
        for (int first = 0; first < _count; first += PieceLength)
        {
            _file.Append(labels.BytesOf(first, Math.Min(PieceLength, _count - first)));
        }
    }

    /// <summary>The labels piece by piece. Each piece is valid until the next.</summary>
    public IEnumerable<(int First, int Count, Labels Labels)> Read(Arena arena)
    {
        using Arena.Scope scope = arena.Open();
        var piece = new Labels(arena, PieceLength, 1 << _width);
        for (int first = 0; first < _count; first += PieceLength)
        {
            int count = Math.Min(PieceLength, _count - first);
            _file.Read((long)first / 8 * _width, piece.BytesOf(0, count));
            yield return (first, count, piece);
        }
    }

    /// <summary>Writes to labels of the same width.</summary>
    public void CopyTo(Labels labels)
    {
        for (int first = 0; first < _count; first += PieceLength)
        {
            _file.Read((long)first / 8 * _width, labels.BytesOf(first, Math.Min(PieceLength, _count - first)));
        }
    }

    public void Dispose() => _file.Dispose();
}
