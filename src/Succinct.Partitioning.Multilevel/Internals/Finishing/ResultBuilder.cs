using System.Runtime.CompilerServices;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Evaluation;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals.Finishing;

/// <summary>Turns the first level's partition into a result that keeps the guarantees, and counts its cut.</summary>
internal sealed class ResultBuilder(
    Context context,
    Problem problem,
    GraphSource graph,
    NodeRanges ranges,
    Level level,
    Refiner refiner
)
{
    /// <summary>What packing heavy nodes takes for each block: two nodes of a tree.</summary>
    public const int BytesPerBlock = 2 * sizeof(long);

    private const int PieceLength = 1 << 10;

    private readonly HybridStore _store = new(problem.Header.NodeCount, problem.BlockCount);

    private HeavyPacking Packing => new(problem, context.Storage.TempFolder);

    private IEnumerable<Placement> Placements
    {
        get
        {
            long node = 0;
            foreach (long weight in graph.NodeWeights())
            {
                yield return new Placement(node, weight, refiner.Blocks[ranges.Of(node++)]);
            }
        }
    }

    /// <summary>
    /// Takes the last resorts, as far as they work on the level, and tells whether all blocks then keep their limits.
    /// </summary>
    public bool Settle()
    {
        if (!refiner.IsBalanced && ranges.AreSingleNodes)
        {
            Adopt(Packing.Apply(Placements));
            refiner.Refine(level, isFinest: true);
        }

        if (refiner.KeepsLimits ? HasEmptyBlock() : ranges.AreSingleNodes)
        {
            Adopt(FallbackBalancer.Apply(problem, LevelPlacements()));
        }

        if (!refiner.KeepsLimits && refiner.IsBalanced && ranges.AreSingleNodes)
        {
            Adopt(FallbackBalancer.Apply(problem, LevelPlacements(), mayEmpty: true));
        }

        return refiner.KeepsLimits;
    }

    /// <summary>Makes the result of a partition that is settled.</summary>
    public PartitionResult Finish()
    {
        PartitionTotals totals;
        if (!ranges.AreSingleNodes && !refiner.KeepsLimits)
        {
            // Ranges have to be torn apart, so the cut can only be counted on the graph itself.

            foreach (
                int[] piece in FallbackBalancer
                    .Apply(problem, Packing.Apply(Placements))
                    .Select(node => node.Block)
                    .Chunk(PieceLength)
            )
            {
                _store.Append(piece);
            }

            var meter = new CutMeter<HybridStore>(_store, problem.BlockCount);
            graph.Read(earlierOnly: true, meter.Measure);
            totals = meter.Totals;
        }
        else
        {
            totals = new PartitionTotals(
                problem.Header.EdgeCount,
                problem.EdgeWeight,
                CountCut(),
                StoreBlocks(),
                problem.Limits.WithoutOffsets(refiner.Loads.Span.ToArray())
            );
        }

        return new PartitionResult(problem, totals, _store, _store.SizeInBytes, graph.Nodes);
    }

    /// <summary>Takes the blocks as they are, since the last resorts of <see cref="Finish()"/> know no constraints.</summary>
    public PartitionResult Finish(BlockLoad[] loads, long? movedNodeCount)
    {
        var totals = new PartitionTotals(
            problem.Header.EdgeCount,
            problem.EdgeWeight,
            CountCut(),
            StoreBlocks(),
            [.. loads[0].Weights]
        )
        {
            Loads = loads,
        };
        return new PartitionResult(problem, totals, _store, _store.SizeInBytes, graph.Nodes) { MovedNodeCount = movedNodeCount };
    }

    /// <summary>The first level's nodes, which may be ranges.</summary>
    private IEnumerable<Placement> LevelPlacements() =>
        context
            .ChunksOf(level)
            .SelectMany(chunk =>
                Enumerable
                    .Range(0, chunk.Count)
                    .Select(index => new Placement(
                        chunk.First + index,
                        chunk.NodeWeights[index],
                        refiner.Blocks[chunk.First + index]
                    ))
            );

    private void Adopt(IEnumerable<Placement> placements)
    {
        Labels blocks = refiner.Blocks;
        foreach (Placement node in placements)
        {
            blocks[(int)node.Node] = node.Block;
        }

        refiner.Start(level);
    }

    /// <summary>A block without weight may still have nodes, but settling it does no harm.</summary>
    private bool HasEmptyBlock() => problem.Limits.WithoutOffsets(refiner.Loads.Span.ToArray()).Contains(0);

    /// <summary>The cut of the real edges.</summary>
    public long CountCut()
    {
        Labels blocks = refiner.Blocks;
        long[] ends = [0, 0];
        (RunEdges? runEdges, level.RunEdges) = (level.RunEdges, null);
        context.Sweep(level, lane => ends[lane.Number] += CountCutEnds(lane.Chunk, blocks));
        level.RunEdges = runEdges;
        return (ends.Sum() + level.CutOffArcs.Sum(arc => blocks[arc.Source] != blocks[arc.Target] ? arc.Weight : 0)) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long CountCutEnds(Chunk chunk, Labels blocks)
    {
        Span<int> targets = chunk.Targets.Between(0, chunk.ArcCount);
        Span<long> weights = chunk.EdgeWeights.Between(0, targets.Length);
        blocks.Gather(targets, targets);
        long sum = 0;
        for (int index = 0, arc = 0; index < chunk.Count; index++)
        {
            int block = blocks[chunk.First + index];
            for (int end = chunk.Offsets[index + 1]; arc < end; arc++)
            {
                sum += weights[arc] & (-(targets[arc] ^ block) >> 31);
            }
        }

        return sum;
    }

    /// <summary>Fills the store, and counts the runs.</summary>
    private long StoreBlocks()
    {
        Labels blocks = refiner.Blocks;
        Span<int> piece = stackalloc int[PieceLength];
        (long runs, int previous) = (0, -1);
        for (long first = 0; first < problem.Header.NodeCount; first += PieceLength)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            piece = piece[..(int)Math.Min(PieceLength, problem.Header.NodeCount - first)];
            for (int index = 0; index < piece.Length; index++)
            {
                piece[index] = blocks[ranges.Of(first + index)];
                runs += piece[index] != previous ? 1 : 0;
                previous = piece[index];
            }

            _store.Append(piece);
        }

        return runs;
    }
}
