using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Storage;

/// <summary>Signed integers in pages, each in the form and the width that suit its own values.</summary>
/// <remarks>
/// Only the last page changes, and the table is replaced rather than rearranged, so snapshots can share the rest.
/// </remarks>
internal struct AdaptiveIntVector()
{
    private IntPage[] _pages = [];
    private long _wordBytes;

    /// <summary>The number of the table's first page. Those before it were removed.</summary>
    private long _firstPage;

    public long Length { get; private set; }

    public readonly long HeapBytes => Footprint.Of(_pages) + _wordBytes;

    private readonly int PageCount => (int)(((Length + PackedPage.Capacity - 1) >> PackedPage.Shift) - _firstPage);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref IntPage PageOf(long index) => ref Bits.At(_pages, (index >> PackedPage.Shift) - _firstPage);

    /// <inheritdoc cref="IntPage.Get"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Get(long index, bool narrow) => PageOf(index).Get(index & (PackedPage.Capacity - 1), narrow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        int slot = (int)Length & (PackedPage.Capacity - 1);
        if (slot == 0)
        {
            AddPage(IntPage.Empty, 0);
        }

        // A long vector can afford more spare room, a 32nd of a bit a value, and then leaves less garbage behind.
        if (PageOf(Length).Append(slot, value, Length >> 5) is long growth and not 0)
        {
            _wordBytes += growth;
        }

        Length++;
    }

    /// <summary>Appends values that are not negative.</summary>
    [SkipLocalsInit]
    public void AddRange(ReadOnlySpan<int> values)
    {
        Span<long> wide = stackalloc long[256];
        for (int count; !values.IsEmpty; values = values[count..])
        {
            // The first makes room. As many as then fit without widening the page are packed in one go.
            Add(values[0]);
            values = values[1..];
            ref IntPage page = ref PageOf(Length - 1);
            int slot = (int)((Length - 1) & (PackedPage.Capacity - 1)) + 1;
            int most = Math.Min(Math.Min(values.Length, wide.Length), Math.Min(page.Room, PackedPage.Capacity) - slot);
            for (count = 0; count < most && (ulong)(values[count] - page.Lowest) <= page.Mask; count++)
            {
                wide[count] = values[count];
            }

            Bits.Pack(ref page.Words[0], slot * page.Width, wide[..count], page.Lowest, page.Width);
            Length += count;
        }
    }

    /// <summary>
    /// Replaces selected indices with the complements of their values, of up to 32 bits. No page has been dropped.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public readonly void Resolve(Span<long> indices, ReadOnlySpan<long> selection)
    {
        IntPage[] pages = _pages;
        long length = Length;
        foreach (long selected in selection)
        {
            ref long index = ref Bits.Selected(indices, selected);
            Throw.IfNotBelow(index, length, nameof(indices));
            index = ~Bits.At(pages, index >> PackedPage.Shift).Get(index & (PackedPage.Capacity - 1), narrow: true);
        }
    }

    /// <summary>Appends a page of that many values. The pages before it are full.</summary>
    public void AddPage(IntPage page, int count)
    {
        SealLast();
        Footprint.GrowTable(ref _pages, PageCount + 1);
        _pages[PageCount] = page;
        _wordBytes += Footprint.Of(page.Words);
        Length += count;
    }

    /// <summary>Drops the pages before the one that holds an index, once an eighth can go. Indices stay as they are.</summary>
    public void RemoveBefore(long index)
    {
        int dead = (int)((index >> PackedPage.Shift) - _firstPage);
        if (dead > PageCount / 8)
        {
            foreach (IntPage page in _pages.AsSpan(0, dead))
            {
                _wordBytes -= Footprint.Of(page.Words);
            }

            _pages = _pages[dead..PageCount];
            _firstPage += dead;
        }
    }

    public void TrimExcess()
    {
        if (Length > 0)
        {
            SealLast();
            Array.Resize(ref _pages, PageCount);
        }
    }

    private void SealLast()
    {
        if (Length > 0)
        {
            ref IntPage page = ref PageOf(Length - 1);
            _wordBytes -= Footprint.Of(page.Words);
            page = PageSealer.Seal(page, (int)((Length - 1) & (PackedPage.Capacity - 1)) + 1);
            _wordBytes += Footprint.Of(page.Words);
        }
    }
}
