using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Summaries;

namespace Succinct.RunLength.Internals.Sources;

/// <summary>The runs of a vector, or of one of its fields, at one moment.</summary>
/// <remarks>
/// Why no lock or fence is needed, on ARM64 either. The owner makes the snapshot, so all that it holds was written before,
/// in the owner's program order. Storing its reference where another thread finds it is a release in .NET, and that thread
/// reaches everything through the reference, by dependent loads, which every processor keeps in order. From then on the
/// owner keeps one rule: it never stores to a field, an array element or a word that a snapshot reads, not even the value that
/// is there. So a snapshot copies what is still changing, and a shared table is appended to or replaced, never rewritten.
/// </remarks>
internal sealed class SnapshotSource<T>(
    LearnedBitVector starts,
    HeadSnapshot<T> values,
    (long Start, long End) range,
    IEqualityComparer<T>? comparer,
    SummaryCache summaries
) : RunSource<T>
{
    private readonly Runs _runs = new(starts.Snapshot(), values, range.End);

    public override bool HasWholeRuns => true;

    public override LearnedBitVectorOptions Options { get; } = starts.Options;

    public override IEqualityComparer<T>? Comparer => comparer;

    public override T ValueAt(long position) => _runs.HeadAt(_runs.RunAt(position));

    public override void CopyTo(long position, Span<T> destination) => RunExpansion.CopyTo(_runs, position, destination);

    public override int ReadPieces(long position, long end, Span<T> heads, Span<long> ends) =>
        NumberedRuns<T, Runs>.ReadPieces(_runs, position, end, heads, ends);

    public override (long Start, long End) BoundsAt(long position) =>
        NumberedRuns<T, Runs>.BoundsAt(_runs, position, range.Start);

    public override long CountRuns(long start, long end) => _runs.RunAt(end - 1) - _runs.RunAt(start) + 1;

    public override long PartitionPoint<TState>(long start, long end, TState state, Func<T, TState, bool> passes) =>
        NumberedRuns<T, Runs>.PartitionPoint(_runs, start, end, state, passes);

    public override TSummary Summarize<TSummary>(long start, long end) =>
        new Summarizer<T, Runs, TSummary>(_runs, start, end, summaries).Summarize();

    /// <remarks>A part is a page of heads.</remarks>
    public override (long Start, long End) Around(long position, Granule granule)
    {
        if (granule == Granule.Group)
        {
            return range;
        }

        long first = _runs.RunAt(position) & -RunBatch.MaxRuns;
        long last = first + RunBatch.MaxRuns - 1;
        return (
            first <= _runs.RunAt(range.Start) ? range.Start : NumberedRuns<T, Runs>.EndOf(_runs, first - 1),
            last >= _runs.RunAt(range.End - 1) ? range.End : NumberedRuns<T, Runs>.EndOf(_runs, last)
        );
    }

    public override RunBatch Lend(long start, long end, RunBatch room, out IDisposable? loan)
    {
        if (FieldCodec<T>.Kind == FieldKind.Bytes)
        {
            return base.Lend(start, end, room, out loan);
        }

        loan = null;
        int count = (int)CountRuns(start, end);
        if (FieldCodec<T>.Kind == FieldKind.String || !TryReadShortRuns(start, end, count, room))
        {
            Read(start, end, count, room);
        }

        return room;
    }

    /// <remarks>Strings keep their codes, so that a query looks at each different one once.</remarks>
    public override void Read(long position, long end, int most, RunBatch batch)
    {
        if (FieldCodec<T>.Kind != FieldKind.String)
        {
            base.Read(position, end, most, batch);
            return;
        }

        long run = _runs.RunAt(position);
        batch.Reset(position, end, (int)Math.Min(most, _runs.RunAt(end - 1) - run + 1), limbCount: 1);
        for (int count = 0; count < batch.Count;)
        {
            count += _runs.CopyEnds(run + count, batch.Ends[count..]);
        }

        batch.End = batch.Ends[^1] = Math.Min(end, batch.Ends[^1]);
        values.CopyCodes(run, batch.Low);
        var extent = Extent.Of(batch.Low);
        Sequences.Add(batch.Low, -extent.Least);
        batch.TakeTexts((long)extent.Size + 1, (values, extent.Least), static (own, texts, code) =>
            own.values.TryAddTo(texts, own.Least + code)
        );
    }

    /// <summary>Where run starts are kept as a bitmap, a scan takes those bits as they are.</summary>
    private bool TryReadShortRuns(long start, long end, int count, RunBatch batch)
    {
        if (!StartBitmap.Suits(count, end - start) || end - start > ushort.MaxValue)
        {
            return false;
        }

        long run = _runs.RunAt(start);
        int length = (int)(end - start);
        batch.Reset(start, end, count, FieldCodec<T>.LimbCount);
        if (!batch.IsDense)
        {
            Span<ulong> words = batch.UseBitmap().Reserve(length);
            words[^1] = 0;
            if (!_runs.TryCopyStarts(run, start, length, words))
            {
                return false;
            }

            words[0] |= 1;
            words[^1] = (words[^1] & Bits.Mask(length % 64)) | (1UL << length);
            batch.Bitmap!.Count();
        }

        if (FieldCodec<T>.TryViewHeads(batch, out Span<T> limbs))
        {
            values.CopyTo(run, limbs);
            return true;
        }

        using var heads = new PooledArray<T>();
        values.CopyTo(run, heads.Take(count));
        FieldCodec<T>.Split(heads.Take(count), batch);
        return true;
    }

    private readonly struct Runs(BitsSnapshot starts, HeadSnapshot<T> values, long end) : IRuns<T>
    {
        public long RunAt(long position) => starts.CountThrough(position) - 1;

        public int CopyEnds(long run, Span<long> ends)
        {
            int count = starts.CopyOnes(run + 1, ends);
            if (count == 0)
            {
                ends[count++] = end;
            }

            return count;
        }

        public void CopyHeads(long run, Span<T> heads) => values.CopyTo(run, heads);

        public T HeadAt(long run) => values[run];

        public bool TryCopyStarts(long run, long position, int length, Span<ulong> words) =>
            starts.TryCopyBitmap(run, position, length, words);
    }
}
