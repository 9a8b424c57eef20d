using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>
/// Turns a level's groups into blocks: it loads the subgraphs of as many groups as fit, and bisects each recursively.
/// </summary>
/// <param name="context">The memory and the lanes.</param>
/// <param name="groups">The blocks of each group.</param>
/// <param name="level">The nodes.</param>
/// <param name="labels">Each node's group, and in the end its block.</param>
/// <param name="attempts">The attempts at each bisection.</param>
internal sealed class GroupSplitter(Context context, BlockGroups groups, Level level, Labels labels, int attempts)
{
    /// <summary>A loaded node, its rank, its place in its group and its block.</summary>
    private const int BytesPerNode = SmallGraph.BytesPerNode + (3 * sizeof(int));

    /// <summary>What a lane needs at least for each node of the group that it bisects, besides a copy of the arcs.</summary>
    private const int WorkingBytesPerNode = TwoWayFm.BytesPerNode + SmallGraph.BytesPerNode + 12;

    public void Split()
    {
        using Arena.Scope scope = context.Arena.Open();
        ArenaArray<Extent> sizes = context.Arena.Take(groups.Count, default(Extent));
        var members = new NodeSet(context.Arena, level.NodeCount);
        foreach (Chunk chunk in context.ChunksOf(level))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                int group = labels[chunk.First + index];
                sizes[group].Nodes++;
                sizes[group].Weight += chunk.NodeWeights[index];
                foreach (int target in chunk.TargetsOf(index))
                {
                    sizes[group].Arcs += labels[target] == group ? 1 : 0;
                }
            }
        }

        // The last groups go first, so that no block number that is given can be taken for a group that waits.
        long room = Math.Min(context.Arena.Free / 2, int.MaxValue);
        for (int end = groups.Count, first; end > 0; end = first)
        {
            long bytes = 0;
            for (
                first = end;
                first > 0 && CanBisect(sizes[first - 1], room / 2) && (bytes += BytesOf(sizes[first - 1])) <= room;

            )
            {
                first--;
            }

            if (first < end)
            {
                Bisect(first, sizes.Part(first, end - first), members);
            }
            else
            {
                Slice(--first, sizes[first].Weight);
            }
        }
    }

    private static long BytesOf(Extent size) => (BytesPerNode * size.Nodes) + (SmallGraph.BytesPerArc * size.Arcs) + 64;

    private static bool CanBisect(Extent size, long laneBytes) =>
        (WorkingBytesPerNode * size.Nodes) + (SmallGraph.BytesPerArc * size.Arcs) + 4096 <= laneBytes;

    private void Bisect(int firstGroup, ArenaArray<Extent> sizes, NodeSet members)
    {
        Arena arena = context.Arena;
        using Arena.Scope scope = arena.Open();
        Labels blocks = labels;
        members.Clear();
        for (int node = 0; node < level.NodeCount; node++)
        {
            members.Add(node, (uint)(blocks[node] - firstGroup) < (uint)sizes.Length ? 1 : 0);
        }

        ArenaArray<int> found = arena.Take<int>(members.Number());
        ArenaArray<RecursiveBisection.Part> parts = Load(firstGroup, sizes, members, found.Length);
        var bisection = new RecursiveBisection(context, groups.Whole, found, attempts);
        SeededRandom[] random = [new(context.Random.Next()), new(context.Random.Next())];
        Arena[] arenas = arena.Halve();
        context.InBothLanes(lane =>
        {
            for (int index = lane; index < parts.Length; index += 2)
            {
                bisection.Partition(parts[index], arenas[lane], random[lane]);
            }
        });
        for (int node = 0, rank = 0; node < level.NodeCount; node++)
        {
            if (members.Contains(node))
            {
                blocks[node] = found[rank++];
            }
        }
    }

    /// <summary>The subgraph of each group. Its nodes are known by their ranks among the members.</summary>
    private ArenaArray<RecursiveBisection.Part> Load(int firstGroup, ArenaArray<Extent> sizes, NodeSet members, int count)
    {
        Arena arena = context.Arena;
        ArenaArray<RecursiveBisection.Part> parts = arena.Take<RecursiveBisection.Part>(sizes.Length);
        ArenaArray<SmallGraph.Node> nodes = arena.Take<SmallGraph.Node>(count);
        ArenaArray<int> ranks = arena.Take<int>(count);
        ArenaArray<int> places = arena.Take<int>(count);
        ArenaArray<Arc> arcs = arena.Take<Arc>((int)Enumerable.Range(0, sizes.Length).Sum(index => sizes[index].Arcs));
        for (int index = 0, firstNode = 0, firstArc = 0; index < sizes.Length; index++)
        {
            (int nodeCount, int arcCount) = ((int)sizes[index].Nodes, (int)sizes[index].Arcs);
            var graph = new SmallGraph(nodes.Part(firstNode, nodeCount), arcs.Part(firstArc, arcCount));
            parts[index] = new(
                graph,
                ranks.Part(firstNode, nodeCount),
                groups.FirstOf(firstGroup + index),
                groups.FirstOf(firstGroup + index + 1)
            );
            (firstNode, firstArc, sizes[index]) = (firstNode + nodeCount, firstArc + arcCount, default);
        }

        // From here on, the sizes count what has been filled in.
        for (int node = 0, rank = 0; node < level.NodeCount; node++)
        {
            if (members.Contains(node))
            {
                int index = labels[node] - firstGroup;
                places[rank] = (int)sizes[index].Nodes++;
                parts[index].Ids[places[rank]] = rank++;
            }
        }

        int shift = level.WeightShift;
        foreach (Chunk chunk in context.ChunksOf(level, entry => members.Rank(entry.End) > members.Rank(entry.First)))
        {
            for (int index = 0, node = chunk.First; index < chunk.Count; index++, node++)
            {
                if (!members.Contains(node))
                {
                    continue;
                }

                int group = labels[node];
                SmallGraph graph = parts[group - firstGroup].Graph;
                int start = (int)sizes[group - firstGroup].Arcs;
                int next = start;
                for (int arc = chunk.Offsets[index]; arc < chunk.Offsets[index + 1]; arc++)
                {
                    if (labels[chunk.Targets[arc]] == group)
                    {
                        graph.Arcs[next++] = new Arc(
                            places[members.Rank(chunk.Targets[arc])],
                            Level.Narrow(chunk.EdgeWeights[arc], shift)
                        );
                    }
                }

                graph.Nodes[places[members.Rank(node)]] = new SmallGraph.Node(start, next, chunk.NodeWeights[index]);
                sizes[group - firstGroup].Arcs = next;
            }
        }

        return parts;
    }

    /// <summary>A group that is too large for the memory is cut in node order, and left to the refiner.</summary>
    private void Slice(int group, long weight)
    {
        Labels blocks = labels;
        (int block, int end) = (groups.FirstOf(group), groups.FirstOf(group + 1));
        double fullness = weight / Math.Max(1, groups.Whole.Limits.SumOf(block, end));
        double room = fullness * groups.Whole.Limits[block];
        foreach (Chunk chunk in context.ChunksOf(level))
        {
            for (int index = 0; index < chunk.Count; index++)
            {
                if (blocks[chunk.First + index] == group)
                {
                    room += room <= 0 && block + 1 < end ? fullness * groups.Whole.Limits[++block] : 0;
                    room -= chunk.NodeWeights[index];
                    blocks[chunk.First + index] = block;
                }
            }
        }
    }

    private record struct Extent(long Nodes, long Arcs, long Weight);
}
