using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>
/// Reads a column of version 3: each value's bin, entropy-coded, and its offset within that bin. docs/saved-vectors.md specifies
/// it.
/// </summary>
/// <remarks>
/// The code is Duda's range variant of asymmetric numeral systems, so a nearly certain bin costs nearly nothing.
/// </remarks>
internal static class RansColumn
{
    /// <summary>The coder's state stays between this and 2^63, by moving 32 bits at a time.</summary>
    private const ulong LeastState = 1UL << 31;

    public static void Read(FrameReader frame, Span<long> values)
    {
        int count = (int)frame.ReadNumber(1, values.Length, "the number of bins");
        int precision = Bits.WidthFor(values.Length);
        using var scratch = new Scratch((3 * count) + ((1 << precision) / 4) + 1);
        Span<Bin> bins = MemoryMarshal.Cast<long, Bin>(scratch.Span[..(2 * count)]);
        Span<Slots> slots = MemoryMarshal.Cast<long, Slots>(scratch.Span.Slice(2 * count, count));
        Span<ushort> owners = MemoryMarshal.Cast<long, ushort>(scratch.Span[(3 * count)..]);
        (int before, long offsetBits) = (0, 0);
        for (int number = 0; number < count; number++)
        {
            Bin bin = bins[number] = Bins.ReadBin(frame, number == 0 ? default : bins[number - 1], values.Length - before);
            slots[number] = Slots.Of(before, bin.Count, values.Length);
            owners.Slice(slots[number].First, slots[number].Count).Fill((ushort)number);
            (before, offsetBits) = (before + bin.Count, offsetBits + (bin.Count * bin.Width));
        }

        ref ulong offsets = ref frame.ReadWords(
            before == values.Length ? offsetBits : throw frame.Damaged("the bins do not hold all values")
        );
        ulong state = BinaryPrimitives.ReadUInt64LittleEndian(frame.ReadBytes(8));
        ReadOnlySpan<uint> words = MemoryMarshal.Cast<byte, uint>(frame.Rest);
        (int next, long bit) = (0, 0);
        foreach (ref long value in values)
        {
            int slot = (int)state & ((1 << precision) - 1);
            (Bin bin, Slots own) = (bins[owners[slot]], slots[owners[slot]]);
            state = ((ulong)own.Count * (state >> precision)) + (ulong)(slot - own.First);
            if (state < LeastState)
            {
                state =
                    (state << 32) | (next < words.Length ? words[next++] : throw frame.Damaged("it ends before its data does"));
            }

            value = bin.Least + (long)Bits.Read(ref offsets, Bits.Min(bit, offsetBits), Bits.Mask(bin.Width));
            bit += bin.Width;
        }

        frame.ReadBytes(
            state == LeastState && bit == offsetBits ? 4 * next : throw frame.Damaged("the values do not agree with their bins")
        );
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
