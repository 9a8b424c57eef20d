using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Encodings;

namespace Succinct.RunLength.Internals.Columns;

/// <summary>Signed integers in pages, each in the form and the width that suit its own values.</summary>
/// <remarks>
/// Only the last page changes, and the table is replaced rather than rearranged, so snapshots can share the rest.
/// </remarks>
/// <param name="packedWidth">Up to this width, pages stay packed for the sake of fast reads.</param>
internal struct IntColumn(int packedWidth) : IColumn
{
    private IntPage[] _pages = [];
    private long _wordBytes;

    /// <summary>The number of the table's first page. Those before it were removed.</summary>
    private long _firstPage;

    /// <summary>What sealing has saved so far, as far as it matters.</summary>
    private int _savedBytes;

    /// <summary>Whether a snapshot may be reading the last page's words.</summary>
    private bool _isShared;

    /// <summary>How many of the first pages are sealed quickly.</summary>
    private short _postponedPages;
    private readonly byte _packedWidth = (byte)packedWidth;

    public long Length { get; private set; }

    public readonly long HeapBytes => Footprint.Of(_pages) + _wordBytes;

    public readonly IntPage LastPage => _pages[PageCount - 1];

    private readonly int PageCount => (int)(((Length + PackedPage.Capacity - 1) >> PackedPage.Shift) - _firstPage);

    private readonly int LastCount => (int)((Length - 1) & (PackedPage.Capacity - 1)) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref IntPage PageOf(long index) => ref Bits.At(_pages, (index >> PackedPage.Shift) - _firstPage);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Get(long index, bool narrow = false) => PageOf(index).Get(index & (PackedPage.Capacity - 1), narrow);

    public readonly void CopyTo(long index, Span<long> values)
    {
        for (int count; !values.IsEmpty; values = values[count..], index += count)
        {
            int slot = (int)index & (PackedPage.Capacity - 1);
            count = Math.Min(values.Length, PackedPage.Capacity - slot);
            PageOf(index).CopyTo(slot, values[..count]);
        }
    }

    /// <summary>The numbers as they are now, for any thread.</summary>
    public ColumnSnapshot Snapshot()
    {
        _isShared = true;
        return Length == 0 ? default : new ColumnSnapshot(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        int slot = (int)Length & (PackedPage.Capacity - 1);
        if (slot == 0)
        {
            OpenPage();
        }

        // A long vector can afford more spare room, a 32nd of a bit a value, and then leaves less garbage behind.
        if (PageOf(Length).Append(slot, value, Length >> 5) is long growth and not 0)
        {
            _wordBytes += growth;
        }

        Length++;
    }

    /// <summary>Appends one or more values that fit the last page, or start a new one. A whole one is sealed at once.</summary>
    public void AddRange(ReadOnlySpan<long> values)
    {
        if (values.Length == PackedPage.Capacity)
        {
            SealLast();
            AddPage(
                IsPostponed(PageCount) ? PageSealer.SealQuickly(values) : PageSealer.Seal(values, _packedWidth, Model(PageCount))
            );
            Length += values.Length;
            return;
        }

        Add(values[0]);
        if (values.Length > 1)
        {
            _wordBytes += PageOf(Length).Append((int)(Length % PackedPage.Capacity), values[1..], Length >> 5);
            Length += values.Length - 1;
        }
    }

    /// <summary>Lets the first pages of an empty column be sealed quickly, and compressed only when it is trimmed.</summary>
    /// <remarks>They take 32 MB at most, and no more than a sixteenth of the memory that the process may have.</remarks>
    public void PostponeEncoding() =>
        _postponedPages = (short)Math.Min(512, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20);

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

    /// <summary>Drops the pages before the one that holds an index, once an eighth can go. Indices stay as they are.</summary>
    public void RemoveBefore(long index)
    {
        int dead = (int)((index >> PackedPage.Shift) - _firstPage);
        if (dead > PageCount / 8)
        {
            foreach (IntPage page in _pages.AsSpan(0, dead))
            {
                _wordBytes -= page.HeapBytes;
            }

            _pages = _pages[dead..PageCount];
            _firstPage += dead;
        }
    }

    /// <summary>Keeps the numbers before an index, which are one or more. What a snapshot may read is copied first.</summary>
    public void Truncate(long length)
    {
        if (length == Length)
        {
            return;
        }

        (int pageCount, int end) = (PageCount, LastCount);
        Length = length;
        if (PageCount < pageCount)
        {
            foreach (IntPage dropped in _pages.AsSpan(PageCount..pageCount))
            {
                _wordBytes -= dropped.HeapBytes;
            }

            _pages = _pages[..PageCount];
        }

        ref IntPage page = ref PageOf(length - 1);
        if (page.Room == 0 || _isShared)
        {
            Reopen(ref page, LastCount);
            _isShared = false;
            return;
        }

        int bit = LastCount * page.Width;
        page.Words[bit >> 6] &= Bits.Mask(bit & 63);
        page.Words.AsSpan(((bit >> 6) + 1)..PackedPage.Words(end, page.Width)).Clear();
    }

    public void TrimExcess()
    {
        if (Length > 0)
        {
            (int postponed, _postponedPages) = ((int)Math.Clamp(_postponedPages - _firstPage, 0, PageCount), 0);
            _pages = _pages[..PageCount];
            for (int number = 0; number < postponed; number++)
            {
                int count = number == PageCount - 1 ? LastCount : PackedPage.Capacity;
                Reopen(ref _pages[number], count);
                Seal(number, count);
            }

            SealLast();
        }
    }

    /// <summary>Seals the last page, and starts the next.</summary>
    /// <remarks>
    /// A page grows in small steps, which bounds the spare room and leaves garbage. A sliding window, or a column that has saved
    /// as much, takes a whole page at once. If it can, it fills the same words again and again.
    /// </remarks>
    private void OpenPage()
    {
        IntPage open = PageCount > 0 ? PageOf(Length - 1) : default;
        SealLast();
        if (open.Room == 0 || (_firstPage == 0 && _savedBytes < open.HeapBytes))
        {
            open = IntPage.Empty;
        }
        else if (_isShared || open.Words == PageOf(Length - 1).Words)
        {
            open.Words = new ulong[open.Words.Length];
        }
        else
        {
            Array.Clear(open.Words);
        }

        AddPage(open);
    }

    private void AddPage(IntPage page)
    {
        Footprint.GrowTable(ref _pages, PageCount + 1);
        _pages[PageCount] = page;
        _wordBytes += page.HeapBytes;
        _isShared = false;
    }

    private void Reopen(ref IntPage page, int count)
    {
        _wordBytes -= page.HeapBytes;
        page = page.Reopen(count);
        _wordBytes += page.HeapBytes;
    }

    private void SealLast()
    {
        if (PageCount > 0)
        {
            Seal(PageCount - 1, LastCount);
        }
    }

    private void Seal(int number, int count)
    {
        ref IntPage page = ref _pages[number];
        if (page.Room > 0)
        {
            long before = page.HeapBytes;
            page = IsPostponed(number)
                ? PageSealer.SealQuickly(page, count)
                : PageSealer.Seal(page, count, _packedWidth, Model(number));
            _wordBytes += page.HeapBytes - before;
            _savedBytes = (int)Math.Min(_savedBytes + before - page.HeapBytes, 1 << 20);
        }
    }

    private readonly bool IsPostponed(int number) => _firstPage + number < _postponedPages;

    /// <summary>The encoding that a page is to try first: that of the page before, except now and then.</summary>
    /// <remarks>
    /// A model costs about 1% of space. The first pages get none, since searching a short column takes little time.
    /// </remarks>
    private readonly PageEncoding? Model(int number) =>
        number == 0 || IsPostponed(number - 1) || _firstPage + number < 8 || (_firstPage + number) % 8 == 0
            ? null
            : _pages[number - 1].Encoding;
}
