using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Succinct.Internals.Segments;

/// <summary>Decodes Elias-Fano into a window of up to 65,536 bits, eight ones at a time.</summary>
/// <remarks>Offsets in such a window have 16 bits, so all arithmetic on them may wrap around.</remarks>
internal static class EliasFanoBits
{
    /// <summary>Four fields of up to this width fit one load.</summary>
    public const int MostWidth = Bits.WindowWidth / 4;

    /// <summary>For each byte, the zeros before each of its ones.</summary>
    private static readonly Vector128<ushort>[] ZerosBefore = [.. Enumerable.Range(0, 256).Select(CountZeros)];

    /// <summary>
    /// Sets the bits of the ones from one index up to a greater one, in words whose first bit is at a position.
    /// </summary>
    [SkipLocalsInit]
    public static void Set(in Segment segment, long index, long end, long start, ref ulong words)
    {
        int count = (int)(end - index);
        Span<ushort> offsets = stackalloc ushort[count + 16];
        FindOffsets(in segment, index, count, start, ref offsets[0]);
        SetAll(ref offsets[0], count, ref words);
    }

    /// <summary>Counts those of the same ones whose bits are set already.</summary>
    [SkipLocalsInit]
    public static int CountIn(in Segment segment, long index, long end, long start, ref ulong words)
    {
        int count = (int)(end - index);
        Span<ushort> offsets = stackalloc ushort[count + 16];
        FindOffsets(in segment, index, count, start, ref offsets[0]);
        ulong found = 0;
        foreach (nuint offset in offsets[..count])
        {
            found += (Unsafe.Add(ref words, offset >> 6) >> (int)offset) & 1;
        }

        return (int)found;
    }

    /// <summary>The offsets need room for 16 more.</summary>
    private static void FindOffsets(in Segment segment, long index, int count, long start, ref ushort offsets)
    {
        FindBuckets(in segment, index, count, ref offsets);
        AddFields(in segment, index, count, (ushort)(segment.First - start), ref offsets);
    }

    private static void FindBuckets(in Segment segment, long index, int count, ref ushort buckets)
    {
        long mark = EliasFanoEncoding.MarkOf(in segment, index);
        ref byte marks = ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref segment.Marks), (nint)(mark >> 3));
        ref Vector128<ushort> table = ref MemoryMarshal.GetArrayDataReference(ZerosBefore);
        uint zeros = (uint)((mark & -8) - index - 1);
        uint own = marks & (uint.MaxValue << (int)(mark & 7));
        for (nuint done = 0; done < (nuint)count; own = marks = ref Unsafe.Add(ref marks, 1))
        {
            (Unsafe.Add(ref table, own) + Vector128.Create((ushort)zeros)).StoreUnsafe(ref buckets, done);
            uint ones = uint.PopCount(own);
            done += ones;
            zeros += 8 - ones;
        }
    }

    private static void AddFields(in Segment segment, long index, int count, ushort first, ref ushort offsets)
    {
        int width = segment.Width;
        ref ulong fields = ref segment.Fields;
        Vector128<ulong> pairMask = Vector128.Create(Bits.Mask(2 * width));
        Vector128<uint> mask = Vector128.Create((uint)Bits.Mask(width));
        Vector128<ushort> firsts = Vector128.Create(first);
        long bit = index * width;
        long lastBit = (index + count) * width;
        for (nuint done = 0; done < (nuint)count; done += 8, bit += 8 * width)
        {
            // Each load has four fields. They move apart in pairs, and then one by one.
            var fours = Vector128.Create(
                Bits.Window(ref fields, bit),
                Bits.Window(ref fields, Bits.Min(bit + (4 * width), lastBit))
            );
            Vector128<uint> pairs = ((fours & pairMask) | (fours >>> (2 * width) << 32)).AsUInt32();
            Vector128<ushort> own = ((pairs & mask) | (((pairs >>> width) & mask) << 16)).AsUInt16();
            ((Vector128.LoadUnsafe(ref offsets, done) << width) + own + firsts).StoreUnsafe(ref offsets, done);
        }
    }

    /// <summary>The four quarters take turns, since a write to a word has to wait for the last one.</summary>
    private static void SetAll(ref ushort offsets, int count, ref ulong words)
    {
        nuint quarter = (nuint)count / 4;
        for (nuint i = 0; i < quarter; i++)
        {
            SetOne(ref words, Unsafe.Add(ref offsets, i));
            SetOne(ref words, Unsafe.Add(ref offsets, i + quarter));
            SetOne(ref words, Unsafe.Add(ref offsets, i + (2 * quarter)));
            SetOne(ref words, Unsafe.Add(ref offsets, i + (3 * quarter)));
        }

        for (nuint i = 4 * quarter; i < (nuint)count; i++)
        {
            SetOne(ref words, Unsafe.Add(ref offsets, i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetOne(ref ulong words, nuint offset) => Unsafe.Add(ref words, offset >> 6) |= 1UL << (int)offset;

    private static Vector128<ushort> CountZeros(int bits)
    {
        Span<ushort> zeros = stackalloc ushort[8];
        for (int one = 0; bits != 0; one++, bits &= bits - 1)
        {
            zeros[one] = (ushort)(BitOperations.TrailingZeroCount(bits) - one);
        }

        return Vector128.Create<ushort>(zeros);
    }
}
