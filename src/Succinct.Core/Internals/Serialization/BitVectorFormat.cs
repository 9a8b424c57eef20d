using System.Runtime.CompilerServices;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Serialization;

/// <summary>
/// The saved form of a bit vector: chunks of gaps, of runs or of evenly spaced ones. docs/saved-vectors.md specifies it.
/// </summary>
/// <remarks>
/// The form knows nothing of segments. Loading appends the ones again, so the layout in memory is free to change, and no
/// file can produce a segment that the unchecked queries would trip over.
/// </remarks>
internal static class BitVectorFormat
{
    private const int ChunksInPart = 64;

    private enum Chunk
    {
        Gaps,
        Runs,
        EvenlySpaced,
    }

    public static async Task WriteAsync(Transport transport, LearnedBitVector vector)
    {
        (FrameWriter writer, FrameSender sender) = (new(), new(transport, SavedKind.BitVector));
        long length = vector.Length;
        long oneCount = vector.OneCount;
        WriteOptions(writer, vector.Options);
        writer.WriteNumber(length);
        writer.WriteNumber(oneCount);
        long rank = 0;
        long free = 0;
        do
        {
            (long position, long before) = (free, rank);
            for (int chunk = 0; chunk < ChunksInPart && rank < oneCount; chunk++)
            {
                WriteChunk(writer, vector, ref rank, ref free);
            }

            await sender.SendAsync(writer, position, before).ConfigureAwait(false);
        } while (rank < oneCount);
        await sender.FinishAsync(length, oneCount).ConfigureAwait(false);
    }

    public static async Task<LearnedBitVector> ReadAsync(Transport transport)
    {
        var stream = new SavedStream(transport, SavedKind.BitVector);
        if (await stream.OpenAsync().ConfigureAwait(false) is PacketReader packets)
        {
            LearnedBitVector old = PacketBits.Read(packets, avoidsRuns: false);
            packets.Finish();
            old.TrimExcess();
            return old;
        }

        FrameReader frame = await stream.ReadFrameAsync(0, 0).ConfigureAwait(false);
        var vector = new LearnedBitVector(ReadOptions(frame));
        long length = frame.ReadNumber(0, long.MaxValue, "the length");
        long oneCount = frame.ReadNumber(0, length, "the number of ones");
        while (vector.OneCount < oneCount)
        {
            frame = frame.Rest.IsEmpty
                ? await stream.ReadFrameAsync(vector.Length, vector.OneCount).ConfigureAwait(false)
                : frame;
            ReadChunk(frame, vector, length);
        }

        frame.Finish();
        if (vector.OneCount > oneCount)
        {
            throw frame.Damaged($"it has more than the {oneCount} ones that were announced");
        }

        await stream.FinishAsync(length, oneCount).ConfigureAwait(false);
        vector.Append(false, length - vector.Length);
        vector.TrimExcess();
        return vector;
    }

    /// <summary>One number, which is 0 for the defaults.</summary>
    public static void WriteOptions(FrameWriter writer, LearnedBitVectorOptions options) =>
        writer.WriteNumber(
            (options.BufferSize == LearnedBitVectorOptions.DefaultBufferSize ? 0 : 2 * options.BufferSize)
                + (options.LinesOnly ? 1 : 0)
        );

    public static LearnedBitVectorOptions ReadOptions(FrameReader reader)
    {
        int code = (int)reader.ReadNumber(0, (2 * LearnedBitVectorOptions.MaxBufferSize) + 1, "the code of the options");
        return new() { BufferSize = code < 2 ? LearnedBitVectorOptions.DefaultBufferSize : code / 2, LinesOnly = code % 2 == 1 };
    }

    private static bool IsEvenlySpaced(LearnedBitVector vector, long rank) =>
        rank < vector.EncodedCount && vector.SegmentHolding(rank) is { Kind: SegmentKind.Progression, IsSolid: false };

    [SkipLocalsInit]
    private static void WriteChunk(FrameWriter writer, LearnedBitVector vector, ref long rank, ref long free)
    {
        if (IsEvenlySpaced(vector, rank))
        {
            ref readonly Segment segment = ref vector.SegmentHolding(rank);
            WriteChunkHeader(writer, Chunk.EvenlySpaced, 0, segment.First - free);
            writer.WriteNumber(segment.Count);
            writer.WriteNumber(ProgressionEncoding.StepOf(in segment));
            rank += segment.Count;
            free = segment.Last + 1;
            return;
        }

        Span<OneRun> runs = stackalloc OneRun[RunsEncoding.MaxBatch];
        int count = 0;
        while (count < runs.Length && rank < vector.OneCount && !IsEvenlySpaced(vector, rank))
        {
            int added = vector.CopyRuns(ref rank, long.MaxValue, runs[count..]);
            if (count > 0 && runs[count - 1].End == runs[count].Start)
            {
                runs[count - 1].End = runs[count].End;
                runs.Slice(count + 1, --added).CopyTo(runs[count..]);
            }

            count += added;
        }

        WriteRuns(writer, runs[..count], runs[0].Start - free);
        free = runs[count - 1].End;
    }

    /// <summary>Writes runs as runs or as the gaps between their ones, whichever is smaller.</summary>
    [SkipLocalsInit]
    private static void WriteRuns(FrameWriter writer, ReadOnlySpan<OneRun> runs, long skip)
    {
        Span<long> lengths = stackalloc long[runs.Length];
        Span<long> zeros = stackalloc long[runs.Length - 1];
        for (int i = 0; i < zeros.Length; i++)
        {
            lengths[i] = runs[i].Length;
            zeros[i] = runs[i + 1].Start - runs[i].End;
        }

        lengths[^1] = runs[^1].Length;
        RiceCode.Plan lengthPlan = RiceCode.PlanFor(lengths);
        RiceCode.Plan zeroPlan = zeros.IsEmpty ? default : RiceCode.PlanFor(zeros);
        if (OneRun.CountOnes(runs) is long ones and <= RiceCode.MaxCount)
        {
            Span<long> gaps = stackalloc long[(int)ones - 1];
            gaps.Fill(1);
            for (int i = 0, next = -1; i < zeros.Length; i++)
            {
                gaps[next += (int)lengths[i]] += zeros[i];
            }

            RiceCode.Plan gapPlan = gaps.IsEmpty ? default : RiceCode.PlanFor(gaps);
            if (gapPlan.Bits <= lengthPlan.Bits + zeroPlan.Bits + 16)
            {
                WriteChunkHeader(writer, Chunk.Gaps, gaps.Length, skip);
                WriteUnlessEmpty(writer, gaps, gapPlan);
                return;
            }
        }

        WriteChunkHeader(writer, Chunk.Runs, zeros.Length, skip);
        RiceCode.Write(writer, lengths, lengthPlan);
        WriteUnlessEmpty(writer, zeros, zeroPlan);
    }

    private static void WriteChunkHeader(FrameWriter writer, Chunk kind, int gapCount, long skip)
    {
        writer.WriteNumber((4 * gapCount) + (int)kind);
        writer.WriteNumber(skip);
    }

    private static void WriteUnlessEmpty(FrameWriter writer, Span<long> values, RiceCode.Plan plan)
    {
        if (!values.IsEmpty)
        {
            RiceCode.Write(writer, values, plan);
        }
    }

    private static void ReadChunk(FrameReader frame, LearnedBitVector vector, long length)
    {
        (int gapCount, int kind) = Math.DivRem((int)frame.ReadNumber(0, (4 * RiceCode.MaxCount) - 1, "a chunk's kind"), 4);
        long first = vector.Length + frame.ReadNumber(0, length - vector.Length - 1, "a chunk's first position");
        switch ((Chunk)kind)
        {
            case Chunk.Gaps:
                ReadGaps(frame, vector, gapCount, first, length);
                break;
            case Chunk.Runs when gapCount < RunsEncoding.MaxBatch:
                ReadRuns(frame, vector, gapCount, first, length);
                break;
            case Chunk.EvenlySpaced when gapCount == 0:
                long count = frame.ReadNumber(2, length - first, "a chunk's count");
                vector.AppendProgression(first, frame.ReadNumber(1, (length - 1 - first) / (count - 1), "a chunk's step"), count);
                break;
            default:
                throw frame.Damaged("a chunk is of no known kind");
        }
    }

    [SkipLocalsInit]
    private static void ReadGaps(FrameReader frame, LearnedBitVector vector, int gapCount, long position, long length)
    {
        Span<long> ones = stackalloc long[gapCount + 1];
        ones[0] = position;
        if (gapCount > 0)
        {
            RiceCode.Read(frame, ones[1..], lowest: 1);
        }

        // A sum that overflows is negative once.
        long signs = 0;
        foreach (ref long one in ones[1..])
        {
            signs |= one = position += one;
        }

        if (signs < 0 || position >= length)
        {
            throw frame.Damaged("a one lies past the end of the vector");
        }

        vector.AppendOnesUnchecked(ones);
    }

    [SkipLocalsInit]
    private static void ReadRuns(FrameReader frame, LearnedBitVector vector, int gapCount, long position, long length)
    {
        Span<long> lengths = stackalloc long[gapCount + 1];
        Span<long> zeros = stackalloc long[gapCount + 1];
        Span<OneRun> runs = stackalloc OneRun[gapCount + 1];
        RiceCode.Read(frame, lengths, lowest: 1);
        zeros[0] = 0;
        if (gapCount > 0)
        {
            RiceCode.Read(frame, zeros[1..], lowest: 1);
        }

        for (int i = 0; i < runs.Length; i++)
        {
            long start = Advance(frame, position, zeros[i], length);
            position = Advance(frame, start, lengths[i], length);
            runs[i] = new OneRun(start, position);
        }

        vector.AppendRuns(runs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Advance(FrameReader frame, long position, long distance, long limit) =>
        distance <= limit - position ? position + distance : throw frame.Damaged("a one lies past the end of the vector");
}
