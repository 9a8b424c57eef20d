using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Storage;

internal enum PageKind : byte
{
    /// <summary>Each value less <see cref="IntPage.Lowest"/>.</summary>
    Plain,

    /// <summary>
    /// A code for each value, and from the word numbered <see cref="IntPage.Lowest"/> on the values that they name.
    /// </summary>
    Dictionary,

    /// <summary>See <see cref="LinePage"/>.</summary>
    Lines,
}

/// <summary>Up to <see cref="PackedPage.Capacity"/> signed integers. Its owner knows how many.</summary>
/// <remarks>
/// A page that is filling is plain, and as wide as its values need: without negative ones it spends no bit on the sign.
/// Appending stores into the word of the last value and the next, so another thread may read only what lies well before.
/// </remarks>
internal struct IntPage
{
    public ulong[] Words;
    public ulong Mask;
    public long Lowest;
    public byte Width;
    public PageKind Kind;

    /// <summary>How many values fit in <see cref="Words"/>. It is 0 once the page is sealed.</summary>
    public int Room;

    public static IntPage Empty =>
        new()
        {
            Words = [],
            Width = 1,
            Mask = 1,
        };

    /// <summary>A sealed page of zeros, with room for fields of a width from 1 to 64 and for further words.</summary>
    public static IntPage Create(int count, int width, long lowest, int moreWords = 0) =>
        new()
        {
            Words = new ulong[PackedPage.Words(count, width) + moreWords],
            Width = (byte)width,
            Mask = ulong.MaxValue >> (64 - width),
            Lowest = lowest,
        };

    /// <summary>Reads a value, unchecked. With <paramref name="narrow"/>, only its low 32 bits are sure to be right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Get(long slot, bool narrow = false)
    {
        if (Kind != PageKind.Plain)
        {
            return Decode(slot);
        }

        ref ulong words = ref Bits.StartOf(Words);
        return (long)(narrow ? Bits.Window(ref words, slot * Width) & Mask : Bits.Read(ref words, slot * Width, Mask)) + Lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong FieldAt(long slot) => Bits.Read(ref Bits.StartOf(Words), slot * Width, Mask);

    /// <summary>Writes a field that is still zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void SetField(int slot, ulong field) => Bits.Write(ref Bits.At(Words, 0), (long)slot * Width, field);

    /// <summary>Appends a value as number <paramref name="slot"/>, and returns by how many bytes the page grew.</summary>
    /// <param name="slot">The values so far.</param>
    /// <param name="value">The value.</param>
    /// <param name="spareBits">The room that may be taken beforehand, if the page has to grow.</param>
    /// <param name="capacity">The most values that the page will get.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Append(int slot, long value, long spareBits, int capacity = PackedPage.Capacity)
    {
        long growth = (ulong)(value - Lowest) > Mask || slot >= Room ? MakeRoom(slot, value, spareBits, capacity) : 0;
        SetField(slot, (ulong)(value - Lowest));
        return growth;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly long Decode(long slot) =>
        Kind == PageKind.Dictionary ? (long)Bits.At(Words, Lowest + (long)FieldAt(slot)) : LinePage.Get(Words, slot);

    /// <remarks>Widening repacks the page, at most 64 times.</remarks>
    private long MakeRoom(int slot, long value, long spareBits, int capacity)
    {
        long before = Footprint.Of(Words);
        if (Room == 0 && slot > 0)
        {
            IntPage reopened = Empty;
            for (int earlier = 0; earlier < slot; earlier++)
            {
                reopened.Append(earlier, Get(earlier), 0, capacity);
            }

            this = reopened;
        }

        if ((ulong)(value - Lowest) > Mask)
        {
            this = Widen(slot, value);
        }

        PackedPage.Reserve(ref Words, slot + (int)Math.Min(spareBits / Width, capacity - 1 - slot), Width, capacity);
        Room = (Words.Length - 1) * 64 / Width;
        return Footprint.Of(Words) - before;
    }

    private readonly IntPage Widen(int count, long value)
    {
        bool wasSigned = Lowest < 0;
        bool signed = wasSigned || value < 0;
        int magnitude = Math.Max(Width - (wasSigned ? 1 : 0), Bits.Width((ulong)(value ^ (value >> 63))));
        IntPage wider = Create(count, magnitude + (signed ? 1 : 0), signed ? -1L << magnitude : 0);
        for (int slot = 0; slot < count; slot++)
        {
            wider.SetField(slot, (ulong)(Get(slot) - wider.Lowest));
        }

        return wider;
    }
}
