using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Cycles;

/// <summary>Makes further partitions, for the constraints' sake or for the effort, combines them, and keeps the best.</summary>
/// <remarks>No step depends on how many will follow, so more effort never ends worse.</remarks>
internal sealed class Evolution(
    Context context,
    Level finest,
    Scheme scheme,
    ProgressMeter meter,
    Func<Refiner, ResultBuilder> builderOf
)
{
    private Candidate _best = null!;

    /// <summary>The scheme that has made the best partition from nothing, and so makes the further ones.</summary>
    private Scheme _winner = null!;

    /// <summary>Leaves the best partition in the refiner that holds the first.</summary>
    /// <exception cref="ConstraintException">None keeps the constraints.</exception>
    public void Improve(Refiner first, int effort)
    {
        Verdict verdict = scheme.Settle(builderOf(first), first);
        if ((effort == 1 || scheme.Problem.BlockCount == 1) && scheme.Accepts(verdict))
        {
            return;
        }

        (_best, _winner) = (Keep(first, verdict), scheme);
        using (SpillFile file = context.Storage.NewFile())
        {
            context.Arena.SwapOut(file, () => Search(effort));
        }

        _best.Blocks.CopyTo(first.Blocks);
        finest.Constraints = scheme.Constraints;
        first.Start(finest);
    }

    private void Search(int effort)
    {
        bool wasFeasible = _best.Verdict.IsFeasible;
        foreach (Scheme alternative in scheme.Alternatives(() => _best.Verdict))
        {
            Candidate candidate = Partition(alternative);
            _winner = candidate.Verdict.IsFeasible && candidate.Beats(_best) ? alternative : _winner;
            Rank(candidate).Dispose();
        }

        // A retry has cared little for the cut.
        if (_best.Verdict.IsFeasible && !wasFeasible)
        {
            scheme.AllowMoreWork();
            CombineWith(_best);
        }

        for (int step = 1; step < effort; step++)
        {
            scheme.AllowMoreWork();
            meter.NextCycle();
            using Candidate second = Rank(Partition(_winner));
            meter.NextCycle();
            CombineWith(second);
        }

        scheme.Require(_best.Verdict, Probe);
    }

    /// <summary>Keeps the better of a candidate and the best so far, and returns the other.</summary>
    private Candidate Rank(Candidate candidate)
    {
        if (candidate.Beats(_best))
        {
            (_best, candidate) = (candidate, _best);
        }

        return candidate;
    }

    private void CombineWith(Candidate second) =>
        Rank(Make(scheme, cycle => cycle.Combine(_best.Blocks, second.Blocks))).Dispose();

    private Candidate Partition(Scheme maker) => Make(maker, cycle => cycle.Partition(isFirst: maker != _winner));

    private Candidate Make(Scheme maker, Func<Cycle, Refiner> run)
    {
        using Arena.Scope scope = context.Arena.Open();
        Refiner refiner = run(new Cycle(context, finest, maker, meter));
        Verdict verdict = maker.Settle(builderOf(refiner), refiner);
        return Keep(refiner, maker == scheme ? verdict : scheme.Adopt(refiner));
    }

    /// <summary>What a scheme achieves by its own constraints.</summary>
    private Verdict Probe(Scheme relaxed)
    {
        using Arena.Scope scope = context.Arena.Open();
        Refiner refiner = new Cycle(context, finest, relaxed, meter).Partition(isFirst: true);
        return relaxed.Settle(builderOf(refiner), refiner);
    }

    private Candidate Keep(Refiner refiner, Verdict verdict)
    {
        long cut = builderOf(refiner).CountCut();
        double cost = cut;
        Labels blocks = refiner.Blocks;
        if (finest.RunEdges is RunEdges runEdges)
        {
            int changes = Enumerable.Range(0, finest.NodeCount).Count(node => node > 0 && blocks[node] != blocks[node - 1]);
            cost += changes * (double)runEdges.Weight / runEdges.Scale;
        }

        // To move every node pays only if it halves the cut.
        return new Candidate(
            new StoredLabels(context.Storage, blocks, finest.NodeCount),
            verdict,
            cut,
            cost * (1 + verdict.MovedShare)
        );
    }
}
