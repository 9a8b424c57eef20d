using Succinct.Graphs.Internals.Input;
using Succinct.Graphs.Internals.Sorting;

namespace Succinct.Graphs.Internals.EdgeLists;

/// <summary>What the formats share that state n and count their nodes from 1.</summary>
internal static class NumberedNodes
{
    /// <summary>A node, counted from 0.</summary>
    public static ulong Parse(ReadOnlySpan<byte> field, RowReader rows, long? nodeCount, string ifMissing)
    {
        long most = Math.Min(nodeCount ?? long.MaxValue, GraphHeader.MaxTotal);
        return Fields.TryParseWhole(field, out long index) && index >= 1 && index <= most
            ? (ulong)index - 1
            : throw rows.Fault(
                field.IsEmpty ? ifMissing : $"the index {TextBuffer.Quote(field)} is not a whole number from 1 to {most}"
            );
    }

    /// <summary>
    /// Nothing in a file backs its isolated nodes, so without a bound a few bytes could ask for terabytes of output.
    /// </summary>
    public static void RequirePlausible(long nodeCount, long edgeCount, long line)
    {
        if ((nodeCount - (1 << 24)) / 256 > edgeCount)
        {
            throw new GraphFormatException(
                line,
                $"{nodeCount} nodes for {edgeCount} edges is above the limit of 2^24 nodes and 256 more an edge"
            );
        }
    }

    public static SortedGraph Sort(EdgeSpool edges, long nodeCount, long line, GraphReadOptions options, CancellationToken token)
    {
        RequirePlausible(nodeCount, edges.Count, line);
        edges.Rewind();
        return SortedGraph.OfNodes(edges, nodeCount, options, token);
    }
}
