using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>
/// A column as each value's bin, entropy-coded, and its offset within that bin. docs/saved-vectors.md specifies it.
/// </summary>
/// <remarks>
/// The code is Duda's table variant of asymmetric numeral systems. As in Pcodec, four states take turns, so that no value waits
/// for the one before, and the offsets lie apart from the code.
/// </remarks>
internal static class AnsColumn
{
    public const int LeastPrecision = 4;

    /// <summary>Four codes of this width fit one load.</summary>
    public const int MostPrecision = 14;

    public static void Write(FrameWriter writer, ReadOnlySpan<long> values, scoped in Bins bins)
    {
        ReadOnlySpan<Bin> all = bins.All;

        // A larger table comes closer to the entropy, and takes longer to build.
        int precision = Math.Max(
            Math.Max(LeastPrecision, Bits.WidthFor(all.Length + 1)),
            Math.Min(Bits.WidthFor(values.Length), Math.Clamp(Bits.WidthFor(all.Length) + 3, 9, 11))
        );
        using var scratch = new Scratch(4 * all.Length);
        Span<long> order = Sorted(all, scratch.Span[..all.Length], scratch.Span.Slice(all.Length, all.Length));
        Span<Bin> weighted = MemoryMarshal.Cast<long, Bin>(scratch.Span[(2 * all.Length)..]);
        Weigh(all, order, values.Length, precision, weighted);
        writer.WriteNumber(precision);
        writer.WriteNumber(all.Length);
        long offsetBits = 0;
        for (int place = 0; place < all.Length; place++)
        {
            Bins.WriteBin(writer, weighted[place], place == 0 ? default : weighted[place - 1]);
            offsetBits += all[place].Count * all[place].Width;
        }

        ReadOnlySpan<ushort> numbers = bins.Number();
        writer.WriteNumber(offsetBits);
        WriteOffsets(writer, values, numbers, all, offsetBits);
        WriteCodes(writer, numbers, weighted, order, precision);
    }

    /// <summary>The numbers of the bins, by where they start.</summary>
    private static Span<long> Sorted(ReadOnlySpan<Bin> bins, Span<long> keys, Span<long> order)
    {
        for (int number = 0; number < bins.Length; number++)
        {
            (keys[number], order[number]) = (bins[number].Least, number);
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

        return order;
    }

    /// <summary>Gives each bin one slot of the table, and shares out the others among those that deserve more.</summary>
    private static void Weigh(ReadOnlySpan<Bin> bins, ReadOnlySpan<long> order, int length, int precision, Span<Bin> weighted)
    {
        long total = 0;
        foreach (Bin bin in bins)
        {
            total += Math.Max(0, ((long)bin.Count << precision) - length);
        }

        (long claimed, int given) = (0, 0);
        for (int place = 0; place < order.Length; place++)
        {
            Bin bin = bins[(int)order[place]];
            claimed += Math.Max(0, ((long)bin.Count << precision) - length);
            int through = (int)(((claimed * ((1 << precision) - bins.Length)) + (total / 2)) / total);
            (weighted[place], given) = (bin with { Count = 1 + through - given }, through);
        }
    }

    /// <summary>Gives each slot the number of its bin. The step is odd, so it reaches all.</summary>
    public static void Spread(ReadOnlySpan<Bin> bins, Span<uint> slots)
    {
        // A loop over each bin's slots would be mispredicted, so the bins' starts are marked first.
        using var scratch = new Scratch((slots.Length / 8) + 1);
        Span<byte> starts = MemoryMarshal.AsBytes(scratch.Span)[..(slots.Length + 1)];
        starts.Clear();
        int end = 0;
        foreach (ref readonly Bin bin in bins)
        {
            starts[end += bin.Count] = 1;
        }

        int step = (slots.Length / 2) + (slots.Length / 8) + 3;
        int slot = 0;
        uint number = 0;
        foreach (byte start in starts[..slots.Length])
        {
            slots[slot] = number += start;
            slot = (slot + step) & (slots.Length - 1);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteOffsets(
        FrameWriter writer,
        ReadOnlySpan<long> values,
        ReadOnlySpan<ushort> numbers,
        ReadOnlySpan<Bin> bins,
        long bitCount
    )
    {
        ref ulong words = ref writer.ReserveWords(bitCount + 64)[0];
        ref Bin first = ref MemoryMarshal.GetReference(bins);
        (ulong pending, long bit) = (0, 0);
        numbers = numbers[..values.Length];
        for (int i = 0; i < values.Length && bitCount > 0; i++)
        {
            ref Bin bin = ref Unsafe.Add(ref first, numbers[i]);
            (ulong offset, int filled) = ((ulong)(values[i] - bin.Least), (int)bit & 63);
            pending |= offset << filled;
            if (filled + bin.Width >= 64)
            {
                Unsafe.Add(ref words, (nint)(bit >> 6)) = pending;
                pending = offset >> 1 >> ~filled;
            }

            bit += bin.Width;
        }

        Unsafe.Add(ref words, (nint)(bit >> 6)) = pending;
        writer.Advance((int)((bitCount + 7) >> 3));
    }

    /// <summary>The coder works from the last value to the first, and fills its bytes from the end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteCodes(
        FrameWriter writer,
        ReadOnlySpan<ushort> numbers,
        Span<Bin> bins,
        ReadOnlySpan<long> order,
        int precision
    )
    {
        int size = 1 << precision;
        using var scratch = new Scratch(bins.Length + size + (numbers.Length / 4) + 4);
        Span<Step> steps = MemoryMarshal.Cast<long, Step>(scratch.Span[..bins.Length]);
        Span<uint> slots = MemoryMarshal.Cast<long, uint>(scratch.Span.Slice(bins.Length, size / 2));
        Span<uint> states = MemoryMarshal.Cast<long, uint>(scratch.Span.Slice(bins.Length + (size / 2), size / 2));
        Span<byte> bytes = MemoryMarshal.AsBytes(scratch.Span[(bins.Length + size)..]);
        Spread(bins, slots);
        for (int place = 0, before = 0; place < bins.Length; place++)
        {
            int weight = bins[place].Count;
            int width = precision - BitOperations.Log2((uint)weight);
            steps[(int)order[place]] = new Step((width << 16) - (weight << width), before - weight);
            (bins[place].Count, before) = (before, before + weight);
        }

        for (int slot = 0; slot < size; slot++)
        {
            states[bins[(int)slots[slot]].Count++] = (uint)(size + slot);
        }

        var coder = new Coder(ref steps[0], ref states[0], ref bytes[^8]);
        (uint a, uint b, uint c, uint d) = ((uint)size, (uint)size, (uint)size, (uint)size);
        int next = numbers.Length & -4;
        c = next + 2 < numbers.Length ? coder.Put(c, numbers[next + 2]) : c;
        b = next + 1 < numbers.Length ? coder.Put(b, numbers[next + 1]) : b;
        a = next < numbers.Length ? coder.Put(a, numbers[next]) : a;
        for (coder.Drain(); next > 0; next -= 4, coder.Drain())
        {
            d = coder.Put(d, numbers[next - 1]);
            c = coder.Put(c, numbers[next - 2]);
            b = coder.Put(b, numbers[next - 3]);
            a = coder.Put(a, numbers[next - 4]);
        }

        coder.Push(d, precision);
        coder.Push(c, precision);
        coder.Push(b, precision);
        coder.Push(a, precision);
        long bitCount = coder.Finish(ref bytes[^8]);
        writer.WriteNumber(bitCount);
        writer.WriteBytes(bytes[^(int)((bitCount + 7) >> 3)..]);
    }

    /// <summary>
    /// For one bin: what to add to a state so that its top half is the bits to write, and where its next states are.
    /// </summary>
    private readonly record struct Step(int WidthBias, int TableBias);

    /// <summary>Writes bits before those that it has written.</summary>
    private ref struct Coder(ref Step steps, ref uint states, ref byte lastWord)
    {
        private readonly ref Step _steps = ref steps;
        private readonly ref uint _states = ref states;
        private ref byte _word = ref lastWord;
        private ulong _pending;
        private int _count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Put(uint state, ushort number)
        {
            ref Step step = ref Unsafe.Add(ref _steps, number);
            int width = ((int)state + step.WidthBias) >> 16;
            Push(state, width);
            return Unsafe.Add(ref _states, (int)(state >> width) + step.TableBias);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Push(uint bits, int width) =>
            (_pending, _count) = ((_pending << width) | Bits.Lowest(bits, width), _count + width);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Drain()
        {
            Unsafe.WriteUnaligned(ref _word, _pending << 1 << ~_count);
            _word = ref Unsafe.Subtract(ref _word, _count >> 3);
            _count &= 7;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long Finish(ref byte last)
        {
            Drain();
            return (8 * (long)Unsafe.ByteOffset(ref _word, ref last)) + _count;
        }
    }
}
