using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Storage;

namespace Succinct.RunLength.Internals.Storage;

/// <summary>Gives a page that is finished its smallest form.</summary>
/// <remarks>Each form is first tried on a few values, so that noise, which none suits, costs next to nothing.</remarks>
internal static class PageSealer
{
    /// <summary>Up to this width, lines and dictionaries save too little for their slower reads.</summary>
    private const int NarrowWidth = 8;

    private const int MaxEntries = 2048;

    /// <summary>The result depends only on the values. It may share the page's words.</summary>
    public static IntPage Seal(IntPage page, int count)
    {
        if (page.Room == 0)
        {
            return page;
        }

        IntPage plain = Narrowed(page, count);
        IntPage best = plain;
        if (plain.Width > NarrowWidth)
        {
            // A slower form has to save a quarter.
            int mostWords = 3 * plain.Words.Length / 4;
            if (TryLines(in plain, count, mostWords) is IntPage lines)
            {
                (best, mostWords) = (lines, lines.Words.Length);
            }

            best = TryDictionary(in plain, count, mostWords) ?? best;
        }

        return best;
    }

    private static IntPage Narrowed(IntPage page, int count)
    {
        if (
            RangeOf(in page, count, step: (count / 32) | 1).Width < page.Width
            && RangeOf(in page, count, step: 1) is var (lowest, width)
            && width < page.Width
        )
        {
            var narrow = IntPage.Create(count, width, lowest);
            for (int slot = 0; slot < count; slot++)
            {
                narrow.SetField(slot, (ulong)(page.Get(slot) - lowest));
            }

            return narrow;
        }

        Array.Resize(ref page.Words, PackedPage.Words(count, page.Width));
        return page with { Room = 0 };
    }

    private static (long Lowest, int Width) RangeOf(in IntPage page, int count, int step)
    {
        long lowest = long.MaxValue;
        long highest = long.MinValue;
        for (int slot = 0; slot < count; slot += step)
        {
            lowest = Math.Min(lowest, page.Get(slot));
            highest = Math.Max(highest, page.Get(slot));
        }

        return (lowest, Math.Max(1, Bits.Width((ulong)(highest - lowest))));
    }

    [SkipLocalsInit]
    private static IntPage? TryLines(in IntPage page, int count, int mostWords)
    {
        Span<long> values = stackalloc long[count];
        Span<LinePage.Fit> lines = stackalloc LinePage.Fit[LinePage.LinesFor(count)];
        int summedWidths = 0;
        int narrowest = 64;
        for (int number = 0; number < lines.Length; number++)
        {
            int first = number * LinePage.Length;
            Span<long> stretch = values[first..Math.Min(count, first + LinePage.Length)];
            for (int index = 0; index < stretch.Length; index++)
            {
                stretch[index] = page.Get(first + index);
            }

            lines[number] = LinePage.FitLine(stretch);
            summedWidths += lines[number].Width;
            narrowest = Math.Min(narrowest, lines[number].Width);
            if (number == 2 && LinePage.WordsFor(count, narrowest * lines.Length) >= mostWords)
            {
                return null;
            }
        }

        return LinePage.WordsFor(count, summedWidths) < mostWords ? LinePage.Create(values, lines, summedWidths) : null;
    }

    [SkipLocalsInit]
    private static IntPage? TryDictionary(in IntPage page, int count, int mostWords)
    {
        // A table of codes plus 1, with open addressing.
        const int SlotBits = 12;
        Span<ushort> table = stackalloc ushort[1 << SlotBits];
        table.Clear();
        Span<long> entries = stackalloc long[MaxEntries];
        Span<ushort> codes = stackalloc ushort[count];
        int entryCount = 0;
        for (int slot = 0; slot < count; slot++)
        {
            long value = page.Get(slot);
            int place = (int)((ulong)value * 0x9E3779B97F4A7C15 >> (64 - SlotBits));
            while (table[place] != 0 && entries[table[place] - 1] != value)
            {
                place = (place + 1) & (table.Length - 1);
            }

            if (table[place] == 0)
            {
                if (entryCount == MaxEntries || PackedPage.Words(count, Bits.Width((ulong)entryCount)) + entryCount >= mostWords)
                {
                    return null;
                }

                entries[entryCount++] = value;
                table[place] = (ushort)entryCount;
            }

            codes[slot] = (ushort)(table[place] - 1);
        }

        int width = Math.Max(1, Bits.Width((ulong)entryCount - 1));
        int entriesStart = Bits.Words((long)count * width);
        IntPage coded = IntPage.Create(count, width, entriesStart, entryCount - 1) with { Kind = PageKind.Dictionary };
        for (int slot = 0; slot < count; slot++)
        {
            coded.SetField(slot, codes[slot]);
        }

        MemoryMarshal.Cast<long, ulong>(entries[..entryCount]).CopyTo(coded.Words.AsSpan(entriesStart));
        return coded;
    }
}
