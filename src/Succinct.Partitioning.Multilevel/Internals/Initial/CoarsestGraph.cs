using System.Runtime.CompilerServices;
using Succinct.Graphs.Internals.Generators;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>Loads the coarsest level into memory, without its least important edges if it has too many.</summary>
/// <remarks>
/// Contracting a social graph leaves few nodes but most edges. An edge matters by its share of its weaker end's weight,
/// and is read at that end, whose list is the less likely to have been cut off.
/// </remarks>
internal static class CoarsestGraph
{
    /// <summary>What a node needs, with a third as much again for its arcs.</summary>
    public const int LeastBytesPerNode = BytesPerNode * 4 / 3;

    /// <summary>A node in the coarser levels of one bisection, and in the arrays that cluster and split it.</summary>
    private const int BisectionBytesPerNode = 71;

    /// <summary>A node, and an arc, with all that the two lanes need to bisect it.</summary>
    private const int BytesPerNode = (2 * SmallGraph.BytesPerNode) + (2 * (TwoWayFm.BytesPerNode + BisectionBytesPerNode));
    private const int BytesPerArc = 56;

    /// <summary>Importance is the exponent and the first bits of a float.</summary>
    private const int ImportanceShift = 18;

    /// <summary>To save time, arcs beyond a fixed number and 8 a node are kept only up to a share of the first level's.</summary>
    private const long PlentyArcs = 100_000;
    private const double ArcShare = 0.05;

    /// <summary>The most nodes that leave a quarter of the memory for arcs.</summary>
    public static int MostNodes(long bytes) => (int)Math.Min(bytes * 3 / 4 / BytesPerNode, 1 << 26);

    public static SmallGraph Load(Context context, Level level, long finestArcs)
    {
        Arena arena = context.Arena;
        long room = Math.Clamp((arena.Free - ((long)BytesPerNode * level.NodeCount)) / BytesPerArc, 0, 1 << 27);
        int mostEdges =
            (int)
                Math.Min(
                    Math.Min(room, Math.Max(PlentyArcs + (8L * level.NodeCount), ArcShare * finestArcs)),
                    level.ArcCount + (2L * level.NodeCount)
                ) / 2;
        ArenaArray<SmallGraph.Node> nodes = arena.Take<SmallGraph.Node>(level.NodeCount);
        ArenaArray<Arc> arcs = arena.Take<Arc>(2 * mostEdges);
        using Arena.Scope scope = arena.Open();
        ArenaArray<float> strengths = arena.Take<float>(level.NodeCount);
        context.Sweep(level, lane =>
        {
            for (int index = 0; index < lane.Chunk.Count; index++)
            {
                long strength = 0;
                foreach (long weight in lane.Chunk.WeightsOf(index))
                {
                    strength += weight;
                }

                strengths[lane.Chunk.First + index] = strength;
                nodes[lane.Chunk.First + index] = new SmallGraph.Node(0, 0, lane.Chunk.NodeWeights[index]);
            }
        });

        ArenaArray<Edge> edges = Choose(context, level, strengths, arena.Take<Edge>(mostEdges));
        foreach (Edge edge in edges.Span)
        {
            nodes[edge.From].End++;
            nodes[edge.To].End++;
        }

        int start = 0;
        foreach (ref SmallGraph.Node node in nodes.Span)
        {
            (node.Start, node.End, start) = (start, start, start + node.End);
        }

        foreach (Edge edge in edges.Span)
        {
            arcs[nodes[edge.From].End++] = new Arc(edge.To, edge.Weight);
            arcs[nodes[edge.To].End++] = new Arc(edge.From, edge.Weight);
        }

        return new SmallGraph(nodes, arcs.Part(0, start));
    }

    /// <summary>Counts the edges of each importance, then takes the most important, and by lot some of the next.</summary>
    private static ArenaArray<Edge> Choose(Context context, Level level, ArenaArray<float> strengths, ArenaArray<Edge> edges)
    {
        ArenaArray<long> counts = context.Arena.Take(ImportanceOf(1, 1) + 1, 0L);
        ForEachEdge(context, level, strengths, (_, importance) => counts[importance]++);
        (int threshold, long left) = (counts.Length - 1, edges.Length);
        for (; threshold > 0 && counts[threshold] <= left; threshold--)
        {
            left -= counts[threshold];
        }

        var lots = new SeededHash(context.Random.Next());
        int count = 0;
        ForEachEdge(context, level, strengths, (edge, importance) =>
        {
            if (
                importance > threshold
                || (
                    importance == threshold
                    && (long)lots.Below((ulong)counts[threshold], (ulong)counts[threshold]--) < left
                    && left-- > 0
                )
            )
            {
                edges[count++] = edge;
            }
        });
        return edges.Part(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ForEachEdge(Context context, Level level, ArenaArray<float> strengths, Action<Edge, int> visit)
    {
        int shift = level.WeightShift;
        foreach (Chunk chunk in context.ChunksOf(level))
        {
            for (int index = 0, node = chunk.First; index < chunk.Count; index++, node++)
            {
                for (int arc = chunk.Offsets[index]; arc < chunk.Offsets[index + 1]; arc++)
                {
                    (int target, long weight) = (chunk.Targets[arc], chunk.EdgeWeights[arc]);
                    if (strengths[node] < strengths[target] || (strengths[node] == strengths[target] && node < target))
                    {
                        visit(new Edge(node, target, Level.Narrow(weight, shift)), ImportanceOf(weight, strengths[node]));
                    }
                }
            }
        }
    }

    private static int ImportanceOf(long weight, float strength) =>
        BitConverter.SingleToInt32Bits(weight / strength) >> ImportanceShift;

    private readonly record struct Edge(int From, int To, int Weight);
}
