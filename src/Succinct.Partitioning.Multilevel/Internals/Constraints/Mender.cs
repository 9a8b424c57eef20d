using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Makes a level's partition keep the demands: as far as its grain allows, and on the first level wholly.</summary>
internal sealed class Mender(Workshop workshop, Demands demands, Refiner refiner, int finestCount)
{
    /// <summary>A level this small is mended whole. Of a larger one only the borders are loaded, at first.</summary>
    private const int SmallLevel = 50_000;

    private const int CoarsePasses = 12;
    private const int FinestPasses = 300;

    private readonly Ledger _ledger = refiner.Ledger!;
    private readonly int[] _buffer = new int[finestCount];

    /// <summary>A block that is not in one piece, or -1.</summary>
    private int _brokenBlock = -1;

    /// <summary>By about how many nodes the partition misses the demands.</summary>
    public double Shortfall => _ledger.Overflow + _ledger.Debt;

    /// <summary>Mends, searches for a better cut, and mends what the searches have torn.</summary>
    public void Improve(Level level)
    {
        Traits traits = level.Traits!;
        Labels blocks = refiner.Blocks;
        for (int node = 0; node < traits.Count && traits.IsFinest && demands.HasFixed; node++)
        {
            if (traits.IsFixed(node) && blocks[node] != traits.HomeOf(node))
            {
                blocks[node] = traits.HomeOf(node);
                refiner.Band.Add(node);
            }
        }

        Mend(level, connects: false);
        refiner.Refine(level, isFinest: false);
        if (demands.IsConnected || demands.HasStart)
        {
            Mend(level, demands.IsConnected);
        }

        _ledger.Open(traits, blocks, finestCount);
    }

    /// <summary>The loads of the first level's partition.</summary>
    /// <exception cref="ConstraintException">It has a block in pieces, or moves too many nodes.</exception>
    public long[][] Finish(int k)
    {
        if (_brokenBlock >= 0)
        {
            throw new ConstraintException(
                $"No way was found to make block {_brokenBlock} one "
                    + $"piece{(demands.HasFixed ? " around the fixed nodes" : "")} (--connected)."
            );
        }

        if (_ledger.Debt > 0)
        {
            throw demands.TooManyMoves(_ledger.Moved + (long)Math.Ceiling(_ledger.Overflow), "The best that was found needs");
        }

        return
        [
            .. Enumerable
                .Range(0, demands.Measures.Count)
                .Select(measure => Enumerable.Range(0, k).Select(block => _ledger[block, measure]).ToArray()),
        ];
    }

    private void Mend(Level level, bool connects)
    {
        Traits traits = level.Traits!;
        double tolerance = traits.IsFinest ? 0 : 0.5 / traits.Count;
        int?[] depths =
            traits.Count <= SmallLevel ? [null]
            : traits.IsFinest ? [1, 2, 4, 8, null]
            : [1, 2];
        _ledger.Open(traits, refiner.Blocks, finestCount);
        _brokenBlock = connects ? 0 : -1;
        foreach (int? depth in depths)
        {
            if (_brokenBlock < 0 && _ledger.IsBalanced(tolerance) && _ledger.Debt == 0 && _ledger.EmptyBlocks == 0)
            {
                break;
            }

            var graph = new BorderGraph(workshop, level, refiner.Blocks, depth, _buffer);
            if (demands.IsConnected)
            {
                _brokenBlock = new Connector(graph, demands, traits.IsFinest).Run();
                Apply(graph, level);
            }

            var balancer = new Balancer(graph, demands, _ledger, workshop.Dice);
            balancer.SeedEmptyBlocks();
            balancer.Run(
                tolerance * finestCount,
                traits.IsFinest && depth is null ? FinestPasses : CoarsePasses,
                allowsFarMoves: depth is null,
                workshop.CancellationToken
            );
            Apply(graph, level);
        }

        refiner.Weigh(level);
    }

    private void Apply(BorderGraph graph, Level level)
    {
        graph.Apply(level.NodeCount, refiner.Blocks, refiner.Band);
        _ledger.Open(level.Traits!, refiner.Blocks, finestCount);
    }
}
