using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>The connected pieces of a graph, or of its blocks.</summary>
internal sealed class Components
{
    private readonly List<int> _starts = [0];

    /// <summary>The nodes, piece by piece.</summary>
    private readonly int[] _nodes;

    public Components(BoundaryGraph graph, bool withinBlocks)
    {
        _nodes = new int[graph.Count];
        PieceOf = new int[graph.Count];
        Array.Fill(PieceOf, -1);
        for (int first = 0, end = 0; first < graph.Count; first++)
        {
            if (PieceOf[first] >= 0)
            {
                continue;
            }

            int next = end;
            _nodes[end++] = first;
            PieceOf[first] = Count;
            for (; next < end; next++)
            {
                foreach (Arc arc in graph.ArcsOf(_nodes[next]))
                {
                    if (PieceOf[arc.Target] < 0 && (!withinBlocks || graph.Blocks[arc.Target] == graph.Blocks[first]))
                    {
                        PieceOf[arc.Target] = Count;
                        _nodes[end++] = arc.Target;
                    }
                }
            }

            _starts.Add(end);
        }
    }

    public int Count => _starts.Count - 1;

    public int[] PieceOf { get; }

    public ArraySegment<int> this[int piece] => new(_nodes, _starts[piece], _starts[piece + 1] - _starts[piece]);
}
