using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Encodings;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Columns;

/// <summary>Up to <see cref="PackedPage.Capacity"/> signed integers. Its owner knows how many.</summary>
/// <remarks>
/// A page that is filling is packed, and as wide as its values need: without negative ones it spends no bit on the sign. A
/// sealed page stays packed, or has an <see cref="Encoding"/> instead.
/// Appending stores into the word of the last value and the next, so another thread may read only what lies well before.
/// </remarks>
internal struct IntPage
{
    public ulong[] Words;
    public ulong Mask;
    public long Lowest;
    public PageEncoding? Encoding;
    public byte Width;

    /// <summary>How many values fit in <see cref="Words"/>. It is 0 once the page is sealed.</summary>
    public int Room;

    public static IntPage Empty =>
        new()
        {
            Words = [],
            Width = 1,
            Mask = 1,
        };

    public readonly long HeapBytes => Encoding?.SizeInBytes ?? Footprint.Of(Words);

    /// <summary>A sealed page of zeros, with room for fields of a width from 1 to 64.</summary>
    public static IntPage Create(int count, int width, long lowest) =>
        new()
        {
            Words = new ulong[PackedPage.Words(count, width)],
            Width = (byte)width,
            Mask = ulong.MaxValue >> (64 - width),
            Lowest = lowest,
        };

    /// <summary>Reads a value, unchecked. With <paramref name="narrow"/>, only its low 32 bits are sure to be right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Get(long slot, bool narrow = false)
    {
        if (Encoding is not null)
        {
            return Encoding.Get((int)slot);
        }

        ref ulong words = ref Bits.StartOf(Words);
        return (long)(narrow ? Bits.Window(ref words, slot * Width) & Mask : Bits.Read(ref words, slot * Width, Mask)) + Lowest;
    }

    public readonly void CopyTo(int slot, Span<long> values)
    {
        if (Encoding is null)
        {
            BitFields.Unpack(ref Words[0], (long)slot * Width, Width, Lowest, values);
            return;
        }

        for (int done = 0; done < values.Length; done += PageEncoding.MaxBatch)
        {
            Encoding.Decode(slot + done, values[done..Math.Min(values.Length, done + PageEncoding.MaxBatch)]);
        }
    }

    /// <summary>A packed copy of the first values, to which more can be appended.</summary>
    public readonly IntPage Reopen(int count)
    {
        using var scratch = new Scratch(count);
        CopyTo(0, scratch.Span);
        IntPage page = Enclosing(count, Extent.Of(scratch.Span));
        BitFields.Pack(ref page.Words[0], 0, scratch.Span, page.Lowest, page.Width);
        return page with { Room = count };
    }

    /// <summary>Writes a field that is still zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void SetField(int slot, ulong field) => Bits.Write(ref Bits.At(Words, 0), (long)slot * Width, field);

    /// <summary>Appends a value as number <paramref name="slot"/>, and returns by how many bytes the page grew.</summary>
    /// <param name="slot">The values so far.</param>
    /// <param name="value">The value.</param>
    /// <param name="spareBits">The room that may be taken beforehand, if the page has to grow.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Append(int slot, long value, long spareBits)
    {
        long growth = (ulong)(value - Lowest) > Mask || slot >= Room ? MakeRoom(slot, 1, new Extent(value, value), spareBits) : 0;
        SetField(slot, (ulong)(value - Lowest));
        return growth;
    }

    /// <inheritdoc cref="Append(int, long, long)"/>
    public long Append(int slot, ReadOnlySpan<long> values, long spareBits)
    {
        var extent = Extent.Of(values);
        long growth = !Holds(extent) || slot + values.Length > Room ? MakeRoom(slot, values.Length, extent, spareBits) : 0;
        BitFields.Pack(ref Words[0], (long)slot * Width, values, Lowest, Width);
        return growth;
    }

    /// <summary>A page of zeros whose range holds some values, and is symmetric if any is negative.</summary>
    private static IntPage Enclosing(int count, Extent extent)
    {
        int magnitude = Bits.Width((ulong)((extent.Least ^ (extent.Least >> 63)) | (extent.Greatest ^ (extent.Greatest >> 63))));
        return extent.Least < 0 ? Create(count, magnitude + 1, -1L << magnitude) : Create(count, Math.Max(1, magnitude), 0);
    }

    /// <remarks>A range may wrap around, and then has the values between two of its own only if they are in order.</remarks>
    private readonly bool Holds(Extent extent) =>
        (ulong)(extent.Greatest - Lowest) <= Mask && (ulong)(extent.Least - Lowest) <= (ulong)(extent.Greatest - Lowest);

    /// <remarks>Widening repacks the page, at most 64 times.</remarks>
    private long MakeRoom(int slot, int count, Extent extent, long spareBits)
    {
        long before = HeapBytes;
        if (Room == 0 && slot > 0)
        {
            this = Reopen(slot);
        }

        if (!Holds(extent))
        {
            IntPage wider = Enclosing(
                slot,
                new Extent(Math.Min(Lowest, extent.Least), Math.Max(Lowest + (long)Mask, extent.Greatest))
            );
            for (int earlier = 0; earlier < slot; earlier++)
            {
                wider.SetField(earlier, (ulong)(Get(earlier) - wider.Lowest));
            }

            this = wider;
        }

        PackedPage.Reserve(ref Words, (int)Math.Min(slot + count - 1 + (spareBits / Width), PackedPage.Capacity - 1), Width);
        Room = (Words.Length - 1) * 64 / Width;
        return HeapBytes - before;
    }
}
