using System.Runtime.CompilerServices;
using Succinct.IO.Internals.Sorting;
using Succinct.IO.Internals.Threading;

namespace Succinct.Graphs.Internals.Sorting;

/// <summary>Sorts edges in external memory, and reports each pair of nodes once from either end, in ascending order.</summary>
internal static class EdgeSorter
{
    /// <param name="edges">The edges from where they stand on. They are disposed of.</param>
    /// <param name="origin">The id whose key is 0. Keys wrap round, so ids may be signed.</param>
    /// <param name="options">The memory, the threads and the folder.</param>
    /// <param name="sinks">
    /// One for all pairs, or one for those from the lower keys and one for the rest, which work at once.
    /// </param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void Sort<TSink>(
        EdgeSpool edges,
        ulong origin,
        GraphReadOptions options,
        TSink[] sinks,
        CancellationToken cancellationToken
    )
        where TSink : struct, IPairSink
    {
        options.ReportMemoryReleased();
        bool isNarrow = !edges.IsWeighted && (long)origin <= edges.Least && (ulong)edges.Greatest - origin <= NarrowArc.MaxKey;
        ulong lastLow = sinks.Length == 1 ? ulong.MaxValue : edges.MiddleKey(origin);
        long memory = options.SortBytes / sinks.Length;
        using (edges)
        using (var lanes = new TwoLanes(usesThread: sinks.Length > 1, cancellationToken))
        {
            lanes.Run(lane =>
            {
                if (lane == sinks.Length)
                {
                    return;
                }

                var share = new Share(edges, origin, lastLow, IsHigh: lane, cancellationToken);
                sinks[lane] = isNarrow
                    ? Sort<NarrowArc, TSink>(share, memory, options.TempFolder, sinks[lane])
                    : Sort<WideArc, TSink>(share, memory, options.TempFolder, sinks[lane]);
            });
        }

        options.ReportMemoryReleased();
    }

    /// <summary>Where the edges ascend as they are listed, only their reverses are sorted, and the two are merged.</summary>
    private static TSink Sort<TArc, TSink>(Share share, long memory, string? folder, TSink sink)
        where TArc : unmanaged, IArc<TArc>
        where TSink : struct, IPairSink
    {
        using var queue = new ExternalQueue<TArc>(memory, folder);
        Enqueue(share, queue);
        var pairing = new Pairing<TArc, TSink>(sink, share.Edges.AddsWeights);
        var listed = new ListedArcs<TArc>(share);
        foreach (ReadOnlyMemory<TArc> chunk in queue.Drain())
        {
            share.CancellationToken.ThrowIfCancellationRequested();
            foreach (TArc arc in chunk.Span)
            {
                for (; listed.HasCurrent && listed.Current.Precedes(arc); listed.Advance())
                {
                    pairing.Add(listed.Current);
                }

                pairing.Add(arc);
            }
        }

        for (; listed.HasCurrent; listed.Advance())
        {
            pairing.Add(listed.Current);
        }

        return pairing.Finish();
    }

    private static void Enqueue<TArc>(Share share, ExternalQueue<TArc> queue)
        where TArc : unmanaged, IArc<TArc>
    {
        EdgeSpool edges = share.Edges.Fork();
        bool sortsListed = !edges.IsAscending;
        Span<TArc> arcs = default;
        for (ReadOnlySpan<ulong> ends = edges.ReadEnds(); !ends.IsEmpty; ends = edges.ReadEnds())
        {
            share.CancellationToken.ThrowIfCancellationRequested();
            arcs = arcs.Length < ends.Length ? new TArc[ends.Length] : arcs;

            // Which lane an arc belongs to is a coin toss, so each is written and only sometimes kept.
            int count = 0;
            for (int i = 0; i < ends.Length - 1; i += 2)
            {
                (ulong from, ulong to, long weight) = (ends[i] - share.Origin, ends[i + 1] - share.Origin, edges.NextWeight());
                arcs[count] = TArc.Create(to, from, weight, 1);
                count += share.Owns(to);
                if (sortsListed)
                {
                    arcs[count] = TArc.Create(from, to, weight, 0);
                    count += share.Owns(from);
                }
            }

            queue.Add(arcs[..count]);
        }
    }

    /// <summary>A lane's arcs in the direction and the order in which they are listed, if they ascend, and else none.</summary>
    private ref struct ListedArcs<TArc>
        where TArc : unmanaged, IArc<TArc>
    {
        private readonly Share _share;
        private readonly EdgeSpool _edges;
        private ReadOnlySpan<ulong> _ends;
        private bool _hasMore;

        public ListedArcs(Share share)
        {
            _share = share;
            _edges = share.Edges.Fork();
            if (_edges.IsAscending)
            {
                // The high lane passes over whole blocks of the other's arcs, unless each has a weight to pass over too.
                do
                {
                    _ends = _edges.ReadEnds();
                } while (
                    share.IsHigh == 1
                    && !_edges.IsWeighted
                    && _ends is [.., ulong from, _]
                    && share.Owns(from - share.Origin) == 0
                );

                do
                {
                    Advance();
                } while (!HasCurrent && share.IsHigh == 1 && _hasMore);
            }
        }

        public bool HasCurrent { get; private set; }

        public TArc Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance()
        {
            _ends = _ends.IsEmpty ? _edges.ReadEnds() : _ends;
            HasCurrent = _hasMore = !_ends.IsEmpty;
            if (_hasMore)
            {
                ulong from = _ends[0] - _share.Origin;
                Current = TArc.Create(from, _ends[1] - _share.Origin, _edges.NextWeight(), 0);
                HasCurrent = _share.Owns(from) != 0;
                _ends = _ends[2..];
            }
        }
    }

    /// <summary>The arcs of one lane: those from the keys up to the last low one, or those from the keys above it.</summary>
    private readonly record struct Share(
        EdgeSpool Edges,
        ulong Origin,
        ulong LastLow,
        int IsHigh,
        CancellationToken CancellationToken
    )
    {
        /// <summary>1 or 0.</summary>
        public int Owns(ulong key) => Unsafe.BitCast<bool, byte>(key <= LastLow) ^ IsHigh;
    }
}
