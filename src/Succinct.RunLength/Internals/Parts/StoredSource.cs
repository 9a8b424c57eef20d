using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>One field on a disk, read a chunk at a time, and after it the newest elements of a log.</summary>
/// <param name="parts">The files.</param>
/// <param name="number">The field's number.</param>
/// <param name="tail">The newest elements. Their positions count from the end of the files.</param>
internal sealed class StoredSource<T>(StoredParts parts, int number, RunSource<T>? tail) : RunSource<T>
{
    public override bool HasWholeRuns => parts.EndRun >= 0;

    public override LearnedBitVectorOptions Options => parts.Options;

    public override T ValueAt(long position)
    {
        if (position >= parts.End)
        {
            return tail!.ValueAt(position - parts.End);
        }

        int file = parts.FileAt(position);
        PartCache.Chunk? cached = parts.Cache.Find(parts.Bindings[file][number], position);
        if (
            cached is null
            && StatisticsAt(position, Granule.Part) is { Statistics.HasBounds: true } part
            && part.Start == position
        )
        {
            return FieldCodec<T>.FromScalar(part.Statistics.First);
        }

        using PartCache.Chunk chunk = cached ?? Decode(position);
        return new Runs(chunk.Batch).HeadAt(chunk.Batch.RunAt(position));
    }

    public override void CopyTo(long position, Span<T> destination)
    {
        for (int count; !destination.IsEmpty && position < parts.End; destination = destination[count..], position += count)
        {
            using PartCache.Chunk chunk = Pin(position);
            count = (int)Math.Min(destination.Length, chunk.Batch.End - position);
            RunExpansion.CopyTo(new Runs(chunk.Batch), position, destination[..count]);
        }

        if (!destination.IsEmpty)
        {
            tail!.CopyTo(position - parts.End, destination);
        }
    }

    public override int ReadPieces(long position, long end, Span<T> heads, Span<long> ends)
    {
        if (position >= parts.End)
        {
            int count = tail!.ReadPieces(position - parts.End, end - parts.End, heads, ends);
            Numbers.Sequences.Add(ends[..count], parts.End);
            return count;
        }

        using PartCache.Chunk chunk = Pin(position);
        return NumberedRuns<T, Runs>.ReadPieces(new(chunk.Batch), position, Math.Min(end, chunk.Batch.End), heads, ends);
    }

    public override void Read(long position, long end, int most, RunBatch batch)
    {
        if (position >= parts.End)
        {
            tail!.Read(position - parts.End, end - parts.End, most, batch);
            batch.MoveTo(position);
            return;
        }

        using PartCache.Chunk chunk = Pin(position);
        chunk.Batch.CopyTo(position, end, most, FieldCodec<T>.Kind == FieldKind.String, batch);
    }

    public override (long Start, long End) BoundsAt(long position)
    {
        if (position >= parts.End)
        {
            (long start, long end) = tail!.BoundsAt(position - parts.End);
            return (parts.End + start, parts.End + end);
        }

        using PartCache.Chunk chunk = Pin(position);
        int run = chunk.Batch.RunAt(position);
        return (chunk.Batch.EndOf(run - 1), chunk.Batch.EndOf(run));
    }

    public override long CountRuns(long start, long end) =>
        HasWholeRuns ? RunsThrough(end - 1) - (start == 0 ? 1 : RunsThrough(start)) + 1 : base.CountRuns(start, end);

    public override (long Start, long End) Around(long position, Granule granule)
    {
        if (position < parts.End)
        {
            return OnDisk((position, granule), position, static (own, at) => own.FindRange(at.position, at.granule));
        }

        (long start, long end) = tail!.Around(position - parts.End, granule);
        return (parts.End + start, parts.End + Math.Min(end, long.MaxValue - parts.End));
    }

    public override Stretch StatisticsAt(long position, Granule granule) =>
        position < parts.End
            ? OnDisk((position, granule), position, static (own, at) => own.ReadStatistics(at.position, at.granule))
            : default;

    public override RunBatch Lend(long start, long end, RunBatch room, out IDisposable? loan)
    {
        if (start >= parts.End)
        {
            RunBatch newest = tail!.Lend(start - parts.End, end - parts.End, room, out loan);
            newest.MoveTo(start);
            return newest;
        }

        if (FieldCodec<T>.Kind != FieldKind.Bytes)
        {
            PartCache.Chunk chunk = Pin(start);
            if (chunk.Batch.End >= end)
            {
                loan = chunk;
                return chunk.Batch;
            }

            // The part has been cut since the range was chosen.
            chunk.Dispose();
        }

        return base.Lend(start, end, room, out loan);
    }

    /// <remarks>Otherwise the part is decoded, and waits in the cache.</remarks>
    public override bool TryPreview(long position, TextPreview preview)
    {
        if (position >= parts.End || parts.Bindings[parts.FileAt(position)][number] is not { HasStatistics: true } binding)
        {
            return false;
        }

        using PartCache.Chunk chunk = parts.Cache.Find(binding, position) ?? Decode(position, preview);
        return !chunk.IsFilled;
    }

    public override bool MayHave(long start, long end, ulong[] hashes) =>
        start >= parts.End || OnDisk((start, end, hashes), start, static (own, at) => own.AskFilter(at.start, at.end, at.hashes));

    public override void RequireOnDisk(long position)
    {
        if (position < parts.End)
        {
            OnDisk(position, position, static (own, at) => own.FileAt(at).File.ReadLength());
        }
    }

    /// <remarks>The first element of a part is in its directory.</remarks>
    public override long CheapPosition(long start, long end)
    {
        long middle = Math.Min(start + ((end - start) >> 1), parts.End - 1);
        if (middle < start)
        {
            return -1;
        }

        Part part = OnDisk(middle, middle, static (own, position) => own.FileAt(position).Find(position));
        return part.Start.Position >= start ? part.Start.Position
            : part.End.Position < end ? part.End.Position
            : -1;
    }

    /// <remarks>Once the search is within one part, it goes on in that chunk alone.</remarks>
    public override long PartitionPoint<TState>(long start, long end, TState state, Func<T, TState, bool> passes)
    {
        while (start < end && CheapPosition(start, end) is >= 0 and long middle)
        {
            (start, end) = passes(ValueAt(middle), state) ? (middle + 1, end) : (start, middle);
        }

        if (start == end || start >= parts.End)
        {
            return start == end ? start : parts.End + tail!.PartitionPoint(start - parts.End, end - parts.End, state, passes);
        }

        using PartCache.Chunk chunk = Pin(start);
        return NumberedRuns<T, Runs>.PartitionPoint(new(chunk.Batch), start, end, state, passes);
    }

    public override TSummary Summarize<TSummary>(long start, long end)
    {
        TSummary summary = default;
        using var scan = new Scan(start, Math.Min(end, parts.End));
        ScanField field = scan.Use(this);
        scan.Shortcut = () => field.TryGetStatistics(out Statistics known) && summary.TryAdd(known, scan.Length);
        while (scan.MoveNext())
        {
            if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() || (scan.Start, scan.End) != Around(scan.Start, Granule.Part))
            {
                summary = Walk(scan.Start, scan.End, summary);
            }
            else
            {
                summary.Add(Remembered<TSummary>(scan.Start, scan.End));
            }
        }

        if (end > parts.End)
        {
            summary.Add(tail!.Summarize<TSummary>(Math.Max(0, start - parts.End), end - parts.End));
        }

        return summary;
    }

    private TSummary Remembered<TSummary>(long start, long end)
        where TSummary : struct, Summaries.IJoinable<T, TSummary>
    {
        int file = parts.FileAt(start);
        return parts.Bindings[file][number].IsMissing
            ? Walk(start, end, default(TSummary))
            : (TSummary)
                parts
                    .Files[file]
                    .File.Summaries.GetOrAdd((typeof(TSummary), parts.Bindings[file][number], start), _ =>
                        Walk(start, end, default(TSummary))
                    );
    }

    /// <summary>The runs up to and including the one that holds a position.</summary>
    private long RunsThrough(long position)
    {
        if (position >= parts.End - 1)
        {
            return parts.EndRun + (position < parts.End ? 0 : tail!.CountRuns(0, position - parts.End + 1));
        }

        using PartCache.Chunk chunk = Pin(position);
        return chunk.Batch.FirstRun + chunk.Batch.RunAt(position) + 1;
    }

    private PartCache.Chunk Pin(long position)
    {
        int file = parts.FileAt(position);
        return parts.Cache.Find(parts.Bindings[file][number], position) ?? Decode(position);
    }

    /// <summary>Reads at a position, and does so again if its file has been split meanwhile.</summary>
    private TResult OnDisk<TState, TResult>(TState state, long position, Func<StoredSource<T>, TState, TResult> read)
    {
        try
        {
            return read(this, state);
        }
        catch (InvalidDataException) when (parts.Relocate is not null)
        {
            if (parts.Relocate(parts, position) is not StoredParts moved)
            {
                throw;
            }

            return new StoredSource<T>(moved, number, tail).OnDisk(state, position, read);
        }
    }

    private FilledFile FileAt(long position) => parts.Files[parts.FileAt(position)];

    private (long Start, long End) FindRange(long position, Granule granule)
    {
        (Part first, Part last) = FileAt(position).PartsAround(position, granule);
        return (first.Start.Position, last.End.Position);
    }

    private Stretch ReadStatistics(long position, Granule granule)
    {
        int file = parts.FileAt(position);
        FilledFile filled = parts.Files[file];
        FieldBinding binding = parts.Bindings[file][number];
        (Part first, Part last) = filled.PartsAround(position, granule);
        long length = last.End.Position - first.Start.Position;
        Statistics statistics = default;
        if (binding.IsMissing)
        {
            statistics = Statistics.Of(binding.Default, length, binding.Wanted.Kind);
        }
        else if (binding.HasStatistics && first.Number == last.Number)
        {
            statistics = binding.Convert(filled.File.StatisticsOf(last, binding.Number));
        }
        else if (binding.HasStatistics)
        {
            statistics = binding.Convert(filled.File.StatisticsOf(last, binding.Number, length));
        }

        return new Stretch(first.Start.Position, last.End.Position, statistics);
    }

    private bool AskFilter(long start, long end, ulong[] hashes)
    {
        int file = parts.FileAt(start);
        FilledFile filled = parts.Files[file];
        FieldBinding binding = parts.Bindings[file][number];
        if (!binding.HasStatistics || !filled.File.Schema.Fields[binding.Number].IsIndexed)
        {
            return true;
        }

        // The part may have been cut since the range was chosen.
        Part part = filled.Find(start);
        return part.End.Position < end || filled.File.MayHave(part, binding.Number, hashes);
    }

    private PartCache.Chunk Decode(long position, TextPreview? preview = null) =>
        OnDisk((position, preview), position, static (own, at) => own.ReadChunk(at.position, at.preview));

    private PartCache.Chunk ReadChunk(long position, TextPreview? preview)
    {
        int file = parts.FileAt(position);
        (FilledFile filled, FieldBinding binding) = (parts.Files[file], parts.Bindings[file][number]);
        PartCache.Chunk chunk = parts.Cache.Reserve(binding);
        try
        {
            if (!binding.TryFillDefault(chunk.Batch, filled.File.Start.Position, filled.End.Position))
            {
                if (!filled.File.Decode(filled.Find(position), binding.Number, chunk.Batch, preview))
                {
                    return chunk;
                }

                binding.Convert(chunk.Batch, filled.File.Schema.Fields[binding.Number]);
            }

            chunk.IsFilled = true;
            return chunk;
        }
        catch
        {
            chunk.Dispose();
            throw;
        }
        finally
        {
            // A log closes its deleted files once no view has these.
            GC.KeepAlive(parts);
        }
    }

    private readonly struct Runs(RunBatch batch) : IRuns<T>
    {
        public long RunAt(long position) => batch.RunAt(position);

        public int CopyEnds(long run, Span<long> ends)
        {
            int count = Math.Min(ends.Length, batch.Count - (int)run);
            batch.CopyEnds((int)run, ends[..count]);
            return count;
        }

        public void CopyHeads(long run, Span<T> heads) => FieldCodec<T>.Join(batch, (int)run, heads);

        public T HeadAt(long run)
        {
            T head = default!;
            CopyHeads(run, new Span<T>(ref head));
            return head;
        }

        public bool TryCopyStarts(long run, long position, int length, Span<ulong> words)
        {
            batch.Bitmap?.CopyWords((int)(position - batch.Start), words[..Bits.Words(length)]);
            return batch.Bitmap is not null;
        }
    }
}
