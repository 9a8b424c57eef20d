using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>A code for each value, and the values that the codes name.</summary>
internal sealed class DictionaryEncoding(PackedEncoding codes, PackedEncoding entries) : PageEncoding
{
    /// <summary>The widest code.</summary>
    private const int MostWidth = 11;

    public override long SizeInBytes => Footprint.ObjectHeader + 16 + codes.SizeInBytes + entries.SizeInBytes;

    /// <summary>The bits a value that a sample's repeats promise at best: its collision entropy.</summary>
    public static double LeastBitsPerValue(ReadOnlySpan<long> sorted)
    {
        int pairs = 0;
        for (int i = 1, equal = 0; i < sorted.Length; i++)
        {
            pairs += equal = sorted[i] == sorted[i - 1] ? equal + 1 : 0;
        }

        return pairs < 4 ? double.MaxValue : Estimates.Log2(sorted.Length * (sorted.Length - 1.0) / (2 * pairs));
    }

    /// <summary>Codes the most frequent values and makes the others exceptions, if that takes fewer than so many bits.</summary>
    public static PageEncoding? TryCreate(ReadOnlySpan<long> values, Extent extent, double mostBits, int depth)
    {
        using var histogram = new Histogram(values, extent);
        using var order = new Scratch(histogram.Count);
        Span<long> ranked = order.Span;
        Rank(histogram.Counts, ranked);
        int entryCount = BestEntryCount(ranked, values.Length, extent.Width, mostBits);
        if (entryCount == 0)
        {
            return null;
        }

        // The counts become each value's place in the order of frequency.
        Span<int> places = histogram.Counts;
        for (int place = 0; place < ranked.Length; place++)
        {
            places[(int)ranked[place]] = place;
            ranked[place] = histogram.Values[(int)ranked[place]];
        }

        using var keys = new Scratch(values.Length);
        Span<long> codes = keys.Span;
        ReadOnlySpan<ushort> firstCodes = histogram.Codes;
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = places[firstCodes[i]];
        }

        return Create(values, codes, ranked[..entryCount], entryCount < ranked.Length, model: null, depth);
    }

    public override long Get(int index) => entries.Get((int)codes.Get(index));

    public override void Decode(int index, Span<long> values)
    {
        codes.Decode(index, values);
        entries.LookUp(values);
    }

    public override PageEncoding EncodeLike(Span<long> values, int depth) => EncodeLike(entries, values, exceptions: null, depth);

    /// <inheritdoc cref="EncodeLike(PackedEncoding, Span{long}, PageEncoding?, int)"/>
    public PageEncoding EncodeLike(Span<long> values, PageEncoding exceptions, int depth) =>
        EncodeLike(entries, values, exceptions, depth);

    /// <summary>
    /// Codes the values that some entries have, and makes the others exceptions, like a model's if there is one.
    /// </summary>
    private static PageEncoding EncodeLike(PackedEncoding entries, Span<long> values, PageEncoding? exceptions, int depth)
    {
        using var known = new Scratch(entries.Count);
        using var keys = new Scratch(values.Length);
        entries.Decode(0, known.Span);
        Histogram.FindCodes(known.Span, values, keys.Span);
        return Create(values, keys.Span, known.Span, keys.Span.Contains(-1), exceptions, depth);
    }

    /// <param name="values">The page.</param>
    /// <param name="codes">The code of each value. One that names no entry makes it an exception.</param>
    /// <param name="named">The entries.</param>
    /// <param name="hasExceptions">Whether there is any.</param>
    /// <param name="model">The exceptions of a page that was like this one.</param>
    /// <param name="depth">How many encodings this one is nested in.</param>
    private static PageEncoding Create(
        ReadOnlySpan<long> values,
        Span<long> codes,
        ReadOnlySpan<long> named,
        bool hasExceptions,
        PageEncoding? model,
        int depth
    )
    {
        var range = new Extent(0, named.Length - 1);
        var entries = new PackedEncoding(named, Extent.Of(named));
        if (!hasExceptions)
        {
            return new DictionaryEncoding(new PackedEncoding(codes, range), entries);
        }

        using var rest = new Scratch(values.Length + 1);
        PositionSet positions = PatchedEncoding.Separate(codes, values, range, rest.Span, out int count);
        return new PatchedEncoding(
            positions,
            named.Length == 1 ? entries : new DictionaryEncoding(new PackedEncoding(codes[..^count], range), entries),
            model?.EncodeLike(rest.Span[..count], depth + 1) ?? PageEncoder.Encode(rest.Span[..count], depth + 1),
            new Extent(named[0], named[0])
        );
    }

    /// <summary>Sorts the codes by their counts, the most frequent first. Each has its count in its high half.</summary>
    private static void Rank(ReadOnlySpan<int> counts, Span<long> ranked)
    {
        // A counting sort, in which the few counts above the last share that class, and are sorted afterwards.
        const int LastClass = 127;
        Span<int> places = stackalloc int[LastClass + 1];
        foreach (int count in counts)
        {
            places[Math.Min(count, LastClass)]++;
        }

        int frequentCount = places[LastClass];
        for (int own = LastClass, before = 0; own > 0; own--)
        {
            (places[own], before) = (before, before + places[own]);
        }

        for (int code = 0; code < counts.Length; code++)
        {
            ranked[places[Math.Min(counts[code], LastClass)]++] = ((long)counts[code] << 32) + code;
        }

        ranked[..frequentCount].Sort();
        ranked[..frequentCount].Reverse();
    }

    /// <summary>How many values to give a code, or 0 if none takes fewer than so many bits.</summary>
    private static int BestEntryCount(ReadOnlySpan<long> ranked, int length, int width, double mostBits)
    {
        (int best, int covered) = (0, 0);
        for (int codeWidth = 0, count = 0; codeWidth <= MostWidth && count < ranked.Length; codeWidth++)
        {
            for (; count < Math.Min(ranked.Length, 1 << codeWidth); count++)
            {
                covered += (int)(ranked[count] >> 32);
            }

            // The exceptions may get a dictionary of their own.
            (int rest, int restCount) = (length - covered, ranked.Length - count);
            double restBits = Math.Min(rest * width, (rest * Bits.WidthFor(restCount)) + (restCount * width) + OverheadBits);
            double bits =
                (covered * codeWidth)
                + (count * width)
                + OverheadBits
                + (rest == 0 ? 0 : PositionSet.BitsFor(length, rest) + restBits + (2 * OverheadBits) + (length / 4));
            (best, mostBits) = bits < mostBits ? (count, bits) : (best, mostBits);
        }

        return best;
    }
}
