using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>Reads what <see cref="AnsColumn"/> has written.</summary>
/// <remarks>
/// As a rule the bins are narrow and lie near zero. Then each slot of the table has all that its value needs, and one loop reads
/// the code and the offsets. Otherwise that loop gives the numbers of the bins, and a second one the values.
/// </remarks>
internal static class AnsReader
{
    /// <summary>Two offsets of this width fit one load.</summary>
    private const int NarrowWidth = Bits.WindowWidth / 2;

    private interface IOffsets
    {
        static abstract bool AreRead { get; }
    }

    public static void Read(FrameReader frame, Span<long> values)
    {
        int precision = (int)frame.ReadNumber(AnsColumn.LeastPrecision, AnsColumn.MostPrecision, "the precision of a code");
        int size = 1 << precision;
        int count = (int)frame.ReadNumber(1, Math.Min(size, values.Length), "the number of bins");
        using var scratch = new Scratch((2 * count) + size + (size / 2));
        Span<Bin> bins = MemoryMarshal.Cast<long, Bin>(scratch.Span[..(2 * count)]);
        Span<Slot> slots = MemoryMarshal.Cast<long, Slot>(scratch.Span.Slice(2 * count, size));
        Span<uint> numbers = MemoryMarshal.Cast<long, uint>(scratch.Span[((2 * count) + size)..]);
        (int total, int widest, bool isNarrow) = (0, 0, true);
        for (int number = 0; number < count; number++)
        {
            Bin bin = bins[number] = Bins.ReadBin(frame, number == 0 ? default : bins[number - 1], size - total);
            (total, widest) = (total + bin.Count, Math.Max(widest, bin.Width));
            isNarrow &= bin.Width <= NarrowWidth && bin.Least == (int)bin.Least;
        }

        AnsColumn.Spread(total == size ? bins : throw frame.Damaged("the bins do not fill their table"), numbers);
        FillTable(numbers, bins, isNarrow, slots);
        long offsetBits = frame.ReadNumber(0, 64L * values.Length, "the bits of the offsets");
        ref ulong words = ref frame.ReadWords(offsetBits);
        long codeBits = frame.ReadNumber(4 * precision, 16L * (values.Length + 4), "the bits of the code");
        long codeStart = (8 * (long)Unsafe.ByteOffset(ref words, ref frame.ReadWords(codeBits))) + (-codeBits & 7);
        var code = new Code(codeStart, codeStart + codeBits, precision);
        long bitsRead =
            isNarrow && widest > 0
                ? Decode<WithOffsets>(ref words, code, ref slots[0], values)
                : Decode<WithoutOffsets>(ref words, code, ref slots[0], values);
        if ((bitsRead < 0 || isNarrow ? bitsRead : AddOffsets(ref words, offsetBits, bins, widest, values)) != offsetBits)
        {
            throw frame.Damaged("the values do not agree with their bins");
        }
    }

    /// <summary>It counts the bins' weights up.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FillTable(ReadOnlySpan<uint> numbers, Span<Bin> bins, bool isNarrow, Span<Slot> slots)
    {
        ref Bin first = ref bins[0];
        int leadingZeros = BitOperations.LeadingZeroCount((uint)numbers.Length);
        slots = slots[..numbers.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            ref Bin bin = ref Unsafe.Add(ref first, numbers[i]);
            int rank = bin.Count++;
            int width = BitOperations.LeadingZeroCount((uint)rank) - leadingZeros;
            ref Slot slot = ref slots[i];
            slot.Least = isNarrow ? (int)bin.Least : (int)numbers[i];
            slot.Next = (ushort)((rank << width) - numbers.Length);
            slot.CodeWidth = (byte)width;
            slot.OffsetWidth = (byte)bin.Width;
        }
    }

    /// <summary>Returns the bits of the offsets that it has read, or -1 if the code does not end as it should.</summary>
    /// <remarks>The offsets lie before the code, so the code's end bounds both.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Decode<TOffsets>(ref ulong words, in Code code, ref Slot slots, Span<long> values)
        where TOffsets : struct, IOffsets
    {
        (long bit, long offsetBit) = (code.Start + (4 * code.Precision), 0);
        ulong window = Bits.Window(ref words, code.Start);
        nuint a = (nuint)Bits.Lowest(window, code.Precision);
        nuint b = (nuint)Bits.Lowest(window >>= code.Precision, code.Precision);
        nuint c = (nuint)Bits.Lowest(window >>= code.Precision, code.Precision);
        nuint d = (nuint)Bits.Lowest(window >> code.Precision, code.Precision);
        ulong offsets = 0;
        ref long value = ref values[0];
        for (int left = values.Length >> 2; left > 0 && bit <= code.End && offsetBit <= code.End; left--)
        {
            window = Bits.Window(ref words, bit);
            offsets = TOffsets.AreRead ? Bits.Window(ref words, offsetBit) : 0;
            value = Take<TOffsets>(ref slots, ref a, ref window, ref bit, ref offsets, ref offsetBit);
            Unsafe.Add(ref value, 1) = Take<TOffsets>(ref slots, ref b, ref window, ref bit, ref offsets, ref offsetBit);
            offsets = TOffsets.AreRead ? Bits.Window(ref words, offsetBit) : 0;
            Unsafe.Add(ref value, 2) = Take<TOffsets>(ref slots, ref c, ref window, ref bit, ref offsets, ref offsetBit);
            Unsafe.Add(ref value, 3) = Take<TOffsets>(ref slots, ref d, ref window, ref bit, ref offsets, ref offsetBit);
            value = ref Unsafe.Add(ref value, 4);
        }

        for (int next = values.Length & -4; next < values.Length && bit <= code.End && offsetBit <= code.End; next++)
        {
            (window, offsets) = (Bits.Window(ref words, bit), Bits.Window(ref words, offsetBit));
            values[next] = Take<TOffsets>(ref slots, ref a, ref window, ref bit, ref offsets, ref offsetBit);
            (a, b, c) = (b, c, a);
        }

        return bit == code.End && (a | b | c | d) == 0 ? offsetBit : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Take<TOffsets>(
        ref Slot slots,
        ref nuint state,
        ref ulong window,
        ref long bit,
        ref ulong offsets,
        ref long offsetBit
    )
        where TOffsets : struct, IOffsets
    {
        long value = Unsafe.Add(ref slots, state).Least;
        if (TOffsets.AreRead)
        {
            value += Bits.TakeLowest(ref offsets, ref offsetBit, Unsafe.Add(ref slots, state).OffsetWidth);
        }

        nuint next = Unsafe.Add(ref slots, state).Next;
        state = next + (nuint)Bits.TakeLowest(ref window, ref bit, Unsafe.Add(ref slots, state).CodeWidth);
        return value;
    }

    /// <summary>Replaces the numbers of bins with values, and returns the bits that it has read.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long AddOffsets(ref ulong words, long bitCount, ReadOnlySpan<Bin> bins, int widest, Span<long> values)
    {
        ref Bin first = ref MemoryMarshal.GetReference(bins);
        bool fitsWindow = widest <= Bits.WindowWidth;
        long bit = 0;
        foreach (ref long value in values)
        {
            if (bit > bitCount)
            {
                break;
            }

            ref Bin bin = ref Unsafe.Add(ref first, (nint)value);
            ulong window = fitsWindow ? Bits.Window(ref words, bit) : Bits.Read(ref words, bit, ulong.MaxValue);
            value = bin.Least + (long)Bits.Lowest(window, bin.Width);
            bit += bin.Width;
        }

        return bit;
    }

    /// <summary>Where the code lies, in bits from the first offset, and the width of a state.</summary>
    private readonly record struct Code(long Start, long End, int Precision);

    /// <summary>What a state stands for.</summary>
    private struct Slot
    {
        /// <summary>The start of the bin, or its number if the bins are not narrow.</summary>
        public int Least;

        /// <summary>The next state, less the bits that the code gives.</summary>
        public ushort Next;
        public byte CodeWidth;
        public byte OffsetWidth;
    }

    private readonly struct WithOffsets : IOffsets
    {
        public static bool AreRead => true;
    }

    private readonly struct WithoutOffsets : IOffsets
    {
        public static bool AreRead => false;
    }
}
