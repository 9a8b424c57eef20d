using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Stores;

/// <summary>
/// The paper's run-length vector: a bit vector of run starts, and the heads. It holds whole elements, or one field.
/// </summary>
/// <param name="options">Those of the run starts.</param>
/// <param name="comparer">What counts as equal, or null if nothing may be lost.</param>
/// <param name="packedWidth">Up to this width, heads stay packed for the sake of fast reads.</param>
internal sealed partial class PlainStore<T>(
    LearnedBitVectorOptions options,
    IEqualityComparer<T>? comparer = null,
    int packedWidth = 0
) : RunStore<T>
{
    /// <summary>Ends with the last run's one: that run's length is known from the end alone.</summary>
    private readonly LearnedBitVector _starts = new(options, avoidsRuns: true);
    private HeadList<T> _heads = new(packedWidth);
    private T _last = default!;
    private SummaryCache? _summaries;

    public override bool HasWholeRuns => true;

    public override LearnedBitVectorOptions Options => _starts.Options;

    public override IEqualityComparer<T>? Comparer => comparer;

    public override long RunCount => _starts.OneCount - FirstRun;

    public override long SizeInBytes =>
        Footprint.ObjectHeader
        + 40
        + (_summaries?.SizeInBytes ?? 0)
        + Unsafe.SizeOf<HeadList<T>>()
        + ((Unsafe.SizeOf<T>() + 7) & ~7)
        + _starts.SizeInBytes
        + _heads.HeapBytes;

    private long FirstRun => Start == 0 ? 0 : RunNumberAt(Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override T ValueAt(long position) => _heads[RunNumberAt(position)];

    public override void CopyTo(long position, Span<T> destination) => RunExpansion.CopyTo(new Runs(this), position, destination);

    public override int ReadPieces(long position, long end, Span<T> heads, Span<long> ends) =>
        NumberedRuns<T, Runs>.ReadPieces(new(this), position, end, heads, ends);

    public override (long Start, long End) BoundsAt(long position)
    {
        Span<long> bounds = [0, End];
        _starts.CopyOnes(RunNumberAt(position), bounds);
        return (bounds[0], bounds[1]);
    }

    public override long PartitionPoint<TState>(long start, long end, TState state, Func<T, TState, bool> passes) =>
        NumberedRuns<T, Runs>.PartitionPoint(new(this), start, end, state, passes);

    [SkipLocalsInit]
    public override void Gather(ReadOnlySpan<long> indices, Span<T> destination)
    {
        // Two short loops keep more cache misses in flight than one long one.
        Span<long> counts = stackalloc long[256];
        HeadList<T> heads = _heads;
        for (; !indices.IsEmpty; indices = indices[counts.Length..], destination = destination[counts.Length..])
        {
            counts = counts[..Math.Min(counts.Length, indices.Length)];
            _starts.CountThrough(indices[..counts.Length], Start, counts);
            for (int i = 0; i < counts.Length; i++)
            {
                destination[i] = heads[counts[i] - 1];
            }
        }
    }

    public override Run<T> Seek(long position, bool isBackwards, ref NearbyRuns nearby)
    {
        const int Size = LearnedBitVector.Window.Size;
        if (nearby.Count == 0 || position < nearby.Bounds[0] || position >= nearby.Bounds[nearby.Count - 1])
        {
            // Most of the runs are on the side that the reads are moving to.
            long run = RunNumberAt(position);
            nearby.Slot = (int)Math.Min(run - FirstRun, isBackwards ? Size - 6 : 4);
            nearby.FirstRun = run - nearby.Slot;
            nearby.Count = _starts.CopyOnes(nearby.FirstRun, nearby.Bounds);
            if (nearby.Count < Size)
            {
                nearby.Bounds[nearby.Count++] = End;
            }
        }

        while (position < nearby.Bounds[nearby.Slot])
        {
            nearby.Slot--;
        }

        while (position >= nearby.Bounds[nearby.Slot + 1])
        {
            nearby.Slot++;
        }

        long start = Math.Max(Start, nearby.Bounds[nearby.Slot]);
        return new Run<T>(start, nearby.Bounds[nearby.Slot + 1] - start, _heads[nearby.FirstRun + nearby.Slot]);
    }

    public override RunSource<T> Snapshot() =>
        new SnapshotSource<T>(_starts, _heads.Snapshot(), (Start, End), comparer, _summaries ??= new SummaryCache(FirstRun));

    public override void RemoveBefore(long position)
    {
        Start = position;
        long run = FirstRun;
        _starts.ForgetBefore(run);
        _heads.RemoveBefore(run);
        _summaries = _summaries?.IsWorthKeeping(run, _starts.OneCount) == true ? _summaries : null;
    }

    public override void RemoveFrom(long position)
    {
        End = position;
        long last = RunNumberAt(End - 1);
        _summaries = last + 1 < _starts.OneCount ? null : _summaries;
        _starts.KeepOnes(last + 1);
        _heads.Truncate(last + 1);
        _last = _heads[last];
    }

    public override void Clear()
    {
        _starts.Clear();
        (_heads, _last, _summaries, Start, End) = (new HeadList<T>(packedWidth: 0), default!, null, 0, 0);
    }

    public override void TrimExcess()
    {
        _summaries = null;
        _starts.TrimExcess();
        _heads.TrimExcess();
    }

    public override EncodingUsage GetUsage(SegmentEncoding encoding) => _starts.GetUsage(encoding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RunNumberAt(long position) => _starts.CountThrough(position) - 1;

    private readonly struct Runs(PlainStore<T> store) : IRuns<T>
    {
        public long RunAt(long position) => store.RunNumberAt(position);

        public int CopyEnds(long run, Span<long> ends)
        {
            int count = store._starts.CopyOnes(run + 1, ends);
            if (count < ends.Length)
            {
                ends[count++] = store.End;
            }

            return count;
        }

        public void CopyHeads(long run, Span<T> heads) => store._heads.CopyTo(run, heads);

        public T HeadAt(long run) => store._heads[run];

        public bool TryCopyStarts(long run, long position, int length, Span<ulong> words) =>
            store._starts.TryCopyBitmap(run, position, length, words);
    }
}
