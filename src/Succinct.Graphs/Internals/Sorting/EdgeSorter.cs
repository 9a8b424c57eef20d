using Succinct.Graphs.Internals.External;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>All that the input said of one pair of nodes, seen from one of them.</summary>
/// <param name="From">The key of this end.</param>
/// <param name="To">The key of the other end.</param>
/// <param name="Forward">How often the pair was listed in this order.</param>
/// <param name="Backward">How often in the other.</param>
/// <param name="Weight">The largest weight given, or their sum where they add up.</param>
/// <param name="WeightsDiffer">Whether another weight was given too.</param>
internal readonly record struct Pair(ulong From, ulong To, long Forward, long Backward, long Weight, bool WeightsDiffer);

internal interface IPairSink
{
    void Add(in Pair pair);
}

/// <summary>Sorts edges in external memory, and reports each pair of nodes once from either end, in ascending order.</summary>
internal static class EdgeSorter
{
    /// <param name="edges">The edges from where they stand on. They are disposed of.</param>
    /// <param name="origin">The id whose key is 0. Keys wrap round, so ids may be signed.</param>
    /// <param name="options">The memory and the folder.</param>
    /// <param name="sink">Takes the pairs.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void Sort<TSink>(
        EdgeSpool edges,
        ulong origin,
        GraphReadOptions options,
        ref TSink sink,
        CancellationToken cancellationToken
    )
        where TSink : struct, IPairSink
    {
        if (!edges.IsWeighted && (long)origin <= edges.Least && (ulong)edges.Greatest - origin <= NarrowArc.MaxKey)
        {
            Sort<NarrowArc, TSink>(edges, origin, options, ref sink, cancellationToken);
        }
        else
        {
            Sort<WideArc, TSink>(edges, origin, options, ref sink, cancellationToken);
        }
    }

    private static void Sort<TArc, TSink>(
        EdgeSpool edges,
        ulong origin,
        GraphReadOptions options,
        ref TSink sink,
        CancellationToken token
    )
        where TArc : unmanaged, IArc<TArc>
        where TSink : struct, IPairSink
    {
        using var queue = new ExternalQueue<TArc>(options.SortMemory, options.TempFolder);
        while (edges.TryRead(out ulong from, out ulong to, out long weight))
        {
            token.ThrowIfCancellationRequested();
            queue.Add(TArc.Create(from - origin, to - origin, weight, 0));
            queue.Add(TArc.Create(to - origin, from - origin, weight, 1));
        }

        edges.Dispose();
        TArc open = default;
        long count = 0,
            backward = 0,
            heaviest = 0;
        bool weightsDiffer = false;
        foreach (ReadOnlyMemory<TArc> chunk in queue.Drain())
        {
            token.ThrowIfCancellationRequested();
            foreach (TArc arc in chunk.Span)
            {
                if (count > 0 && ((arc.From ^ open.From) | (arc.To ^ open.To)) == 0)
                {
                    (count, backward) = (count + 1, backward + arc.Reversed);
                    weightsDiffer |= !edges.AddsWeights && arc.Weight != heaviest;
                    heaviest = edges.AddsWeights
                        ? Math.Min(heaviest + arc.Weight, GraphHeader.MaxTotal + 1)
                        : Math.Max(heaviest, arc.Weight);
                    continue;
                }

                if (count > 0)
                {
                    sink.Add(new Pair(open.From, open.To, count - backward, backward, heaviest, weightsDiffer));
                }

                (open, count, backward, heaviest, weightsDiffer) = (arc, 1, arc.Reversed, arc.Weight, false);
            }
        }

        if (count > 0)
        {
            sink.Add(new Pair(open.From, open.To, count - backward, backward, heaviest, weightsDiffer));
        }
    }
}
