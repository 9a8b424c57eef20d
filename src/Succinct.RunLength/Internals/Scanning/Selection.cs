using System.Numerics;
using Succinct.Internals;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Scanning;

/// <summary>Some of a window's elements, by their offsets from its start.</summary>
/// <remarks>
/// A short window has a bit for each element. A long one has few runs, and so a list of <em>bounds</em>: where each selected
/// range starts and ends.
/// </remarks>
internal sealed class Selection : IDisposable
{
    /// <summary>The longest window that has bits. It is a part whose runs have four elements on average.</summary>
    public const int MostBits = 1 << 15;

    private readonly PooledArray<ulong> _words = new();
    private PooledArray<long> _bounds = new();
    private PooledArray<long> _spare = new();
    private int _boundCount;

    /// <summary>The elements of the window.</summary>
    public long Length { get; private set; }

    /// <summary>The selected ones.</summary>
    public long Count { get; private set; }

    public bool IsFull => Count == Length;

    public bool HasBits => Length <= MostBits;

    /// <summary>The bits of a short window. Those beyond its end are 0.</summary>
    public ReadOnlySpan<ulong> Words => OwnWords;

    private Span<ulong> OwnWords => _words.Take(Bits.Words(Length));

    public void SelectAll(long length)
    {
        Length = length;
        Count = length;
        if (HasBits)
        {
            OwnWords.Fill(ulong.MaxValue);
            OwnWords[^1] >>= (int)-length;
        }
        else
        {
            SelectRanges(length, [0, length]);
        }
    }

    /// <param name="length">The elements of the window.</param>
    /// <param name="bounds">Ascending pairs of a start and an end.</param>
    public void SelectRanges(long length, ReadOnlySpan<long> bounds)
    {
        Length = length;
        if (HasBits)
        {
            Span<ulong> words = OwnWords;
            words.Clear();
            Bits.SetAscending(words, bounds is [.., long last] && last == length ? bounds[..^1] : bounds, 0);
            Bitmaps.FillBetween(words);
        }
        else
        {
            _boundCount = bounds.Length;
            bounds.CopyTo(_bounds.Take(_boundCount));
        }

        Recount();
    }

    /// <summary>Selects by a bit for each element of a short window. Those beyond its end do not matter.</summary>
    public void SelectBits(long length, ReadOnlySpan<ulong> words)
    {
        Length = length;
        words[..OwnWords.Length].CopyTo(OwnWords);
        Recount();
    }

    /// <summary>Selects the elements of those runs of a field that have a one.</summary>
    public void SelectRuns(long length, ScanField field, ReadOnlySpan<ulong> passes)
    {
        int runCount = field.Read().Count;
        if (runCount == length && length <= MostBits)
        {
            SelectBits(length, passes);
            return;
        }

        if (length <= MostBits && 32 * runCount > length)
        {
            Length = length;
            field.ReadStarts(OwnWords);
            OwnWords[0] |= 1;
            Bitmaps.Spread(passes, OwnWords);
            Recount();
            return;
        }

        // The runs at which the outcome changes become the offsets at which it does.
        ReadOnlySpan<long> ends = field.ReadEnds();
        Span<long> bounds = _spare.Take(runCount + 1);
        bounds = bounds[..Bitmaps.FindEdges(passes, runCount, bounds)];
        foreach (ref long bound in bounds)
        {
            bound = bound == 0 ? 0 : ends[(int)bound - 1];
        }

        SelectRanges(length, bounds);
    }

    public void CopyFrom(Selection other)
    {
        if (other.HasBits)
        {
            SelectBits(other.Length, other.Words);
        }
        else
        {
            SelectRanges(other.Length, other.ListBounds());
        }
    }

    public void IntersectWith(Selection other) => Keep(other, flip: 0);

    public void ExceptWith(Selection other) => Keep(other, flip: ulong.MaxValue);

    /// <summary>Keeps so many of the selected elements, from the one with a rank on.</summary>
    public void KeepRanks(long rank, long count)
    {
        if (count == Count)
        {
            return;
        }

        ReadOnlySpan<long> bounds = ListBounds();
        Span<long> kept = _spare.Take(bounds.Length);
        int keptCount = 0;
        for (int next = 0; count > 0; next += 2)
        {
            long skipped = Math.Min(rank, bounds[next + 1] - bounds[next]);
            long taken = Math.Min(count, bounds[next + 1] - bounds[next] - skipped);
            if (taken > 0)
            {
                kept[keptCount++] = bounds[next] + skipped;
                kept[keptCount++] = bounds[next] + skipped + taken;
            }

            rank -= skipped;
            count -= taken;
        }

        SelectRanges(Length, kept[..keptCount]);
    }

    /// <summary>Whether any element of a range is selected.</summary>
    public bool Overlaps(long start, long end)
    {
        if (IsFull || Count == 0)
        {
            return IsFull;
        }

        if (HasBits)
        {
            return Bitmaps.HasOneWithin(Words, (int)start, (int)end);
        }

        ReadOnlySpan<long> bounds = ListBounds();
        int passed = Sequences.CountAtMost(bounds, start);
        return passed % 2 == 1 || (passed < bounds.Length && bounds[passed] < end);
    }

    /// <summary>Where each selected range starts and ends. The list is valid until the selection changes.</summary>
    public ReadOnlySpan<long> ListBounds()
    {
        if (HasBits)
        {
            _boundCount = Bitmaps.FindEdges(Words, (int)Length, _bounds.Take((int)Math.Min(Length + 1, 2 * Count)));
        }

        return _bounds.Take(_boundCount);
    }

    public void Dispose()
    {
        _words.Dispose();
        _bounds.Dispose();
        _spare.Dispose();
    }

    /// <summary>Keeps the elements that another selection has, or with a flip of all ones those that it lacks.</summary>
    private void Keep(Selection other, ulong flip)
    {
        if (HasBits)
        {
            Span<ulong> words = OwnWords;
            ReadOnlySpan<ulong> others = other.Words;
            for (int index = 0; index < words.Length; index++)
            {
                words[index] &= others[index] ^ flip;
            }
        }
        else
        {
            ReadOnlySpan<long> theirs = other.ListBounds();
            _boundCount = Intersect(ListBounds(), theirs, isFlipped: flip != 0, _spare.Take(_boundCount + theirs.Length));
            (_bounds, _spare) = (_spare, _bounds);
        }

        Recount();
    }

    private static int Intersect(ReadOnlySpan<long> ours, ReadOnlySpan<long> theirs, bool isFlipped, Span<long> common)
    {
        int count = 0;
        for (int own = 0, other = 0; own < ours.Length;)
        {
            long offset = other < theirs.Length ? Math.Min(ours[own], theirs[other]) : ours[own];
            own += ours[own] == offset ? 1 : 0;
            other += other < theirs.Length && theirs[other] == offset ? 1 : 0;
            bool isInside = own % 2 == 1 && (other % 2 == 1) != isFlipped;
            if (isInside != (count % 2 == 1))
            {
                common[count++] = offset;
            }
        }

        return count;
    }

    private void Recount()
    {
        long count = 0;
        if (HasBits)
        {
            OwnWords[^1] &= ulong.MaxValue >> (int)-Length;
            foreach (ulong word in Words)
            {
                count += BitOperations.PopCount(word);
            }
        }
        else
        {
            ReadOnlySpan<long> bounds = ListBounds();
            for (int next = 0; next < bounds.Length; next += 2)
            {
                count += bounds[next + 1] - bounds[next];
            }
        }

        Count = count;
    }
}
