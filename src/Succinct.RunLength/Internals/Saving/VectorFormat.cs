using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The saved form of a run-length vector: parts of up to 8,192 runs. docs/saved-vectors.md specifies it.</summary>
internal static class VectorFormat<T>
{
    public static async Task WriteAsync(Transport transport, RunLengthView<T> view)
    {
        var writer = new PartWriter(transport, SavedKind.RunLengthVector);
        ValueFormat<T>.WriteType(writer);
        BitVectorFormat.WriteOptions(writer, view.Source.Options);
        writer.WriteNumber(view.Length);
        writer.WriteNumber(view.RunCount);
        long run = 0;
        long position = 0;
        do
        {
            (long start, long before) = (position, run);
            if (run < view.RunCount)
            {
                (int count, long end) = DecodedPart<T>.Write(
                    writer,
                    view.Source,
                    view.FirstRun + run,
                    view.RunCount - run,
                    view.Start + position,
                    view.Start + view.Length
                );
                (run, position) = (run + count, end - view.Start);
            }

            await writer.EndPartAsync(start, before).ConfigureAwait(false);
        } while (run < view.RunCount);
        await writer.FinishAsync(view.Length, view.RunCount).ConfigureAwait(false);
    }

    public static async Task<RunLengthVector<T>> ReadAsync(Transport transport, IEqualityComparer<T>? comparer)
    {
        var stream = new SavedStream(transport, SavedKind.RunLengthVector);
        if (await stream.OpenAsync().ConfigureAwait(false) is FrameReader frames)
        {
            return FramedVector<T>.Read(frames, comparer);
        }

        PartReader part = await stream.ReadPartAsync(0, 0).ConfigureAwait(false);
        VectorSummary summary = ReadSummary(part, stream.Version);
        var starts = new LearnedBitVector(summary.Options, avoidsRuns: true);
        var heads = new HeadList<T>(packedWidth: 0);
        for (DecodedPart<T>? runs = null; ;)
        {
            runs = ReadRuns(part, summary, runs?.Bounds[^1] ?? 0, starts.OneCount, spare: runs);
            heads.AddRange(runs.Heads);
            starts.AppendOnesUnchecked(runs.Bounds.AsSpan(..^1));
            if (runs.EndRun == summary.RunCount)
            {
                break;
            }

            part = await stream.ReadPartAsync(runs.Bounds[^1], runs.EndRun).ConfigureAwait(false);
        }

        await stream.FinishAsync(summary.Length, summary.RunCount).ConfigureAwait(false);
        return new RunLengthVector<T>(starts, heads, summary.Length, comparer);
    }

    public static VectorSummary ReadSummary(PartReader part, int version)
    {
        ValueFormat<T>.ReadType(part);
        LearnedBitVectorOptions options = BitVectorFormat.ReadOptions(part);
        long length = part.ReadNumber(0, long.MaxValue, "the length");
        return new VectorSummary(version, options, length, part.ReadNumber(Math.Min(1, length), length, "the number of runs"));
    }

    /// <summary>Reads the rest of a part, and holds it to the vector's totals.</summary>
    public static DecodedPart<T> ReadRuns(
        PartReader part,
        VectorSummary summary,
        long position,
        long run,
        DecodedPart<T>? spare = null
    )
    {
        var runs = DecodedPart<T>.Read(part, summary.Version, position, run, summary.RunCount - run, spare);
        return (runs.EndRun == summary.RunCount ? runs.Bounds[^1] == summary.Length : runs.Bounds[^1] < summary.Length)
            ? runs
            : throw part.Damaged("the runs do not add up to the length");
    }
}
