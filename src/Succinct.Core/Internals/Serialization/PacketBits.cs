namespace Succinct.Internals.Serialization;

/// <summary>Reads a bit vector of format version 1: chunks of Rice-coded gaps.</summary>
internal static class PacketBits
{
    private const int EvenlySpaced = 63;

    public static LearnedBitVector Read(PacketReader reader, bool avoidsRuns)
    {
        var options = new LearnedBitVectorOptions
        {
            BufferSize = (int)reader.ReadNumber(1, LearnedBitVectorOptions.MaxBufferSize, "the buffer size"),
            LinesOnly = reader.ReadNumber(0, 1, "the lines-only flag") == 1,
        };
        var vector = new LearnedBitVector(options, avoidsRuns);
        long length = reader.ReadNumber(0, long.MaxValue, "the length");
        long oneCount = reader.ReadNumber(0, length, "the number of ones");
        while (vector.OneCount < oneCount)
        {
            ReadChunk(reader, vector, length, oneCount - vector.OneCount);
        }

        vector.Append(false, length - vector.Length);
        return vector;
    }

    private static void ReadChunk(PacketReader reader, LearnedBitVector vector, long length, long onesLeft)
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
