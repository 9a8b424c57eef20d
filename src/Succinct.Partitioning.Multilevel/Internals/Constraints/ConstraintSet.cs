using Succinct.Graphs;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Model.Internals.Files;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>
/// The constraints of one call that go beyond one limit a block: several measures, given blocks, and connected blocks.
/// </summary>
/// <remarks>A copy with other options has only those of the constraints that they still name.</remarks>
internal sealed record ConstraintSet
{
    private readonly int _k;
    private readonly GivenBlockMap? _fixed;
    private readonly GivenBlockMap? _start;

    /// <summary>Reads the given blocks, so that a fault in them shows before the work starts.</summary>
    public ConstraintSet(
        NodeStream nodes,
        int k,
        MultilevelOptions options,
        Measures measures,
        CancellationToken cancellationToken
    )
    {
        Options = options;
        _k = k;
        Measures = measures;
        _fixed = options.Fixed?.Read("the fixed nodes", nodes, k, Coverage.Partial, options, cancellationToken);
        _start = options.StartFrom?.Read(
            "the partition to start from",
            nodes,
            PartitionOptions.MaxBlockCount,
            Coverage.Outdated,
            options,
            cancellationToken
        );
    }

    public MultilevelOptions Options { get; init; }

    public Measures Measures { get; }

    public bool IsConnected => Options.Connected;

    public bool HasFixed => Options.Fixed is not null;

    public bool HasStart => Options.StartFrom is not null;

    public bool HasLeasts => Options.UnderloadPercent is not null;

    /// <summary>Whether the blocks can trade their numbers.</summary>
    public bool HasEqualBlocks => Options.BlockShares?.Distinct().Count() is null or 1;

    /// <summary>Of each measure.</summary>
    public long[] Totals { get; private set; } = [];

    /// <summary>Whether the minimum weights leave too little for every block to have a node.</summary>
    public bool MayEmptyBlocks { get; private set; }

    public BlockLimits[] Limits { get; private set; } = [];

    /// <summary>The nodes that had a block to start from.</summary>
    public long StartCount { get; private set; }

    /// <summary>Those of them that cannot stay: their block is gone, or they are fixed to another.</summary>
    public long ForcedMoves { get; private set; }

    /// <summary>The further nodes that may move.</summary>
    public long MoveBudget { get; private set; }

    public static bool AreIn(MultilevelOptions options, Measures measures) =>
        measures.Count > 1 || options is { Connected: true } or { Fixed: not null } or { StartFrom: not null };

    /// <summary>About what the attributes of all levels, the given blocks and the search for pieces take for each node.</summary>
    public static int BytesPerNode(Measures measures) => 14 + (4 * measures.Count);

    /// <summary>Finds the attributes of the first level's nodes, and refuses what plainly cannot be met.</summary>
    public NodeAttributes Describe(Context context, GraphSource source, Level finest, ConstraintTracker tracker)
    {
        Totals = source.Totals;
        Limits = [.. Totals.Select(total => new BlockLimits(total, _k, Options))];
        MayEmptyBlocks = HasLeasts && Enumerable.Range(0, _k).Sum(block => Math.Max(1, Limits[0].LeastOf(block))) > Totals[0];
        IEnumerable<int> nodes = Enumerable.Range(0, finest.NodeCount);
        StartCount = nodes.Count(node => StartOf(node) >= 0);
        ForcedMoves = nodes.Count(node => StartOf(node) >= 0 && StartOf(node) != GivenBlockOf(node));
        var attributes = new NodeAttributes(
            tracker,
            [.. Enumerable.Range(0, Measures.Count).Select(measure => NodeAttributes.Pack(source.NodeWeights(measure)))],
            NodeAttributes.Pack(nodes.Select(node => GivenBlockOf(node) + 1L)),
            NodeAttributes.Pack(nodes.Select(node => StartOf(node) >= 0 && StartOf(node) == GivenBlockOf(node) ? 1L : 0)),
            NodeAttributes.Pack(HasFixed ? FixedWeights(context, finest) : nodes.Select(_ => 0L))
        )
        {
            IsFinest = true,
            BlendedTotals = Measures.Count > 1 ? Totals : [],
            KeepsGivenBlocksApart = HasStart,
        };
        tracker.MoveBudget = MoveBudget = Options.MaxMovedPercent is double percent
            ? (long)(StartCount * (decimal)percent / 100) - ForcedMoves
            : GraphHeader.MaxTotal;

        for (int measure = 0; measure < Measures.Count; measure++)
        {
            RequireRoom(attributes, measure);
        }

        return attributes;
    }

    public ConstraintException TooManyMoves(long further, string claim)
    {
        long moves = ForcedMoves + further;
        double percent = Math.Ceiling(1000.0 * moves / StartCount) / 10;
        string need = FormattableString.Invariant($"{moves} of {StartCount} nodes to move, {percent}%");
        return new(
            FormattableString.Invariant(
                $"{claim} {need}, and at most {Options.MaxMovedPercent}% may (MultilevelOptions.MaxMovedPercent)."
            )
        );
    }

    private int StartOf(int node) => HasStart ? _start![node] : -1;

    private int GivenBlockOf(int node) =>
        HasFixed && _fixed![node] is >= 0 and int block ? block
        : StartOf(node) is int start && start < _k ? start
        : -1;

    private IEnumerable<long> FixedWeights(Context context, Level finest)
    {
        foreach (Chunk chunk in context.ChunksOf(finest))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                yield return _fixed![chunk.First + index] < 0 ? 0 : Math.Max(1, chunk.WeightsOf(index).ToArray().Sum());
            }
        }
    }

    private void RequireRoom(NodeAttributes attributes, int measure)
    {
        BlockLimits limits = Limits[measure];
        long[] pinned = new long[_k];
        long[] givenWeights = new long[_k];
        long heaviest = 1;
        for (int node = 0; node < attributes.Count; node++)
        {
            long weight = attributes.WeightOf(node, measure);
            heaviest = Math.Max(heaviest, weight);
            if (attributes.GivenBlockOf(node) is >= 0 and int given)
            {
                givenWeights[given] += weight;
                pinned[given] += attributes.IsFixed(node) ? weight : 0;
            }
        }

        Int128 excess = 0;
        for (int block = 0; block < _k; block++)
        {
            excess +=
                pinned[block] <= limits[block]
                    ? Math.Max(0, givenWeights[block] - limits[block])
                    : throw new ConstraintException(
                        $"The fixed nodes overfill block {block}: they bring {pinned[block]} in {Measures.NameOf(measure)}, "
                            + $"and its limit is {limits[block]}."
                    );
        }

        if (heaviest > Math.Max(1, limits.Largest) && Options.HasConstraints)
        {
            throw new ConstraintException(
                $"One node brings {heaviest} in {Measures.NameOf(measure)}, and a block may have {limits.Largest}. "
                    + "Allow more imbalance, or take fewer blocks."
            );
        }

        if ((long)((excess + heaviest - 1) / heaviest) is long moves && moves > MoveBudget)
        {
            throw TooManyMoves(moves, "Balanced blocks need at least");
        }
    }
}
