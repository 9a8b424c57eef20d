using System.Numerics;
using Succinct.Graphs;
using Succinct.IO.Internals.Sorting;
using Succinct.IO.Internals.Spilling;
using Succinct.Partitioning.Model.Internals;

namespace Succinct.Partitioning.Multilevel.Internals.Finishing;

/// <summary>Packs the nodes that are too heavy to be sure of room, heaviest first, as if the others were not there.</summary>
/// <remarks>
/// A light node always fits the lightest block while its own is too heavy. So if the heavy ones alone keep to the limit,
/// <see cref="FallbackBalancer"/> can balance the rest. Heavy nodes are sorted on disk, since without slack all nodes are.
/// </remarks>
internal sealed class HeavyPacking(Problem problem, string? tempFolder)
{
    private const long SortBytes = 4 * (1 << 16);

    /// <summary>The rules, from the one that keeps most of the cut.</summary>
    private enum Rule
    {
        OwnBlockIfItFits,
        LightestBlock,
        FirstBlockThatFits,
    }

    /// <summary>The same nodes in the same order, with the heavy ones moved.</summary>
    public IEnumerable<Placement> Apply(IEnumerable<Placement> nodes)
    {
        Int128 total = problem.Limits.Aggregate((Int128)problem.NodeWeight, (sum, limit) => sum + problem.BlockLimit - limit);
        long mostLight =
            problem.BlockLimit - (long)(Int128.Max(0, total - problem.BlockLimit - 1) / Math.Max(1, problem.BlockCount - 1));
        using var heavy = new Spool(tempFolder);
        foreach (
            Keyed node in Sort(
                nodes
                    .Where(node => node.Weight > mostLight)
                    .Select(node => new Keyed((ulong)(GraphHeader.MaxTotal - node.Weight), (ulong)node.Node, node.Block))
            )
        )
        {
            heavy.Write([node.High, node.Low, (ulong)node.Block]);
        }

        Rule best = Enum.GetValues<Rule>()
            .MinBy(rule => Math.Max(problem.BlockLimit, Pack(heavy, rule).Select(step => step.Load).DefaultIfEmpty().Max()));
        using IEnumerator<Keyed> moves = Sort(Pack(heavy, best).Select(step => new Keyed(step.Node, 0, step.Block)))
            .GetEnumerator();
        foreach (Placement node in nodes)
        {
            yield return node.Weight > mostLight && moves.MoveNext() ? node with { Block = moves.Current.Block } : node;
        }
    }

    private IEnumerable<Keyed> Sort(IEnumerable<Keyed> records)
    {
        using var queue = new ExternalQueue<Keyed>(SortBytes, tempFolder);
        foreach (Keyed record in records)
        {
            queue.Add(record);
        }

        foreach (ReadOnlyMemory<Keyed> chunk in queue.Drain())
        {
            for (int index = 0; index < chunk.Length; index++)
            {
                yield return chunk.Span[index];
            }
        }
    }

    private IEnumerable<(ulong Node, int Block, long Load)> Pack(Spool heavy, Rule rule)
    {
        var loads = new LeastLoads(problem.Limits);
        for (heavy.Rewind(); heavy.TryRead(out ulong lightness);)
        {
            ulong node = (ulong)heavy.ReadNumber();
            (long weight, int own) = (GraphHeader.MaxTotal - (long)lightness, (int)heavy.ReadNumber());
            long mostLoad = Math.Max(loads.Least, problem.BlockLimit - weight);
            int block =
                rule == Rule.OwnBlockIfItFits && loads[own] <= mostLoad
                    ? own
                    : loads.FirstAtMost(rule == Rule.FirstBlockThatFits ? mostLoad : loads.Least);
            yield return (node, block, loads.Add(block, weight));
        }
    }

    private readonly record struct Keyed(ulong High, ulong Low, int Block) : ISortKey;

    /// <summary>
    /// A tree of minima over the blocks' loads. Unlike <see cref="BlockLoads"/> it finds the first that is light enough.
    /// </summary>
    private sealed class LeastLoads
    {
        private readonly int _leaves;
        private readonly long[] _tree;

        public LeastLoads(BlockLimits limits)
        {
            int k = limits.Count;
            _leaves = (int)BitOperations.RoundUpToPowerOf2((uint)k);
            _tree = new long[2 * _leaves];
            for (int node = _tree.Length - 1; node > 0; node--)
            {
                _tree[node] =
                    node < _leaves ? LeastBelow(node)
                    : node < _leaves + k ? limits.OffsetOf(node - _leaves)
                    : long.MaxValue;
            }
        }

        public long Least => _tree[1];

        public long this[int block] => _tree[_leaves + block];

        public int FirstAtMost(long load)
        {
            int node = 1;
            while (node < _leaves)
            {
                node = (2 * node) + (_tree[2 * node] <= load ? 0 : 1);
            }

            return node - _leaves;
        }

        public long Add(int block, long weight)
        {
            _tree[_leaves + block] += weight;
            for (int node = (_leaves + block) / 2; node > 0; node /= 2)
            {
                _tree[node] = LeastBelow(node);
            }

            return this[block];
        }

        private long LeastBelow(int node) => Math.Min(_tree[2 * node], _tree[(2 * node) + 1]);
    }
}
