using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Partitioning.Model.Internals;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>Partitions the coarsest graph by halving it again and again. Blocks with near numbers lie near each other.</summary>
/// <remarks>The lanes compete for the first bisection, and then each goes on with one half.</remarks>
internal sealed class RecursiveBisection(Context context, Problem problem, ArenaArray<int> blocks, int attempts)
{
    /// <summary>The share of the slack that bisections may use. The rest leaves the k-way searches room to move.</summary>
    private const double SlackShare = 0.7;

    /// <summary>Gives each node a block. The graph is used up.</summary>
    public void Partition(SmallGraph graph)
    {
        Arena arena = context.Arena;
        var whole = new Part(graph, arena.Take<int>(graph.Count), 0, problem.BlockCount);
        for (int node = 0; node < graph.Count; node++)
        {
            whole.Ids[node] = node;
        }

        if (TryFinish(whole))
        {
            return;
        }

        SeededRandom[] random = [new(context.Random.Next()), new(context.Random.Next())];
        Part[] halves;
        using (arena.Open())
        {
            ArenaArray<byte>[] sides = [arena.Take<byte>(graph.Count), arena.Take<byte>(graph.Count)];
            var scores = new Score[2];
            using (arena.Open())
            {
                Arena[] arenas = arena.Halve();
                context.InBothLanes(lane => scores[lane] = Bisect(whole, sides[lane], arenas[lane], random[lane]));
            }

            halves = Split(whole, sides[scores[1].Beats(scores[0]) ? 1 : 0], arena);
        }

        Arena[] shares = arena.Halve();
        context.InBothLanes(lane => Partition(halves[lane], shares[lane], random[lane]));
    }

    /// <summary>Moves each side to one end of the part's own memory, without the edges between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Part[] Split(Part part, ArenaArray<byte> sides, Arena arena)
    {
        using Arena.Scope scope = arena.Open();
        SmallGraph graph = part.Graph;
        var old = new SmallGraph(arena.Take<SmallGraph.Node>(graph.Count), arena.Take<Arc>(graph.Arcs.Length));
        ArenaArray<int> oldIds = arena.Take<int>(graph.Count);
        ArenaArray<int> numbers = arena.Take<int>(graph.Count);
        graph.Nodes.Span.CopyTo(old.Nodes.Span);
        graph.Arcs.Span.CopyTo(old.Arcs.Span);
        part.Ids.Span.CopyTo(oldIds.Span);
        Span<int> counts = [0, 0];
        for (int node = 0; node < graph.Count; node++)
        {
            numbers[node] = counts[sides[node]]++;
        }

        var halves = new Part[2];
        for (int side = 0, firstArc = 0; side < 2; firstArc += halves[side++].Graph.Arcs.Length)
        {
            ArenaArray<SmallGraph.Node> nodes = graph.Nodes.Part(side * counts[0], counts[side]);
            ArenaArray<int> ids = part.Ids.Part(side * counts[0], counts[side]);
            int next = firstArc;
            for (int node = 0; node < graph.Count; node++)
            {
                if (sides[node] != side)
                {
                    continue;
                }

                int start = next;
                foreach (Arc arc in old.ArcsOf(node))
                {
                    if (sides[arc.Target] == side)
                    {
                        graph.Arcs[next++] = new Arc(numbers[arc.Target], arc.Weight);
                    }
                }

                nodes[numbers[node]] = new SmallGraph.Node(start - firstArc, next - firstArc, old.Nodes[node].Weight);
                ids[numbers[node]] = oldIds[node];
            }

            halves[side] = new Part(
                new SmallGraph(nodes, graph.Arcs.Part(firstArc, next - firstArc)),
                ids,
                side == 0 ? part.FirstBlock : part.MiddleBlock,
                side == 0 ? part.MiddleBlock : part.EndBlock
            );
        }

        return halves;
    }

    /// <summary>Divides a part in one lane. Its graph is used up.</summary>
    public void Partition(Part part, Arena arena, SeededRandom random)
    {
        if (TryFinish(part))
        {
            return;
        }

        Part[] halves;
        using (arena.Open())
        {
            ArenaArray<byte> sides = arena.Take<byte>(part.Graph.Count);
            Bisect(part, sides, arena, random);
            halves = Split(part, sides, arena);
        }

        Partition(halves[0], arena, random);
        Partition(halves[1], arena, random);
    }

    /// <summary>One block takes all nodes, and with no more nodes than blocks each gets its own.</summary>
    private bool TryFinish(Part part)
    {
        int k = part.EndBlock - part.FirstBlock;
        if (k > 1 && part.Graph.Count > k)
        {
            return false;
        }

        for (int node = 0; node < part.Graph.Count; node++)
        {
            blocks[part.Ids[node]] = part.FirstBlock + (node % k);
        }

        return true;
    }

    /// <summary>
    /// Each of the bisections still to come gets an equal share of the room that the part's blocks have to spare.
    /// </summary>
    private Score Bisect(Part part, ArenaArray<byte> sides, Arena arena, SeededRandom random)
    {
        int k = part.EndBlock - part.FirstBlock;
        long weight = part.Graph.TotalWeight();
        double capacity = Math.Max(1, problem.Limits.SumOf(part.FirstBlock, part.EndBlock));
        double allowed = weight + (SlackShare * Math.Max(0, capacity - weight) / (1 + BitOperations.Log2((uint)k - 1)));
        double share = problem.BlockLimit == 0 ? 0.5 : problem.Limits.SumOf(part.FirstBlock, part.MiddleBlock) / capacity;
        var limits = new SideLimits(
            LimitOf(share, problem.Limits.LeastOf(part.MiddleBlock, part.EndBlock)),
            LimitOf(1 - share, problem.Limits.LeastOf(part.FirstBlock, part.MiddleBlock))
        );
        return new Bisector(arena, random, limits, context.CancellationToken).Bisect(part.Graph, sides, attempts);

        // However large the slack, the other side is left something, and more than its least.
        long LimitOf(double own, long otherLeast)
        {
            double other = weight * (1 - own);
            double left = otherLeast > 0 ? Math.Floor(Math.Min(other, (other + otherLeast) / 2)) : Math.Ceiling(0.1 * other);
            return (long)Math.Min(Math.Ceiling(allowed * own), weight - left);
        }
    }

    /// <summary>A subgraph, the coarsest graph's numbers of its nodes, and the blocks that it is to be divided into.</summary>
    internal readonly record struct Part(SmallGraph Graph, ArenaArray<int> Ids, int FirstBlock, int EndBlock)
    {
        public int MiddleBlock => (FirstBlock + EndBlock) / 2;
    }
}
