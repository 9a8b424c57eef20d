using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Cycles;

/// <summary>A level, and the coarser ones that were made from it. It owns only those.</summary>
internal sealed class Hierarchy : IDisposable
{
    private readonly List<Level> _levels;
    private readonly List<StoredLabels> _parents = [];

    /// <summary>Coarsens as far as the coarsener goes, and tells of each new level.</summary>
    public Hierarchy(Level finest, Coarsener? coarsener, Action<Level>? onLevel = null)
    {
        _levels = [finest];
        while (coarsener?.Coarsen(Coarsest) is (Level coarse, StoredLabels parents))
        {
            _levels.Add(coarse);
            _parents.Add(parents);
            onLevel?.Invoke(coarse);
        }
    }

    public Level Coarsest => _levels[^1];

    /// <summary>Hands the refiner's partition of the coarsest level down, and yields each level that it reaches.</summary>
    /// <param name="refiner">The partition.</param>
    /// <param name="isLastUse">Whether each level is freed once it is left, which gives its memory to those still to come.</param>
    public IEnumerable<Level> Uncoarsen(Refiner refiner, bool isLastUse)
    {
        for (int index = _parents.Count - 1; index >= 0; index--)
        {
            refiner.Project(_levels[index + 1], _parents[index]);
            if (isLastUse)
            {
                Free(index);
            }

            yield return _levels[index];
        }
    }

    public void Dispose()
    {
        for (int index = _parents.Count - 1; index >= 0; index--)
        {
            Free(index);
        }
    }

    private void Free(int last)
    {
        _parents[last].Dispose();
        _parents.RemoveAt(last);
        _levels[last + 1].Dispose();
        _levels.RemoveAt(last + 1);
    }
}
