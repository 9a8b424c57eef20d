using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Internals.Serialization;

/// <summary>
/// Saves numbers as their excess over the least: in a Rice code, or an exponential Golomb code where a few stand out.
/// </summary>
/// <remarks>
/// <code>
/// | least | code | the unary halves of all numbers | their binary halves |
/// </code>
/// With the halves apart, each is a tight loop over words. The numbers and their sum are from 0 to <see cref="long.MaxValue"/>.
/// </remarks>
internal static class RiceCode
{
    public const int MaxCount = 1024;

    private const int AllEqual = 0;

    /// <summary>The code is one of these plus the least width of a binary half.</summary>
    private const int Rice = 1;
    private const int Golomb = 64;

    /// <summary>Picks the code for one or more numbers.</summary>
    public static Plan PlanFor(ReadOnlySpan<long> values)
    {
        (long least, long most, long sum) = Measure(values);
        if (least == most)
        {
            return new Plan(least, AllEqual, 0);
        }

        long excess = sum - (least * values.Length);
        int width = Math.Min(Bits.WindowWidth, Bits.Width((ulong)(excess / values.Length / 2)));
        var plan = new Plan(least, Rice + width, (values.Length * (width + 1L)) + (excess >> width));

        // Geometric noise, which suits Rice, hardly ever passes twelve times its mean.
        return
            (most - least) / 12 > excess / values.Length
            && most < 1L << (Bits.WindowWidth - 1)
            && PlanGolomb(values, least) is var other
            && other.Bits < plan.Bits
            ? other
            : plan;
    }

    /// <summary>Writes the numbers, and overwrites them.</summary>
    [SkipLocalsInit]
    public static void Write(FrameWriter writer, Span<long> values, Plan plan)
    {
        writer.WriteNumber(plan.Least);
        writer.WriteNumber(plan.Code);
        if (plan.Code == AllEqual)
        {
            return;
        }

        int width = plan.Code - (plan.Code < Golomb ? Rice : Golomb);
        if (plan.Code < Golomb)
        {
            WriteUnary(writer, values, plan.Least, width, plan.Bits);
            WriteBinary(writer, values, plan.Least, width);
            return;
        }

        Span<long> extras = stackalloc long[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += (1L << width) - plan.Least;
            extras[i] = BitOperations.Log2((ulong)values[i]) - width;
        }

        WriteUnary(writer, extras, 0, 0, 64L * values.Length);
        Span<ulong> words = writer.ReserveWords(64L * values.Length);
        long bit = 0;
        for (int i = 0; i < values.Length; bit += width + extras[i++])
        {
            Bits.Write(ref words[0], bit, (ulong)values[i] & Bits.Mask(width + (int)extras[i]));
        }

        writer.Advance((int)((bit + 7) >> 3));
    }

    /// <summary>Reads numbers that must be at least <paramref name="lowest"/>.</summary>
    public static void Read(FrameReader reader, Span<long> values, long lowest)
    {
        long least = reader.ReadNumber(lowest, long.MaxValue, "the least number of a Rice code");
        int code = (int)reader.ReadNumber(AllEqual, Golomb + Bits.WindowWidth, "the code of a Rice code");
        if (code == AllEqual)
        {
            values.Fill(least);
            return;
        }

        int width = code - (code < Golomb ? Rice : Golomb);
        long highBits = ReadUnary(reader, values);
        if (
            width > Bits.WindowWidth
            || (
                code < Golomb
                    ? highBits >> (63 - width) != 0 || !TryReadRice(reader, values, least, width)
                    : !TryReadGolomb(reader, values, least, width)
            )
        )
        {
            throw reader.Damaged("a number has more than 63 bits");
        }
    }

    private static (long Least, long Most, long Sum) Measure(ReadOnlySpan<long> values)
    {
        var lows = new Vector<long>(values[0]);
        Vector<long> highs = lows;
        Vector<long> sums = default;
        int next = 0;
        for (; Vector.IsHardwareAccelerated && next <= values.Length - Vector<long>.Count; next += Vector<long>.Count)
        {
            var some = new Vector<long>(values[next..]);
            lows = Vector.Min(lows, some);
            highs = Vector.Max(highs, some);
            sums += some;
        }

        long least = values[0];
        long most = least;
        long sum = Vector.Sum(sums);
        for (int lane = 0; lane < Vector<long>.Count; lane++)
        {
            least = Math.Min(least, lows[lane]);
            most = Math.Max(most, highs[lane]);
        }

        foreach (long value in values[next..])
        {
            least = Math.Min(least, value);
            most = Math.Max(most, value);
            sum += value;
        }

        return (least, most, sum);
    }

    /// <summary>Its bits are an estimate, from how many numbers have each width.</summary>
    private static Plan PlanGolomb(ReadOnlySpan<long> values, long least)
    {
        Span<int> counts = stackalloc int[Bits.WindowWidth];
        foreach (long value in values)
        {
            counts[Bits.Width((ulong)(value - least))]++;
        }

        int widest = counts.LastIndexOfAnyExcept(0);
        var best = new Plan(least, Golomb, long.MaxValue);
        for (int width = 0; width < widest; width++)
        {
            long bits = 0;
            for (int own = 0; own <= widest; own++)
            {
                bits += counts[own] * (width + 1L + (own > width ? (2 * (own - width)) - (own > width + 1 ? 1 : 0) : 0));
            }

            best = bits < best.Bits ? new Plan(least, Golomb + width, bits) : best;
        }

        return best;
    }

    private static void WriteUnary(FrameWriter writer, ReadOnlySpan<long> values, long least, int shift, long mostBits)
    {
        Span<ulong> words = writer.ReserveWords(mostBits);
        long bit = -1;
        ulong word = 0;
        foreach (long value in values)
        {
            long current = bit >> 6;
            bit += ((value - least) >> shift) + 1;
            word = (word & (ulong)Bits.AtMost(bit >> 6, current)) | (1UL << (int)bit);
            words[(int)(bit >> 6)] = word;
        }

        writer.Advance((int)(bit >> 3) + 1);
    }

    private static void WriteBinary(FrameWriter writer, ReadOnlySpan<long> values, long least, int width)
    {
        if (width > 0)
        {
            Bits.Pack(ref writer.ReserveWords(values.Length * width)[0], 0, values, least, width);
            writer.Advance(((values.Length * width) + 7) >> 3);
        }
    }

    /// <summary>Returns all the values or-ed together.</summary>
    private static long ReadUnary(FrameReader reader, Span<long> values)
    {
        ref ulong words = ref WordsOf(reader.Rest);
        long limit = 8L * reader.Rest.Length;
        long start = -64;
        long next = 0;
        long all = 0;
        ulong word = 0;
        foreach (ref long value in values)
        {
            while (word == 0)
            {
                start += 64;
                word = start < limit ? Bits.Window(ref words, start) : throw reader.Damaged("it ends before its data does");
            }

            long bit = start + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            all |= value = bit - next;
            next = bit + 1;
        }

        reader.ReadBytes((next + 7) >> 3);
        return all;
    }

    private static bool TryReadRice(FrameReader reader, Span<long> values, long least, int width)
    {
        ref ulong words = ref WordsOf(reader.ReadBytes(((values.Length * width) + 7) >> 3));
        ulong mask = Bits.Mask(width);
        long bit = 0;
        long all = 0;
        foreach (ref long value in values)
        {
            all |= value = least + ((value << width) | (long)(Bits.Window(ref words, bit) & mask));
            bit += width;
        }

        return all >= 0;
    }

    private static bool TryReadGolomb(FrameReader reader, Span<long> values, long least, int width)
    {
        ref ulong words = ref WordsOf(reader.Rest);
        long limit = 8L * reader.Rest.Length;
        long bit = 0;
        long all = 0;
        foreach (ref long value in values)
        {
            long own = width + value;
            if (own > Bits.WindowWidth)
            {
                return false;
            }

            all |= value =
                least
                + ((1L << (int)own) - (1L << width) + (long)(Bits.Window(ref words, Bits.Min(bit, limit)) & Bits.Mask((int)own)));
            bit += own;
        }

        reader.ReadBytes((bit + 7) >> 3);
        return all >= 0;
    }

    private static ref ulong WordsOf(ReadOnlySpan<byte> bytes) =>
        ref Unsafe.As<byte, ulong>(ref MemoryMarshal.GetReference(bytes));

    /// <summary>How to write some numbers, and about how many bits its halves take.</summary>
    public readonly record struct Plan(long Least, int Code, long Bits);
}
