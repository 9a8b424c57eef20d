using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Heads;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Reads a run-length vector of format version 1: the type, a bit vector of starts, and the heads.</summary>
internal static class FramedVector<T>
{
    private const int GroupSize = 1024;

    public static RunLengthVector<T> Read(FrameReader reader, IEqualityComparer<T>? comparer)
    {
        ValueFormat<T>.RequireType(reader.ReadString(), reader.ReadNumber(0, int.MaxValue, "the element size"));
        LearnedBitVector starts = FramedBits.Read(reader, avoidsRuns: true);
        if (starts.Length > 0 && !starts[0])
        {
            throw reader.Damaged("no run starts at the first element");
        }

        var heads = new HeadList<T>(packedWidth: 0);
        for (long start = 0; start < starts.OneCount; start += GroupSize)
        {
            int size = (int)Math.Min(GroupSize, starts.OneCount - start);
            if (Element<T>.IsInteger)
            {
                ReadGroup(reader, ref heads, size);
                continue;
            }

            while (size-- > 0)
            {
                heads.Add(ValueFormat<T>.IsString ? (T)(object)reader.ReadString()! : ReadBytes(reader));
            }
        }

        reader.Finish();
        return new RunLengthVector<T>(starts, heads, starts.Length, comparer);
    }

    private static void ReadGroup(FrameReader reader, ref HeadList<T> heads, int size)
    {
        int width = (int)reader.ReadNumber(1, 8 * ValueFormat<T>.ElementBytes, "the width of a group of heads");
        ulong lowest = reader.ReadBits(8 * ValueFormat<T>.ElementBytes);
        while (size-- > 0)
        {
            ulong head = lowest + reader.ReadBits(width);
            if (typeof(T) == typeof(bool) && (byte)head > 1)
            {
                throw reader.Damaged($"a bool has the value {(byte)head}");
            }

            heads.Add(Element<T>.FromInteger((long)head));
        }
    }

    private static T ReadBytes(FrameReader reader)
    {
        T head = default!;
        foreach (ref byte value in Element<T>.BytesOf(ref head))
        {
            value = (byte)reader.ReadBits(8);
        }

        return head;
    }
}
