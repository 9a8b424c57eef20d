using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Summaries;

/// <summary>
/// The summaries that queries have worked out, of blocks of runs and of 64 blocks at each higher level. Thread-safe.
/// </summary>
/// <remarks>A block's runs never change, so threads that work one out at the same time store the same.</remarks>
/// <param name="firstRun">No run before this one is summarised.</param>
internal sealed class SummaryCache(long firstRun)
{
    /// <summary>Blocks of 512 runs keep a query's edges short, at under a bit a run for its summaries.</summary>
    public const int BlockShift = 9;
    public const int FanShift = 6;

    private ConcurrentDictionary<(Type Kind, int Shift, long Number), object>? _groups;
    private long _groupBytes;

    /// <summary>The dictionary's own share is an estimate.</summary>
    public long SizeInBytes => Footprint.ObjectHeader + 24 + Volatile.Read(ref _groupBytes);

    /// <summary>Once half of the summaries are of removed runs, it is better to work out the others anew.</summary>
    public bool IsWorthKeeping(long run, long endRun) => run - firstRun <= endRun - run;

    /// <summary>The 64 summaries of 2^<paramref name="shift"/> runs each, among which is that of a run.</summary>
    public Group<TSummary> GroupOf<TSummary>(int shift, long run)
        where TSummary : struct =>
        (Group<TSummary>)
            LazyInitializer
                .EnsureInitialized(ref _groups, () => new(concurrencyLevel: 1, capacity: 7))
                .GetOrAdd(
                    (typeof(TSummary), shift, run >> shift >> FanShift),
                    static (_, cache) =>
                    {
                        const int EntryBytes = 136;
                        Interlocked.Add(ref cache._groupBytes, EntryBytes + (Unsafe.SizeOf<TSummary>() << FanShift));
                        return new Group<TSummary>();
                    },
                    this
                );

    internal sealed class Group<TSummary>
        where TSummary : struct
    {
        private readonly TSummary[] _summaries = new TSummary[1 << FanShift];
        private long _known;

        public TSummary? this[int slot] => ((Volatile.Read(ref _known) >> slot) & 1) != 0 ? _summaries[slot] : null;

        public TSummary Keep(int slot, TSummary summary)
        {
            _summaries[slot] = summary;
            Interlocked.Or(ref _known, 1L << slot);
            return summary;
        }
    }
}
