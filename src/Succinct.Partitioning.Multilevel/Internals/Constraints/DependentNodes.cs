using Succinct.Partitioning.Multilevel.Internals.Levels;

namespace Succinct.Partitioning.Multilevel.Internals.Constraints;

/// <summary>Finds what has to go with a node, so that the block that it leaves stays in one piece.</summary>
/// <remarks>
/// A search starts at each of the node's neighbours in the block, and searches that meet become one. When only one can go on,
/// the others have seen all that would be cut off.
/// </remarks>
internal sealed class DependentNodes(BoundaryGraph graph, WorkBudget work)
{
    /// <summary>A node with more arcs, such as a block's inside, is searched from only when nothing else is left.</summary>
    private const int HubDegree = 128;

    private const int MostArcs = 20_000;

    /// <summary>For each node that was reached, 1 more than the search that reached it.</summary>
    private readonly int[] _searchOf = new int[graph.Count];
    private readonly List<int> _reached = [];
    private readonly Queue<int> _next = new();
    private readonly Queue<int> _hubs = new();

    /// <summary>For each search, the one that it became part of, and the nodes that it has yet to go on from.</summary>
    private readonly List<int> _leaders = [];
    private readonly List<int> _open = [];

    /// <summary>Adds the nodes that would be cut off, or returns false if that would take too long to tell.</summary>
    public bool TryAddDependents(int node, List<int> members)
    {
        int block = graph.Blocks[node];
        foreach (Arc arc in graph.ArcsOf(node))
        {
            if (graph.Blocks[arc.Target] == block && _searchOf[arc.Target] == 0)
            {
                _leaders.Add(_leaders.Count);
                _open.Add(0);
                Reach(arc.Target, _leaders.Count - 1);
            }
        }

        int going = _leaders.Count;
        for (int arcs = 0; going > 1 && arcs < MostArcs;)
        {
            int current = _next.Count > 0 ? _next.Dequeue() : _hubs.Dequeue();
            int search = LeaderOf(current);
            arcs += graph.ArcsOf(current).Length;
            work.Spend(2 + graph.ArcsOf(current).Length);
            foreach (Arc arc in graph.ArcsOf(current))
            {
                if (arc.Target == node || graph.Blocks[arc.Target] != block)
                {
                    continue;
                }

                if (_searchOf[arc.Target] == 0)
                {
                    Reach(arc.Target, search);
                }
                else if (LeaderOf(arc.Target) is int other && other != search)
                {
                    going -= _open[other] > 0 ? 1 : 0;
                    _leaders[other] = search;
                    _open[search] += _open[other];
                }
            }

            going -= --_open[search] == 0 ? 1 : 0;
        }

        // If the last searches ended together, the first neighbour's piece stays.
        int staying = going == 0 && _reached.Count > 0 ? LeaderOf(_reached[0]) : -1;
        members.AddRange(_reached.Where(other => _open[LeaderOf(other)] == 0 && LeaderOf(other) != staying));
        _reached.ForEach(other => _searchOf[other] = 0);
        _reached.Clear();
        _next.Clear();
        _hubs.Clear();
        _leaders.Clear();
        _open.Clear();
        return going <= 1;
    }

    private void Reach(int node, int search)
    {
        _searchOf[node] = search + 1;
        _open[search]++;
        _reached.Add(node);
        (graph.ArcsOf(node).Length > HubDegree ? _hubs : _next).Enqueue(node);
    }

    private int LeaderOf(int node)
    {
        int search = _searchOf[node] - 1;
        while (_leaders[search] != search)
        {
            search = _leaders[search] = _leaders[_leaders[search]];
        }

        return search;
    }
}
