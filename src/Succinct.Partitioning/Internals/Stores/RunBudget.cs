using Succinct.Internals.Serialization;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;

namespace Succinct.Partitioning.Internals.Stores;

/// <summary>Keeps a pass within a number of runs: softly by raising the cost of a run, and at last by refusing one.</summary>
/// <remarks>
/// A run is always held back for every block that is still open, since filling them one after another finishes any pass
/// in balance. Node weights can leave gaps, so a weighted graph holds back two and never releases them.
/// </remarks>
internal sealed class RunBudget(Problem problem, long capacity)
{
    /// <summary>The run cost doubles this often while a pass gets ahead by all the runs that it has left.</summary>
    private const double Stiffness = 60;
    private const double LeastCost = 0.01;
    private const double MostLevel = 14;

    private long _heldBack = (problem.BlockCount - 1L) * (problem.Header.HasNodeWeights ? 2 : 1);
    private long _steeredNodes;
    private long _steeredRuns;
    private double _level;

    /// <summary>The nodes after which to steer again.</summary>
    public int Stride { get; } = (int)Math.Clamp(problem.Header.NodeCount / 1024, 1, Assignment.MaxLookahead);

    public long Capacity => capacity;

    public void Save(FrameWriter part)
    {
        Array.ForEach([_heldBack, _steeredNodes, _steeredRuns], part.WriteSigned);
        StateFormat.WriteDouble(part, _level);
    }

    public void Restore(FrameReader frame) =>
        (_heldBack, _steeredNodes, _steeredRuns, _level) = (
            frame.ReadSigned("runs"),
            frame.ReadSigned("nodes"),
            frame.ReadSigned("runs"),
            Math.Min(MostLevel, StateFormat.ReadDouble(frame, 0, "a cost"))
        );

    /// <summary>The runs that the next nodes may take, if all that are left are spread evenly.</summary>
    public double ShareOf(long nodes, Assignment assignment) =>
        (double)nodes * Math.Max(0, capacity - assignment.RunCount) / Math.Max(1, problem.Header.NodeCount - assignment.Count);

    /// <summary>The run cost to add from here on. It is 0 while the pass keeps to its share.</summary>
    public double Steer(Assignment assignment)
    {
        if (assignment.Count - _steeredNodes == Stride)
        {
            double spare = Math.Max(1, capacity - assignment.RunCount - _heldBack);
            double excess = assignment.RunCount - _steeredRuns - ShareOf(Stride, assignment);
            _level = Math.Clamp(_level + (Stiffness * excess / (spare + Stiffness)), 0, MostLevel);
            (_steeredNodes, _steeredRuns) = (assignment.Count, assignment.RunCount);
        }

        // Piecewise linear, because Math.Pow may round differently from platform to platform.
        return LeastCost * (Math.ScaleB(1 + (_level % 1), (int)_level) - 1);
    }

    /// <summary>The block for a node that would rather leave the previous one for <paramref name="wanted"/>.</summary>
    public int Permit(int wanted, long weight, Assignment assignment)
    {
        int previous = assignment.PreviousBlock;
        bool isSpare = assignment.RunCount + Math.Min(_heldBack, problem.Header.NodeCount - assignment.Count - 1) < capacity;
        if (assignment.Count == 0 || assignment.Fits(previous, weight))
        {
            return isSpare || assignment.Count == 0 ? wanted : previous;
        }

        _heldBack -= problem.Header.HasNodeWeights ? 0 : 1;
        return isSpare ? wanted
            : assignment.RunCount + assignment.UnusedCount < capacity ? assignment.Loads.Lightest
            : assignment.UnusedCount > 0 ? assignment.FirstUnused()
            : previous;
    }
}
