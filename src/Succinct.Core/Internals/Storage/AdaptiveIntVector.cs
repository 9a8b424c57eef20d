using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Internals.Storage;

/// <summary>Signed integers in pages, each page packed to the width that its own values need.</summary>
/// <remarks>A page without negative values spends no bit on the sign. Widening repacks one page, at most 64 times.</remarks>
internal struct AdaptiveIntVector()
{
    private Page[] _pages = [];
    private long _wordBytes;

    public long Length { get; private set; }

    public readonly long HeapBytes => Footprint.Of(_pages) + _wordBytes;

    /// <summary>Reads a value, unchecked. <paramref name="narrow"/> promises that no value needs over 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Get(long index, bool narrow)
    {
        ref Page page = ref Bits.At(_pages, index >> PackedPage.Shift);
        long bit = (index & (PackedPage.Capacity - 1)) * page.Width;
        ref ulong words = ref Bits.StartOf(page.Words);
        ulong field = narrow ? Bits.Window(ref words, bit) & page.Mask : Bits.Read(ref words, bit, page.Mask);
        return (long)field + page.Lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        int slot = (int)Length & (PackedPage.Capacity - 1);
        if (slot == 0)
        {
            AddPage();
        }

        ref Page page = ref _pages[Length >> PackedPage.Shift];
        if ((ulong)(value - page.Lowest) > page.Mask || slot >= page.Room)
        {
            MakeRoom(ref page, slot, value);
        }

        Bits.Write(ref Bits.At(page.Words, 0), (long)slot * page.Width, (ulong)(value - page.Lowest));
        Length++;
    }

    public void TrimExcess()
    {
        if (Length == 0)
        {
            return;
        }

        Array.Resize(ref _pages, (int)((Length - 1) >> PackedPage.Shift) + 1);
        ref Page page = ref _pages[^1];
        page.Room = (int)((Length - 1) & (PackedPage.Capacity - 1)) + 1;
        _wordBytes -= Footprint.Of(page.Words);
        Array.Resize(ref page.Words, PackedPage.Words(page.Room, page.Width));
        _wordBytes += Footprint.Of(page.Words);
    }

    private void AddPage()
    {
        int index = (int)(Length >> PackedPage.Shift);
        Footprint.GrowTable(ref _pages, index + 1);
        _pages[index] = new Page
        {
            Words = [],
            Width = 1,
            Mask = 1,
        };
    }

    private void MakeRoom(ref Page page, int slot, long value)
    {
        _wordBytes -= Footprint.Of(page.Words);
        if ((ulong)(value - page.Lowest) > page.Mask)
        {
            page = Widen(page, slot, value);
        }

        // A long vector can afford more spare room, a 32nd of a bit a value, and then leaves less garbage behind.
        int ahead = (int)Math.Min((Length >> 5) / page.Width, PackedPage.Capacity - 1 - slot);
        PackedPage.Reserve(ref page.Words, slot + ahead, page.Width);
        page.Room = (page.Words.Length - 1) * 64 / page.Width;
        _wordBytes += Footprint.Of(page.Words);
    }

    private readonly Page Widen(Page page, int count, long value)
    {
        bool wasSigned = page.Lowest < 0;
        bool signed = wasSigned || value < 0;
        int magnitude = Math.Max(
            page.Width - (wasSigned ? 1 : 0),
            64 - BitOperations.LeadingZeroCount((ulong)(value ^ (value >> 63)))
        );
        int width = magnitude + (signed ? 1 : 0);
        var wider = new Page
        {
            Words = new ulong[PackedPage.Words(count, width)],
            Width = width,
            Mask = ulong.MaxValue >> (64 - width),
            Lowest = signed ? -1L << magnitude : 0,
        };
        for (int slot = 0; slot < count; slot++)
        {
            Bits.Write(ref wider.Words[0], (long)slot * width, (ulong)(Get(Length - count + slot, narrow: false) - wider.Lowest));
        }

        return wider;
    }

    private struct Page
    {
        public ulong[] Words;
        public ulong Mask;

        /// <summary>The value that a field of zeros stands for: 0, or the most negative one of this width.</summary>
        public long Lowest;
        public int Width;

        /// <summary>How many values fit in <see cref="Words"/>.</summary>
        public int Room;
    }
}
