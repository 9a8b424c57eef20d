using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>
/// Halves a graph again and again into connected sides that share out every measure, with little regard for the cut.
/// </summary>
/// <remarks>
/// Nodes are ordered by how much nearer they are to one pole than to another. Each end of that order is connected, since it holds
/// its nodes' shortest paths to its pole. Among many pairs of poles, some divide all measures in the right proportion.
/// </remarks>
internal sealed class VoronoiBisection(
    BoundaryGraph graph,
    ConstraintSet constraints,
    SeededRandom random,
    WorkBudget work,
    int tries
)
{
    private readonly int[][] _distances = [new int[graph.Count], new int[graph.Count]];
    private readonly int[] _queue = new int[graph.Count];
    private readonly long[] _keys = new long[graph.Count];
    private readonly int _measures = constraints.Measures.Count;

    /// <summary>Gives each node of the graph a block.</summary>
    public void Run()
    {
        Array.Clear(graph.Blocks);
        Split([.. Enumerable.Range(0, graph.Count)], 0, constraints.Limits[0].Count);
    }

    /// <summary>Divides the nodes of the first block among a range of blocks.</summary>
    private void Split(Span<int> nodes, int firstBlock, int endBlock)
    {
        if (endBlock - firstBlock < 2 || nodes.Length < 2)
        {
            return;
        }

        int middle = (firstBlock + endBlock) / 2;
        double share =
            constraints.Limits[0].SumOf(firstBlock, middle) / Math.Max(1, constraints.Limits[0].SumOf(firstBlock, endBlock));
        (int One, int Other, double Error) best = (nodes[0], nodes[^1], double.MaxValue);
        for (int tried = 0; tried < tries && !work.IsSpent; tried++)
        {
            // The later tries stay near the best pair so far.
            (int one, int other) =
                2 * tried < tries
                    ? (nodes[random.Below(nodes.Length)], nodes[random.Below(nodes.Length)])
                    : (Wander(best.One, nodes.Length), Wander(best.Other, nodes.Length));
            Order(nodes, one, other);
            (int taken, double error) = BestCount(nodes, share);
            error += error < best.Error ? (double)CountCutOff(nodes[taken..], middle) / nodes.Length : 0;
            best = error < best.Error ? (one, other, error) : best;
        }

        Order(nodes, best.One, best.Other);
        int count = BestCount(nodes, share).Count;
        Assign(nodes[count..], middle);

        Split(nodes[..count], firstBlock, middle);
        Split(nodes[count..], middle, endBlock);
    }

    /// <summary>A side that ends within nodes of equal lead may leave the other in pieces. This counts what they hold.</summary>
    private int CountCutOff(Span<int> side, int spareBlock)
    {
        int block = graph.Blocks[side[0]];
        Assign(side, spareBlock);
        int reached = Search(side, side[^1], _distances[0]);
        Assign(side, block);
        return side.Length - reached;
    }

    private void Assign(Span<int> nodes, int block)
    {
        foreach (int node in nodes)
        {
            graph.Blocks[node] = block;
        }
    }

    private int Wander(int node, int nodeCount)
    {
        for (
            int steps = random.Below(2 + (nodeCount >> random.Below(10)));
            steps > 0 && graph.ArcsOf(node) is { Length: > 0 } arcs;
            steps--
        )
        {
            int next = arcs[random.Below(arcs.Length)].Target;
            node = graph.Blocks[next] == graph.Blocks[node] ? next : node;
        }

        return node;
    }

    private void Order(Span<int> nodes, int one, int other)
    {
        Search(nodes, one, _distances[0]);
        Search(nodes, other, _distances[1]);
        for (int index = 0; index < nodes.Length; index++)
        {
            int node = nodes[index];
            int lead = Math.Clamp(_distances[0][node] - _distances[1][node], -ushort.MaxValue, ushort.MaxValue);
            _keys[index] = ((long)lead << 46) + ((long)Math.Min(_distances[0][node], ushort.MaxValue) << 30) + node;
        }

        _keys.AsSpan(0, nodes.Length).Sort(nodes);
        work.Spend(8L * nodes.Length);
    }

    /// <summary>Finds the steps from a pole to each node of its block, and counts those that it reaches.</summary>
    private int Search(Span<int> nodes, int pole, int[] distances)
    {
        foreach (int node in nodes)
        {
            distances[node] = graph.Count;
        }

        (_queue[0], distances[pole]) = (pole, 0);
        int end = 1;
        for (int next = 0; next < end; next++)
        {
            work.Spend(graph.ArcsOf(_queue[next]).Length / 2);
            foreach (Arc arc in graph.ArcsOf(_queue[next]))
            {
                if (distances[arc.Target] == graph.Count && graph.Blocks[arc.Target] == graph.Blocks[pole])
                {
                    (distances[arc.Target], _queue[end++]) = (distances[_queue[next]] + 1, arc.Target);
                }
            }
        }

        return end;
    }

    /// <summary>
    /// How many of the ordered nodes come nearest to the share in their worst measure, and by how much they miss it.
    /// </summary>
    private (int Count, double Error) BestCount(Span<int> nodes, double share)
    {
        double[] totals = new double[_measures];
        double[] sums = new double[_measures];
        foreach (int node in nodes)
        {
            for (int measure = 0; measure < _measures; measure++)
            {
                totals[measure] += graph.WeightsOf(node)[measure];
            }
        }

        (int Count, double Error) best = (1, double.MaxValue);
        for (int count = 1; count < nodes.Length; count++)
        {
            double error = 0;
            for (int measure = 0; measure < _measures; measure++)
            {
                sums[measure] += graph.WeightsOf(nodes[count - 1])[measure];
                error = Math.Max(error, Math.Abs(sums[measure] - (share * totals[measure])) / Math.Max(1, totals[measure]));
            }

            best = error < best.Error ? (count, error) : best;
        }

        return best;
    }
}
