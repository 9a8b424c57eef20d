using System.Text;
using Succinct.Graphs;

namespace Succinct.Tests.Support;

/// <summary>A small graph held plainly, as the model against which readers and partitioners are compared.</summary>
internal sealed class TestGraph(int nodeCount)
{
    public SortedList<long, long>[] Lists { get; } =
    [.. Enumerable.Range(0, nodeCount).Select(_ => new SortedList<long, long>())];

    public long[] Weights { get; } = [.. Enumerable.Repeat(1L, nodeCount)];

    public bool HasNodeWeights { get; init; }

    public bool HasEdgeWeights { get; init; }

    public int NodeCount => Lists.Length;

    public IEnumerable<(int From, int To, long Weight)> Edges =>
        Lists.SelectMany((list, node) => list.Where(arc => arc.Key < node).Select(arc => (node, (int)arc.Key, arc.Value)));

    public GraphHeader Header =>
        new(NodeCount, Edges.Count())
        {
            HasNodeWeights = HasNodeWeights,
            HasEdgeWeights = HasEdgeWeights,
            TotalNodeWeight = Weights.Sum(),
            TotalEdgeWeight = Edges.Sum(edge => edge.Weight),
        };

    /// <summary>A graph with near edges, far edges and hubs in some mixture.</summary>
    public static TestGraph Random(Random random, int nodeCount, bool nodeWeights = false, bool edgeWeights = false)
    {
        var graph = new TestGraph(nodeCount) { HasNodeWeights = nodeWeights, HasEdgeWeights = edgeWeights };
        double nearShare = random.Pick(0, 0.5, 0.95);
        for (int edges = nodeCount * random.Pick(1, 2, 6); edges > 0; edges--)
        {
            int from = random.Next(nodeCount);
            int to =
                random.NextDouble() < nearShare
                    ? Math.Max(0, from - random.Next(20))
                    : random.Next(random.Next(9) == 0 ? 1 : nodeCount);
            graph.Join(from, to, edgeWeights ? random.Next(1, 9) : 1);
        }

        for (int node = 0; node < nodeCount && nodeWeights; node++)
        {
            graph.Weights[node] = random.Next(5);
        }

        return graph;
    }

    /// <summary>A grid, row by row. With holes, the left half lacks some of its vertical edges.</summary>
    public static TestGraph Grid(int rows, int columns, Random? holes = null)
    {
        var graph = new TestGraph(rows * columns);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            graph.Join(node, node % columns > 0 ? node - 1 : node);
            graph.Join(node, node < columns || (node % columns < columns / 2 && holes?.Next(3) == 0) ? node : node - columns);
        }

        return graph;
    }

    public static TestGraph Read(NodeStream nodes)
    {
        var graph = new TestGraph((int)nodes.Header.NodeCount)
        {
            HasNodeWeights = nodes.Header.HasNodeWeights,
            HasEdgeWeights = nodes.Header.HasEdgeWeights,
        };
        for (var batch = new NodeBatch(); nodes.Read(batch);)
        {
            for (int index = 0; index < batch.Count; index++)
            {
                graph.Weights[batch.FirstNode + index] = batch.GetWeight(index);
                for (int i = 0; i < batch.GetNeighbors(index).Length; i++)
                {
                    graph
                        .Lists[batch.FirstNode + index]
                        .Add(batch.GetNeighbors(index)[i], graph.HasEdgeWeights ? batch.GetEdgeWeights(index)[i] : 1);
                }
            }
        }

        return graph;
    }

    public static TestGraph Read(Stream stream, GraphReadOptions? options = null)
    {
        using NodeStream nodes = GraphReader.Open(stream, options);
        return Read(nodes);
    }

    public static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));

    public void Join(int from, int to, long weight = 1)
    {
        if (from != to)
        {
            Lists[from][to] = Lists[to][from] = weight;
        }
    }

    public long CutOf(IReadOnlyList<int> blocks) =>
        Edges.Where(edge => blocks[edge.From] != blocks[edge.To]).Sum(edge => edge.Weight);

    public int PieceCount(int[] blocks)
    {
        HashSet<long> seen = [];
        int count = 0;
        foreach (int first in Enumerable.Range(0, NodeCount).Where(node => seen.Add(node)))
        {
            count++;
            for (Stack<long> open = new([first]); open.TryPop(out long node);)
            {
                Lists[node].Keys.Where(other => blocks[other] == blocks[first] && seen.Add(other)).ToList().ForEach(open.Push);
            }
        }

        return count;
    }

    public string ToMetis()
    {
        string format = HasNodeWeights || HasEdgeWeights ? $" {(HasNodeWeights ? 1 : 0)}{(HasEdgeWeights ? 1 : 0)}" : "";
        return $"{NodeCount} {Edges.Count()}{format}\n"
            + string.Concat(
                Lists.Select(
                    (list, node) =>
                        string.Join(
                            ' ',
                            list.Select(arc => HasEdgeWeights ? $"{arc.Key + 1} {arc.Value}" : $"{arc.Key + 1}")
                                .Prepend(HasNodeWeights ? $"{Weights[node]}" : null)
                                .OfType<string>()
                        ) + "\n"
                )
            );
    }

    /// <summary>The graph as a caller's own node stream.</summary>
    public NodeStream ToNodes() => new Nodes(this);

    private sealed class Nodes(TestGraph graph) : NodeStream
    {
        public override GraphHeader Header { get; } = graph.Header;

        public override bool CanRestart => true;

        protected override void Fill(NodeBatch batch)
        {
            for (long node = batch.FirstNode; node < graph.NodeCount && !batch.IsFull; node++)
            {
                batch.Add(
                    [.. graph.Lists[node].Keys],
                    graph.Weights[node],
                    graph.HasEdgeWeights ? [.. graph.Lists[node].Values] : []
                );
            }
        }
    }
}
