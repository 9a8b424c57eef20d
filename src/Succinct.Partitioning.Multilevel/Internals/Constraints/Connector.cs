using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Makes every block one piece, whatever that does to the balance.</summary>
/// <remarks>
/// A block keeps its main piece. Any other joins a neighbour, or gets a path to the main one if it has a fixed node.
/// </remarks>
internal sealed class Connector(BoundaryGraph graph, ConstraintSet constraints, bool isFinest)
{
    private const int MostRounds = 12;

    private readonly int _k = constraints.Limits[0].Count;

    /// <summary>The nodes of paths that were laid, which later ones may not cross.</summary>
    private readonly bool[] _isPath = new bool[graph.Count];

    /// <summary>Returns a block that is still in pieces, or -1.</summary>
    /// <exception cref="ConstraintException">The graph's own components rule connected blocks out.</exception>
    public int Run()
    {
        for (int round = 0; ; round++)
        {
            var pieces = new Components(graph, withinBlocks: true);
            int[] mains = MainsOf(pieces);
            bool isChanged = round == 0 && ShareAmongComponents(pieces, mains);
            pieces = isChanged ? new Components(graph, withinBlocks: true) : pieces;
            int[] strays =
            [
                .. Enumerable.Range(0, pieces.Count).Where(piece => pieces.PieceOf[mains[BlockOf(pieces, piece)]] != piece),
            ];
            if (strays.Length == 0 || round == MostRounds)
            {
                return strays.Length == 0 ? -1 : BlockOf(pieces, strays[0]);
            }

            Absorb(pieces, strays);
        }
    }

    private int BlockOf(Components pieces, int piece) => graph.Blocks[pieces[piece][0]];

    private bool HasFixed(ArraySegment<int> nodes) => nodes.Any(node => graph.IsFixed[node]);

    private long WeightOf(ArraySegment<int> nodes, int measure) => nodes.Sum(node => graph.WeightsOf(node)[measure]);

    /// <summary>A node of each block's heaviest piece, or -1. A piece with a fixed node goes first.</summary>
    private int[] MainsOf(Components pieces)
    {
        int[] mains = [.. Enumerable.Repeat(-1, _k)];
        var bests = new (bool IsFixed, long Weight)[_k];
        for (int piece = 0; piece < pieces.Count; piece++)
        {
            int block = BlockOf(pieces, piece);
            (bool, long) rank = (HasFixed(pieces[piece]), WeightOf(pieces[piece], 0));
            if (mains[block] < 0 || rank.CompareTo(bests[block]) > 0)
            {
                (mains[block], bests[block]) = (pieces[piece][0], rank);
            }
        }

        return mains;
    }

    /// <summary>Gives each component of the graph blocks that can hold it, from components that can spare one.</summary>
    private bool ShareAmongComponents(Components pieces, int[] mains)
    {
        var components = new Components(graph, withinBlocks: false);
        if (components.Count > _k)
        {
            return isFinest
                ? throw new ConstraintException(
                    $"The graph has {components.Count} components, so {_k} blocks cannot each be one piece. "
                        + "Take its largest component, or leave out MultilevelOptions.Connected."
                )
                : false;
        }

        long[][] weights =
        [
            .. Enumerable
                .Range(0, components.Count)
                .Select(component =>
                    Enumerable
                        .Range(0, constraints.Measures.Count)
                        .Select(measure => WeightOf(components[component], measure))
                        .ToArray()
                ),
        ];
        List<int>[] owned = [.. weights.Select(_ => new List<int>())];
        foreach (int block in Enumerable.Range(0, _k).Where(block => mains[block] >= 0))
        {
            owned[components.PieceOf[mains[block]]].Add(block);
        }

        bool isChanged = false;
        for (int component = 0; component < components.Count && components.Count > 1; component++)
        {
            while (!Holds(component, owned[component]))
            {
                int block = Enumerable
                    .Range(0, _k)
                    .FirstOrDefault(
                        block =>
                            mains[block] < 0
                            || (
                                components.PieceOf[mains[block]] is int owner
                                && !HasFixed(pieces[pieces.PieceOf[mains[block]]])
                                && Holds(owner, owned[owner].Where(other => other != block))
                            ),
                        -1
                    );
                int node = components[component]
                    .FirstOrDefault(node => !graph.IsFixed[node] && mains[graph.Blocks[node]] != node, -1);
                if (block < 0 || node < 0)
                {
                    return isFinest && block < 0
                        ? throw new ConstraintException(
                            $"The graph has {components.Count} components, and a connected block lies within one. "
                                + $"{_k} blocks cannot hold them within their limits: "
                                + "allow more imbalance, or leave out MultilevelOptions.Connected."
                        )
                        : isChanged;
                }

                Array.ForEach(owned, blocks => blocks.Remove(block));
                owned[component].Add(block);
                graph.Blocks[node] = block;
                mains[block] = node;
                isChanged = true;
            }
        }

        return isChanged;

        bool Holds(int component, IEnumerable<int> blocks) =>
            blocks.Any()
            && weights[component]
                .Select((weight, measure) => weight <= blocks.Sum(block => (double)constraints.Limits[measure][block]))
                .All(fits => fits);
    }

    private void Absorb(Components pieces, int[] strays)
    {
        bool[] isSettled = new bool[pieces.Count];
        Array.Fill(isSettled, true);
        Array.ForEach(strays, stray => isSettled[stray] = false);
        int[] anchored = [.. strays.Where(stray => HasFixed(pieces[stray]))];

        // A stray among strays waits until one of those has settled.
        Queue<int> waiting = new(strays.Except(anchored));
        Dictionary<int, long> ties = [];
        while (waiting.TryDequeue(out int stray))
        {
            ties.Clear();
            int[] around = isSettled[stray]
                ? []
                :
                [
                    .. pieces[stray]
                        .SelectMany(node => graph.ArcsOf(node).ToArray())
                        .Where(Counts)
                        .Select(arc => pieces.PieceOf[arc.Target])
                        .Distinct(),
                ];
            if (ties.Count > 0)
            {
                int block = ties.MaxBy(tie => tie.Value).Key;
                isSettled[stray] = true;
                foreach (int node in pieces[stray])
                {
                    graph.Blocks[node] = block;
                }

                foreach (int other in around.Where(other => !HasFixed(pieces[other])))
                {
                    waiting.Enqueue(other);
                }
            }
        }

        foreach (int stray in anchored)
        {
            LayPath(pieces[stray], node => isSettled[pieces.PieceOf[node]]);
        }

        // Tallies an arc to a settled piece, and passes one to a piece that is not.
        bool Counts(Arc arc)
        {
            bool counts = isSettled[pieces.PieceOf[arc.Target]];
            if (counts)
            {
                ties[graph.Blocks[arc.Target]] = ties.GetValueOrDefault(graph.Blocks[arc.Target]) + arc.Weight;
            }

            return !counts;
        }
    }

    /// <summary>Takes the free nodes of a shortest path from a piece to a goal into the piece's block.</summary>
    private void LayPath(ArraySegment<int> piece, Func<int, bool> isGoal)
    {
        int block = graph.Blocks[piece.First(node => graph.IsFixed[node])];
        Dictionary<int, int> before = piece.Where(node => graph.Blocks[node] == block).ToDictionary(node => node, _ => -1);
        Queue<int> next = new(before.Keys);
        while (next.TryDequeue(out int node))
        {
            if (graph.Blocks[node] == block && isGoal(node))
            {
                for (; node >= 0; node = before[node])
                {
                    graph.Blocks[node] = block;
                    _isPath[node] = true;
                }

                return;
            }

            foreach (Arc arc in graph.ArcsOf(node))
            {
                if (
                    (graph.Blocks[arc.Target] == block || !(graph.IsFixed[arc.Target] || _isPath[arc.Target]))
                    && before.TryAdd(arc.Target, node)
                )
                {
                    next.Enqueue(arc.Target);
                }
            }
        }
    }
}
