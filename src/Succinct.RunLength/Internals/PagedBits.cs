using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals;

/// <summary>
/// A bit string of fixed capacity whose pages are allocated as they are written. Its full size is known beforehand.
/// </summary>
internal sealed class PagedBits(long capacity)
{
    private const int PageShift = 12;
    private const int PageWords = 1 << PageShift;

    private readonly ulong[][] _pages = new ulong[PagesFor(capacity)][];

    public long SizeInBytes { get; private set; } = OverheadFor(capacity);

    public static long SizeWhenFull(long capacity) =>
        OverheadFor(capacity) + (PagesFor(capacity) * Footprint.ArrayHeader) + (8 * WordsFor(capacity));

    /// <summary>A word of a page that has been written to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Word(long index) => _pages[index >> PageShift][index & (PageWords - 1)];

    /// <summary>Reads a field of 1 to 63 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Read(long bit, int width) =>
        (long)(((Word(bit >> 6) >> (int)bit) | (Word((bit + width - 1) >> 6) << 1 << ~(int)bit)) & Bits.Mask(width));

    /// <summary>Writes a field into bits that are still zero.</summary>
    public void Write(long bit, int width, long value)
    {
        Writable(bit >> 6) |= (ulong)value << (int)bit;
        Writable((bit + width - 1) >> 6) |= (ulong)value >> 1 >> ~(int)bit;
    }

    private static long WordsFor(long capacity) => (capacity + 63) >> 6;

    private static long PagesFor(long capacity) => (WordsFor(capacity) + PageWords - 1) >> PageShift;

    private static long OverheadFor(long capacity) =>
        Footprint.ObjectHeader + 24 + Footprint.OfArray<ulong[]>(PagesFor(capacity));

    private ref ulong Writable(long index)
    {
        ref ulong[] page = ref _pages[index >> PageShift];
        if (page is null)
        {
            page = new ulong[Math.Min(PageWords, WordsFor(capacity) - (index & -PageWords))];
            SizeInBytes += Footprint.Of(page);
        }

        return ref page[index & (PageWords - 1)];
    }
}
