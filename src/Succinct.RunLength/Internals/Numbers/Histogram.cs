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
        int slotBits = Bits.WidthFor(2 * values.Length);
        bool isDirect = extent.Width <= slotBits;
        using var scratch = new Scratch(((1 << slotBits) / 4) + 1);

        // Each slot has a code plus 1. A narrow value is its own slot, and a wide one is hashed with open addressing.
        Span<ushort> slots = MemoryMarshal.Cast<long, ushort>(scratch.Span)[..(isDirect ? (int)extent.Size + 1 : 1 << slotBits)];
        Span<long> distinct = _values.Span;
        Span<int> counts = MemoryMarshal.Cast<long, int>(_counts.Span);
        Span<ushort> codes = Codes;
        slots.Clear();
        counts.Clear();
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            long value = values[i];
            int slot = isDirect
                ? (int)(value - extent.Least)
                : (int)((ulong)(value ^ (value >> 29)) * 0x9E3779B97F4A7C15 >> (64 - slotBits));
            while (!isDirect && slots[slot] != 0 && distinct[slots[slot] - 1] != value)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            if (slots[slot] == 0)
            {
                distinct[count] = value;
                slots[slot] = (ushort)++count;
            }

            counts[codes[i] = (ushort)(slots[slot] - 1)]++;
        }

        Count = count;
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
}
