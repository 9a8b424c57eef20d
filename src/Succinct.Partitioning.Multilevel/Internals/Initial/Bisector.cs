using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>Halves a graph in memory, by a multilevel method of its own.</summary>
internal sealed class Bisector(Arena arena, SeededRandom random, SideLimits limits, CancellationToken cancellationToken)
{
    /// <summary>A graph this small is not coarsened, but grown from several starts.</summary>
    private const int FewNodes = 60;
    private const int Starts = 6;

    /// <summary>The most that a cluster may weigh, in mean nodes of its level.</summary>
    private const double Growth = 4;

    /// <summary>Writes the best of some attempts to <paramref name="sides"/>.</summary>
    public Score Bisect(SmallGraph graph, ArenaArray<byte> sides, int attempts)
    {
        using Arena.Scope scope = arena.Open();
        var search = new TwoWayFm(arena, graph.Count, random);
        return BestOf(graph.Count <= FewNodes ? 1 : attempts, sides, attempt => BisectOnce(graph, attempt, search, limits));
    }

    private Score BestOf(int attempts, ArenaArray<byte> sides, Func<ArenaArray<byte>, Score> attempt)
    {
        using Arena.Scope scope = arena.Open();
        ArenaArray<byte> other = arena.Take<byte>(sides.Length);
        Score best = attempt(sides);
        while (--attempts > 0 && best != default)
        {
            Score score = attempt(other);
            if (score.Beats(best))
            {
                best = score;
                other.Span.CopyTo(sides.Span);
            }
        }

        return best;
    }

    private Score BisectOnce(SmallGraph graph, ArenaArray<byte> sides, TwoWayFm search, SideLimits allowed)
    {
        cancellationToken.ThrowIfCancellationRequested();
        using Arena.Scope scope = arena.Open();
        long needed = (long)(SmallGraph.BytesPerNode + 30) * graph.Count + ((long)SmallGraph.BytesPerArc * graph.Arcs.Length);
        if (graph.Count > FewNodes && needed < arena.Free)
        {
            ArenaArray<int> parents = arena.Take<int>(graph.Count);
            long total = graph.TotalWeight();
            int count = Cluster(graph, parents, (long)(total * Math.Min(Growth / graph.Count, 2.0 / FewNodes)));
            if (count < 0.9 * graph.Count)
            {
                ArenaArray<byte> coarseSides = arena.Take<byte>(count);

                // Coarse nodes cannot hit a limit closely, and finer levels will make up for it.
                long grain = total / count / 2;
                BisectOnce(
                    Contract(graph, parents, count),
                    coarseSides,
                    search,
                    new SideLimits(limits.First + grain, limits.Second + grain)
                );
                for (int node = 0; node < graph.Count; node++)
                {
                    sides[node] = coarseSides[parents[node]];
                }

                return search.Refine(graph, sides, allowed);
            }
        }

        return BestOf(Math.Min(Starts, 1 + (graph.Count / 4)), sides, attempt => search.Grow(graph, attempt, allowed));
    }

    /// <summary>
    /// Each node that is still alone joins the neighbouring cluster that it has most to do with for its weight. Those that
    /// find none pair up if they favour the same one. Numbers the clusters in <paramref name="parents"/>, and counts them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cluster(SmallGraph graph, ArenaArray<int> parents, long mostWeight)
    {
        using Arena.Scope scope = arena.Open();
        ArenaArray<int> order = arena.Take<int>(graph.Count);
        ArenaArray<int> sums = arena.Take(graph.Count, 0);
        ArenaArray<int> waiting = arena.Take(graph.Count + 1, -1);
        ArenaArray<long> weights = arena.Take<long>(graph.Count);
        ArenaArray<bool> hasCompany = arena.Take(graph.Count, false);
        for (int node = 0; node < graph.Count; node++)
        {
            (parents[node], weights[node]) = (node, graph.Nodes[node].Weight);
        }

        random.Permute(order.Span);
        foreach (int node in order.Span)
        {
            if (hasCompany[node])
            {
                continue;
            }

            Span<Arc> arcs = graph.ArcsOf(node);
            foreach (Arc arc in arcs)
            {
                sums[parents[arc.Target]] += arc.Weight;
            }

            (int best, float bestRating) = (-1, 0);
            (int favorite, int strongest) = (graph.Count, 0);
            foreach (Arc arc in arcs)
            {
                int cluster = parents[arc.Target];
                int sum = sums[cluster];
                sums[cluster] = 0;
                float rating = (float)sum * sum / (weights[cluster] + 1);
                if (rating > bestRating && weights[cluster] + weights[node] <= mostWeight)
                {
                    (best, bestRating) = (cluster, rating);
                }

                if (sum > strongest)
                {
                    (favorite, strongest) = (cluster, sum);
                }
            }

            if (best < 0)
            {
                best = waiting[favorite];
                waiting[favorite] = best < 0 || parents[best] != best || weights[best] + weights[node] > mostWeight ? node : -1;
                if (waiting[favorite] == node)
                {
                    continue;
                }
            }

            parents[node] = best;
            weights[best] += weights[node];
            hasCompany[best] = true;
        }

        int count = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            order[node] = parents[node] == node ? count++ : -1;
        }

        foreach (ref int parent in parents.Span)
        {
            parent = order[parent];
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SmallGraph Contract(SmallGraph fine, ArenaArray<int> parents, int count)
    {
        ArenaArray<SmallGraph.Node> nodes = arena.Take<SmallGraph.Node>(count);
        int next = 0;
        using (arena.Open())
        {
            ArenaArray<Arc> arcs = arena.Take<Arc>(fine.Arcs.Length);
            ArenaArray<int> firstMember = arena.Take(count, -1);
            ArenaArray<int> nextMember = arena.Take<int>(fine.Count);
            ArenaArray<int> places = arena.Take(count, -1);
            for (int node = 0; node < fine.Count; node++)
            {
                (nextMember[node], firstMember[parents[node]]) = (firstMember[parents[node]], node);
            }

            for (int parent = 0; parent < count; parent++)
            {
                (int start, long weight) = (next, 0);
                for (int node = firstMember[parent]; node >= 0; node = nextMember[node])
                {
                    weight += fine.Nodes[node].Weight;
                    foreach (Arc arc in fine.ArcsOf(node))
                    {
                        int target = parents[arc.Target];
                        if (places[target] >= start)
                        {
                            arcs[places[target]].Weight += arc.Weight;
                        }
                        else if (target != parent)
                        {
                            places[target] = next;
                            arcs[next++] = new Arc(target, arc.Weight);
                        }
                    }
                }

                nodes[parent] = new SmallGraph.Node(start, next, weight);
            }
        }

        // The arcs were first in the scope, so taking them again keeps just those that were written.
        return new SmallGraph(nodes, arena.Take<Arc>(next));
    }
}
