using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>
/// A column as each value's bin, entropy-coded, and its offset within that bin. docs/saved-vectors.md specifies it.
/// </summary>
/// <remarks>The code is Duda's range variant of asymmetric numeral systems, so a nearly certain bin costs nearly nothing.</remarks>
internal static class BinnedColumn
{
    /// <summary>The coder's state stays between this and 2^63, by moving 32 bits at a time.</summary>
    private const ulong LeastState = 1UL << 31;

    public static void Write(PartWriter writer, ReadOnlySpan<long> values, scoped in Bins bins)
    {
        ReadOnlySpan<Bin> all = bins.All;
        using var scratch = new Scratch(values.Length + (3 * all.Length));
        Span<long> numbers = scratch.Span[..values.Length];
        Span<long> keys = scratch.Span.Slice(values.Length, all.Length);
        Span<long> order = scratch.Span.Slice(values.Length + all.Length, all.Length);
        Span<Slots> slots = MemoryMarshal.Cast<long, Slots>(scratch.Span[^all.Length..]);
        for (int number = 0; number < all.Length; number++)
        {
            (keys[number], order[number]) = (all[number].Least, number);
        }

        keys.Sort(order);
        for (int place = 1; place < order.Length; place++)
        {
            // Two bins start together at most. Their order must not be left to the sort.
            if (keys[place] == keys[place - 1] && order[place] < order[place - 1])
            {
                (order[place], order[place - 1]) = (order[place - 1], order[place]);
            }
        }

        writer.WriteNumber(all.Length);
        (Bin previous, int before, long offsetBits) = (default, 0, 0);
        foreach (long number in order)
        {
            Bin bin = all[(int)number];
            WriteBin(writer, bin, previous);
            slots[(int)number] = Slots.Of(before, bin.Count, values.Length);
            (previous, before, offsetBits) = (bin, before + bin.Count, offsetBits + (bin.Count * bin.Width));
        }

        bins.Number(numbers);
        ref ulong offsets = ref writer.ReserveWords(offsetBits + 64)[0];
        long bit = 0;
        for (int i = 0; i < values.Length && offsetBits > 0; i++)
        {
            Bin bin = all[(int)numbers[i]];
            Bits.Write(ref offsets, bit, (ulong)(values[i] - bin.Least));
            bit += bin.Width;
        }

        writer.Advance((int)((offsetBits + 7) >> 3));
        WriteNumbers(writer, numbers, slots);
    }

    public static void Read(PartReader part, Span<long> values)
    {
        int count = (int)part.ReadNumber(1, values.Length, "the number of bins");
        int precision = Bits.WidthFor(values.Length);
        using var scratch = new Scratch((3 * count) + ((1 << precision) / 4) + 1);
        Span<Bin> bins = MemoryMarshal.Cast<long, Bin>(scratch.Span[..(2 * count)]);
        Span<Slots> slots = MemoryMarshal.Cast<long, Slots>(scratch.Span.Slice(2 * count, count));
        Span<ushort> owners = MemoryMarshal.Cast<long, ushort>(scratch.Span[(3 * count)..]);
        (int before, long offsetBits) = (0, 0);
        for (int number = 0; number < count; number++)
        {
            Bin bin = bins[number] = ReadBin(part, number == 0 ? default : bins[number - 1], values.Length - before);
            slots[number] = Slots.Of(before, bin.Count, values.Length);
            owners.Slice(slots[number].First, slots[number].Count).Fill((ushort)number);
            (before, offsetBits) = (before + bin.Count, offsetBits + (bin.Count * bin.Width));
        }

        ref ulong offsets = ref part.ReadWords(
            before == values.Length ? offsetBits : throw part.Damaged("the bins do not hold all values")
        );
        ulong state = BinaryPrimitives.ReadUInt64LittleEndian(part.ReadBytes(8));
        ReadOnlySpan<uint> words = MemoryMarshal.Cast<byte, uint>(part.Rest);
        (int next, long bit) = (0, 0);
        foreach (ref long value in values)
        {
            int slot = (int)state & ((1 << precision) - 1);
            (Bin bin, Slots own) = (bins[owners[slot]], slots[owners[slot]]);
            state = ((ulong)own.Count * (state >> precision)) + (ulong)(slot - own.First);
            if (state < LeastState)
            {
                state =
                    (state << 32) | (next < words.Length ? words[next++] : throw part.Damaged("it ends before its data does"));
            }

            value = bin.Least + (long)Bits.Read(ref offsets, Bits.Min(bit, offsetBits), Bits.Mask(bin.Width));
            bit += bin.Width;
        }

        part.ReadBytes(
            state == LeastState && bit == offsetBits ? 4 * next : throw part.Damaged("the values do not agree with their bins")
        );
    }

    /// <summary>A bin as a rule starts where the one before ends, and has its width.</summary>
    private static void WriteBin(PartWriter writer, Bin bin, Bin previous)
    {
        long gap = bin.Least - previous.Least - (1L << previous.Width);
        writer.WriteNumber((4 * (bin.Count - 1)) + (gap != 0 ? 2 : 0) + (bin.Width != previous.Width ? 1 : 0));
        if (gap != 0)
        {
            writer.WriteSigned(gap);
        }

        if (bin.Width != previous.Width)
        {
            writer.WriteNumber(bin.Width);
        }
    }

    private static Bin ReadBin(PartReader part, Bin previous, int most)
    {
        int code = (int)part.ReadNumber(0, (4L * most) - 1, "a bin's count");
        long gap = (code & 2) != 0 ? part.ReadSigned("a bin's start") : 0;
        int width = (code & 1) != 0 ? (int)part.ReadNumber(0, 63, "a bin's width") : previous.Width;
        return new Bin(previous.Least + (1L << previous.Width) + gap, width, (code / 4) + 1);
    }

    /// <summary>The coder works from the last value to the first, and puts its words where numbers are no longer needed.</summary>
    private static void WriteNumbers(PartWriter writer, Span<long> numbers, ReadOnlySpan<Slots> slots)
    {
        int precision = Bits.WidthFor(numbers.Length);
        Span<uint> words = MemoryMarshal.Cast<long, uint>(numbers);
        (ulong state, int first) = (LeastState, words.Length);
        for (int i = numbers.Length - 1; i >= 0; i--)
        {
            Slots own = slots[(int)numbers[i]];
            if (state >= (ulong)own.Count << (63 - precision))
            {
                words[--first] = (uint)state;
                state >>= 32;
            }

            (ulong quotient, ulong rest) = Math.DivRem(state, (ulong)own.Count);
            state = (quotient << precision) + rest + (ulong)own.First;
        }

        writer.WriteBytes(MemoryMarshal.AsBytes(new ReadOnlySpan<ulong>(in state)));
        writer.WriteBytes(MemoryMarshal.AsBytes(words[first..]));
    }

    /// <summary>A bin's share of the coder's slots, whose number is the least power of two from the column's length on.</summary>
    private readonly record struct Slots(int First, int Count)
    {
        public static Slots Of(int before, int count, int length)
        {
            int first = (before << Bits.WidthFor(length)) / length;
            return new Slots(first, (((before + count) << Bits.WidthFor(length)) / length) - first);
        }
    }
}
