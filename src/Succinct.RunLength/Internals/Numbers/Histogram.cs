using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>The different values of a page in the order of their first appearance, and how often each comes.</summary>
internal readonly ref struct Histogram
{
    private readonly Scratch _values;
    private readonly Scratch _counts;
    private readonly Scratch _codes;
    private readonly int _length;

    public Histogram(ReadOnlySpan<long> values, Extent extent)
    {
        _length = values.Length;
        _values = new Scratch(values.Length + 1);
        _counts = new Scratch((values.Length / 2) + 1);
        _codes = new Scratch((values.Length / 4) + 1);

        // A quarter of the slots at most are taken, since a collision is a mispredicted branch.
        int slotBits = Bits.WidthFor(4 * values.Length);
        bool isDirect = extent.Width <= slotBits;
        using var scratch = new Scratch(((1 << slotBits) / 4) + 1);

        // Each slot has a code plus 1. A narrow value is its own slot, and a wide one is hashed with open addressing.
        Span<ushort> slots = MemoryMarshal.Cast<long, ushort>(scratch.Span)[..(isDirect ? (int)extent.Size + 1 : 1 << slotBits)];
        Span<long> distinct = _values.Span;
        Span<int> counts = MemoryMarshal.Cast<long, int>(_counts.Span);
        Span<ushort> codes = Codes;
        slots.Clear();

        Count = isDirect
            ? Tally(values, new Direct(extent.Least), slots, distinct, counts, codes)
            : Tally(values, new Hashed(64 - slotBits), slots, distinct, counts, codes);
    }

    private interface ISlots
    {
        /// <summary>The slot that has a value's code plus 1, or else the free one where that belongs.</summary>
        ref ushort Find(long value, ref ushort slots, ref long distinct);
    }

    public int Count { get; }

    public Span<long> Values => _values.Span[..Count];

    public Span<int> Counts => MemoryMarshal.Cast<long, int>(_counts.Span)[..Count];

    /// <summary>For each value of the page, its place in <see cref="Values"/>.</summary>
    public Span<ushort> Codes => MemoryMarshal.Cast<long, ushort>(_codes.Span)[.._length];

    public void Dispose()
    {
        _values.Dispose();
        _counts.Dispose();
        _codes.Dispose();
    }

    /// <summary>Gives each value its place among some different ones, or -1.</summary>
    public static void FindCodes(ReadOnlySpan<long> known, ReadOnlySpan<long> values, Span<long> codes)
    {
        var extent = Extent.Of(known);
        if (extent.Size < (ulong)values.Length * 2)
        {
            FindNarrowCodes(known, extent, values, codes);
            return;
        }

        // A table with many free slots makes the first probe the last, and so its branch predictable.
        var hashed = new Hashed(64 - Math.Min(14, Bits.WidthFor(known.Length) + 6));
        using var scratch = new Scratch(hashed.SlotCount / 4);
        scratch.Span.Clear();
        ref ushort slots = ref Unsafe.As<long, ushort>(ref scratch.Span[0]);
        ref long distinct = ref MemoryMarshal.GetReference(known);
        for (int code = 0; code < known.Length; code++)
        {
            hashed.Find(known[code], ref slots, ref distinct) = (ushort)(code + 1);
        }

        codes = codes[..values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            codes[i] = hashed.Find(values[i], ref slots, ref distinct) - 1;
        }
    }

    /// <summary>Each value in the range of the known ones has a slot, and all others share the one after those.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FindNarrowCodes(ReadOnlySpan<long> known, Extent extent, ReadOnlySpan<long> values, Span<long> codes)
    {
        long other = (long)extent.Size + 1;
        using var scratch = new Scratch(((int)other / 4) + 1);
        scratch.Span.Fill(-1);
        ref short slots = ref Unsafe.As<long, short>(ref scratch.Span[0]);
        for (int code = 0; code < known.Length; code++)
        {
            Unsafe.Add(ref slots, (nint)(known[code] - extent.Least)) = (short)code;
        }

        codes = codes[..values.Length];
        ReadOnlySpan<Vector<long>> vectors = MemoryMarshal.Cast<long, Vector<long>>(values);
        Span<Vector<long>> places = Sequences.VectorsOf(codes);
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = (Vector<long>)
                Vector.Min((Vector<ulong>)(vectors[i] - new Vector<long>(extent.Least)), new Vector<ulong>((ulong)other));
        }

        for (int i = places.Length * Vector<long>.Count; i < values.Length; i++)
        {
            codes[i] = (long)Math.Min((ulong)(values[i] - extent.Least), (ulong)other);
        }

        foreach (ref long code in codes)
        {
            code = Unsafe.Add(ref slots, (nint)code);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Tally<TSlots>(
        ReadOnlySpan<long> values,
        TSlots finder,
        Span<ushort> slots,
        Span<long> distinct,
        Span<int> counts,
        Span<ushort> codes
    )
        where TSlots : struct, ISlots
    {
        ref ushort firstSlot = ref slots[0];
        ref long firstValue = ref distinct[0];
        ref int firstCount = ref counts[0];
        ref ushort code = ref codes[0];
        nint count = 0;
        foreach (long value in values)
        {
            ref ushort slot = ref finder.Find(value, ref firstSlot, ref firstValue);
            nint own = slot;
            if (typeof(TSlots) == typeof(Hashed))
            {
                // Whether a wide value is new cannot be predicted, so the next entry is filled either way.
                nint isNew = Unsafe.BitCast<bool, byte>(own == 0);
                Unsafe.Add(ref firstValue, count) = value;
                Unsafe.Add(ref firstCount, count) = 0;
                count += isNew;
                slot = (ushort)(own |= count & -isNew);
            }
            else if (own == 0)
            {
                Unsafe.Add(ref firstValue, count) = value;
                Unsafe.Add(ref firstCount, count) = 0;
                slot = (ushort)(own = ++count);
            }

            Unsafe.Add(ref firstCount, own - 1)++;
            code = (ushort)(own - 1);
            code = ref Unsafe.Add(ref code, 1);
        }

        return (int)count;
    }

    private readonly struct Direct(long least) : ISlots
    {
        public ref ushort Find(long value, ref ushort slots, ref long distinct) =>
            ref Unsafe.Add(ref slots, (nint)(value - least));
    }

    private readonly struct Hashed(int shift) : ISlots
    {
        public int SlotCount => 1 << (64 - shift);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref ushort Find(long value, ref ushort slots, ref long distinct)
        {
            nint slot = (nint)((ulong)(value ^ (value >> 29)) * 0x9E3779B97F4A7C15 >> shift);

            // One test for both ways to stop, since which of them it is cannot be predicted.
            for (
                nint own;
                (own = Unsafe.Add(ref slots, slot)) * (Unsafe.Add(ref distinct, own - (own != 0 ? 1 : 0)) != value ? 1 : 0) != 0;

            )
            {
                slot = (slot + 1) & (SlotCount - 1);
            }

            return ref Unsafe.Add(ref slots, slot);
        }
    }
}
