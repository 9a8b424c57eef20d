using System.Runtime.CompilerServices;
using Succinct.Internals.Serialization;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The saved form of a run-length vector: parts of up to 8,192 runs. docs/saved-vectors.md specifies it.</summary>
internal static class VectorFormat<T>
{
    private const int PartRuns = PackedPage.Capacity;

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
                WriteRuns(writer, view, ref run, ref position);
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
        VectorSummary summary = ReadSummary(part);
        var starts = new LearnedBitVector(summary.Options, avoidsRuns: true);
        var heads = new HeadList<T>();
        long[] bounds = [];
        long position = 0;
        while (true)
        {
            HeadPage<T> page = ReadRuns(part, summary, position, starts.OneCount, ref bounds);
            if (page.Count > 0)
            {
                heads.Add(in page);
                starts.AppendOnesUnchecked(bounds.AsSpan(0, page.Count));
                position = bounds[page.Count];
            }

            if (page.End == summary.RunCount)
            {
                break;
            }

            part = await stream.ReadPartAsync(position, page.End).ConfigureAwait(false);
        }

        await stream.FinishAsync(summary.Length, summary.RunCount).ConfigureAwait(false);
        return new RunLengthVector<T>(starts, heads, summary.Length, comparer);
    }

    public static VectorSummary ReadSummary(PartReader part)
    {
        ValueFormat<T>.ReadType(part);
        LearnedBitVectorOptions options = BitVectorFormat.ReadOptions(part);
        long length = part.ReadNumber(0, long.MaxValue, "the length");
        return new VectorSummary(options, length, part.ReadNumber(Math.Min(1, length), length, "the number of runs"));
    }

    /// <summary>Reads the rest of a part: its heads, and into the bounds the start of each run and the end of the last.</summary>
    public static HeadPage<T> ReadRuns(PartReader part, VectorSummary summary, long position, long run, ref long[] bounds)
    {
        long most = Math.Min(PartRuns, summary.RunCount - run);
        int count = most == 0 ? 0 : (int)part.ReadNumber(Element<T>.IsInteger ? most : 1, most, "the runs in the part");
        bounds = bounds.Length > count ? bounds : GC.AllocateUninitializedArray<long>(count + 1);
        bounds[0] = position;
        long signs = 0;
        for (int first = 0; first < count; first += NumberColumn.MaxCount)
        {
            Span<long> lengths = bounds.AsSpan(first + 1, Math.Min(NumberColumn.MaxCount, count - first));
            NumberColumn.Read(part, lengths, lowest: 1);
            foreach (ref long bound in lengths)
            {
                signs |= bound = position += bound;
            }
        }

        if (signs < 0 || (run + count == summary.RunCount ? position != summary.Length : position >= summary.Length))
        {
            throw part.Damaged("the runs do not add up to the length");
        }

        HeadPage<T> heads = count == 0 ? default : HeadFormat<T>.Read(part, run, count);
        part.Finish();
        return heads;
    }

    [SkipLocalsInit]
    private static void WriteRuns(PartWriter writer, RunLengthView<T> view, ref long run, ref long position)
    {
        RunSource<T> source = view.Source;
        long first = view.FirstRun + run;
        var heads = new HeadFormat<T>(source, first, (int)Math.Min(PartRuns, view.RunCount - run));
        writer.WriteNumber(heads.Count);
        Span<long> buffer = stackalloc long[NumberColumn.MaxCount];
        long start = view.Start + position;
        for (int done = 0; done < heads.Count; done += buffer.Length)
        {
            Span<long> lengths = buffer[..Math.Min(buffer.Length, heads.Count - done)];
            for (int next = 0; next < lengths.Length;)
            {
                next += source.CopyEnds(first + done + next, lengths[next..]);
            }

            lengths[^1] = Math.Min(lengths[^1], view.Start + view.Length);
            foreach (ref long length in lengths)
            {
                (length, start) = (length - start, length);
            }

            NumberColumn.Write(writer, lengths, NumberColumn.PlanFor(lengths));
        }

        heads.Write(writer);
        run += heads.Count;
        position = start - view.Start;
    }
}
