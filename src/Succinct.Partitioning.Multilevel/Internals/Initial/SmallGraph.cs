using System.Runtime.CompilerServices;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;

namespace Succinct.Partitioning.Multilevel.Internals.Initial;

/// <summary>A symmetric graph that is held whole.</summary>
internal readonly record struct SmallGraph(ArenaArray<SmallGraph.Node> Nodes, ArenaArray<Arc> Arcs)
{
    public const int BytesPerNode = 16;
    public const int BytesPerArc = 8;

    public int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Nodes.Length;
    }

    public long TotalWeight()
    {
        long total = 0;
        foreach (Node node in Nodes.Span)
        {
            total += node.Weight;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Arc> ArcsOf(int node) => Arcs.Between(Nodes[node].Start, Nodes[node].End);

    internal record struct Node(int Start, int End, long Weight);
}
