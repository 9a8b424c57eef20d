using Succinct.Internals.Segments;

namespace Succinct.Internals.Serialization;

/// <summary>The saved form of a bit vector: its ones as chunks of Rice-coded gaps. docs/file-formats.md specifies it.</summary>
/// <remarks>
/// The form knows nothing of segments. Loading appends the ones again, so the layout in memory is free to change, and no
/// file can produce a segment that the unchecked queries would trip over.
/// </remarks>
internal static class BitVectorFormat
{
    private const int MaxChunkCount = 1024;
    private const int EvenlySpaced = 63;

    /// <summary>Writes the vector, padded with zeros to <paramref name="length"/>.</summary>
    public static void Write(FrameWriter writer, LearnedBitVector vector, long length)
    {
        writer.WriteNumber(vector.Options.BufferSize);
        writer.WriteNumber(vector.Options.LinesOnly ? 1 : 0);
        writer.WriteNumber(length);
        writer.WriteNumber(vector.OneCount);

        long free = 0;
        Span<long> ones = stackalloc long[MaxChunkCount];
        foreach (ref readonly Segment segment in vector.Segments)
        {
            if (segment.Kind == SegmentKind.Progression)
            {
                WriteChunkHeader(
                    writer,
                    segment.Count,
                    segment.First - free,
                    ProgressionEncoding.StepOf(in segment),
                    EvenlySpaced
                );
                free = segment.Last + 1;
                continue;
            }

            for (long index = 0; index < segment.Count; index += MaxChunkCount)
            {
                Span<long> chunk = ones[..(int)Math.Min(MaxChunkCount, segment.Count - index)];
                segment.Decode(index, chunk);
                WriteChunk(writer, chunk, ref free);
            }
        }

        ReadOnlySpan<long> buffered = vector.BufferedOnes;
        for (int index = 0; index < buffered.Length; index += MaxChunkCount)
        {
            WriteChunk(writer, buffered.Slice(index, Math.Min(MaxChunkCount, buffered.Length - index)), ref free);
        }
    }

    public static LearnedBitVector Read(FrameReader reader)
    {
        var vector = new LearnedBitVector(
            new LearnedBitVectorOptions
            {
                BufferSize = (int)reader.ReadNumber(1, LearnedBitVectorOptions.MaxBufferSize, "the buffer size"),
                LinesOnly = reader.ReadNumber(0, 1, "the lines-only flag") == 1,
            }
        );
        long length = reader.ReadNumber(0, long.MaxValue, "the length");
        long oneCount = reader.ReadNumber(0, length, "the number of ones");
        while (vector.OneCount < oneCount)
        {
            ReadChunk(reader, vector, length, oneCount - vector.OneCount);
        }

        vector.Append(false, length - vector.Length);
        return vector;
    }

    private static void WriteChunkHeader(FrameWriter writer, long count, long skip, long shortest, int width)
    {
        writer.WriteNumber(count);
        writer.WriteNumber(skip);
        writer.WriteNumber(shortest);
        writer.WriteNumber(width);
    }

    private static void WriteChunk(FrameWriter writer, ReadOnlySpan<long> ones, ref long free)
    {
        Gaps gaps = Gaps.Of(ones);
        long excess = ones[^1] - ones[0] - (gaps.Shortest * (ones.Length - 1));
        int width = excess == 0 ? EvenlySpaced : Bits.Width((ulong)(excess / ones.Length / 2));
        WriteChunkHeader(writer, ones.Length, ones[0] - free, gaps.Shortest, width);
        for (int i = 1; i < ones.Length && width != EvenlySpaced; i++)
        {
            long extra = ones[i] - ones[i - 1] - gaps.Shortest;
            writer.WriteUnary(extra >> width);
            writer.WriteBits((ulong)extra, width);
        }

        free = ones[^1] + 1;
    }

    private static void ReadChunk(FrameReader reader, LearnedBitVector vector, long length, long onesLeft)
    {
        long count = reader.ReadNumber(1, onesLeft, "a chunk's count");
        long position = vector.Length + reader.ReadNumber(0, length - vector.Length - 1, "a chunk's first position");
        long shortest = reader.ReadNumber(
            1,
            count == 1 ? long.MaxValue : (length - 1 - position) / (count - 1),
            "a chunk's shortest gap"
        );
        int width = (int)reader.ReadNumber(0, EvenlySpaced, "a chunk's width");
        if (width == EvenlySpaced)
        {
            vector.AppendProgression(position, shortest, count);
            return;
        }

        vector.AppendOneUnchecked(position);
        while (--count > 0)
        {
            Int128 next = ((Int128)reader.ReadUnary() << width) + reader.ReadBits(width) + shortest + position;
            position = next < length ? (long)next : throw reader.Damaged("a one lies past the end of the vector");
            vector.AppendOneUnchecked(position);
        }
    }
}
