using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Segments;

namespace Succinct;

public sealed partial class LearnedBitVector
{
    /// <summary>The positions of the ones, ascending. <c>foreach</c> takes O(1) a one and allocates nothing.</summary>
    public OneEnumerable Ones => new(this);

    /// <summary>Reads a bit, at the cost of two ranks.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The position is outside the vector.</exception>
    public bool this[long position]
    {
        get
        {
            Throw.IfNotBelow(position, Length);
            return CountThrough(position) != CountThrough(position - 1);
        }
    }

    /// <summary>Whether there is a one at a position. Unlike the indexer, it gives false outside the vector.</summary>
    public bool Contains(long position) => (ulong)position < (ulong)Length && this[position];

    /// <summary>Counts the ones before <paramref name="position"/>, which may be from 0 to <see cref="Length"/>.</summary>
    /// <remarks>One directory look-up and a search inside one segment: O(1) as a rule, O(log ones) at worst.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Rank(long position)
    {
        Throw.IfAbove(position, Length);
        return CountThrough(position - 1);
    }

    /// <summary>Counts the zeros before <paramref name="position"/>, at the cost of <see cref="Rank"/>.</summary>
    public long RankZero(long position) => position - Rank(position);

    /// <summary>Finds the one numbered <paramref name="rank"/>, counting from 0, so that <c>Rank(Select(j)) == j</c>.</summary>
    /// <remarks>One directory look-up and one sample: O(1) as a rule, and a binary search of at most 10 steps at worst.</remarks>
    public long Select(long rank)
    {
        if ((ulong)rank >= (ulong)_encoded.OneCount)
        {
            Throw.IfNotBelow(rank, OneCount);
            return _tail.Positions[(int)(rank - _encoded.OneCount)];
        }

        ref Segment segment = ref _encoded.Holding(rank);
        return segment.Select(rank - segment.Before);
    }

    /// <summary>Finds the zero numbered <paramref name="rank"/>, counting from 0.</summary>
    /// <remarks>A few ranks where ones are sparse, O(log ones) ranks at worst.</remarks>
    public long SelectZero(long rank)
    {
        Throw.IfNotBelow(rank, ZeroCount);

        // The answer is rank plus the ones before it. Each probe bounds that count from one side, and tightens the bound.
        long low = rank;
        long high = rank + OneCount;
        while (low < high)
        {
            long middle = low + ((high - low) >> 1);
            long bound = rank + CountThrough(middle);
            if (bound > middle)
            {
                low = bound;
            }
            else
            {
                high = bound;
            }
        }

        return low;
    }

    /// <summary>Finds the last one at or before <paramref name="position"/>, or returns -1. A rank and a select.</summary>
    public long Predecessor(long position)
    {
        Throw.IfNotBelow(position, Length);
        long count = CountThrough(position);
        return count == 0 ? -1 : Select(count - 1);
    }

    /// <summary>Finds the first one at or after <paramref name="position"/>, or returns -1. A rank and a select.</summary>
    /// <param name="position">From 0 to <see cref="Length"/>, so that the search can go on after the last bit.</param>
    public long Successor(long position)
    {
        long count = Rank(position);
        return count == OneCount ? -1 : Select(count);
    }

    /// <summary>Counts the ones up to and including any position from -1 on, also past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal long CountThrough(long position) =>
        _encoded.Covers(position) ? _encoded.CountThrough(position) : CountOutside(position);

    /// <summary>Gives <see cref="CountThrough(long)"/> of each position plus an offset.</summary>
    internal void CountThrough(ReadOnlySpan<long> positions, long offset, Span<long> counts)
    {
        // A copy, because the JIT would load every field again after each store.
        SegmentList encoded = _encoded;
        for (int i = 0; i < positions.Length; i++)
        {
            long position = positions[i] + offset;
            counts[i] = encoded.Covers(position) ? encoded.CountThrough(position) : CountOutside(position);
        }
    }

    /// <summary>The segment that holds a one that is not buffered.</summary>
    internal ref readonly Segment SegmentHolding(long rank) => ref _encoded.Holding(rank);

    /// <summary>
    /// Copies the bits of some positions, if they lie in a bitmap that holds a given one. More bits may follow them.
    /// </summary>
    internal bool TryCopyBitmap(long rank, long position, int length, Span<ulong> words) =>
        rank < EncodedCount && BitmapEncoding.TryCopy(in _encoded.Holding(rank), position, length, words);

    /// <summary>Fills words with the bits from a position on, and with zeros after the end.</summary>
    internal void CopyWords(long position, Span<ulong> words)
    {
        words.Clear();
        SetBits(position, words);
    }

    /// <summary>Sets the bits of the ones from a position on, as far as some words reach. Their other bits stay.</summary>
    internal void SetBits(long start, Span<ulong> words)
    {
        long end = start + Math.Min(64L * words.Length, long.MaxValue - start);
        foreach (ref readonly Segment segment in _encoded.From(start))
        {
            if (segment.First >= end)
            {
                return;
            }

            segment.SetBits(start, end, words);
        }

        foreach (long one in _tail.Positions[(int)_tail.CountThrough(start - 1)..(int)_tail.CountThrough(end - 1)])
        {
            words[(int)((one - start) >> 6)] |= 1UL << (int)(one - start);
        }
    }

    /// <summary>
    /// Counts the ones whose bits are set in up to 1,024 words from a position on. It gives up unless all are in Elias-Fano.
    /// </summary>
    internal bool TryCountIn(long start, Span<ulong> words, out long count)
    {
        long end = start + Math.Min(64L * words.Length, long.MaxValue - start);
        count = 0;
        foreach (ref readonly Segment segment in _encoded.From(start))
        {
            if (segment.First >= end)
            {
                return true;
            }

            if (segment.Kind != SegmentKind.EliasFano || segment.Width > EliasFanoBits.MostWidth)
            {
                return false;
            }

            long index = start <= segment.First ? 0 : segment.CountThrough(start - 1);
            long stop = segment.CountThrough(end - 1);
            count += index < stop ? EliasFanoBits.CountIn(in segment, index, stop, start, ref words[0]) : 0;
        }

        return _tail.CountThrough(end - 1) == _tail.CountThrough(start - 1);
    }

    /// <summary>
    /// An estimate of <see cref="Segment.Work"/> between two positions, and of the part of it that is in bitmaps.
    /// </summary>
    internal (double All, double InBitmaps) WorkBetween(long start, long end)
    {
        double all = _tail.CountThrough(end - 1) - _tail.CountThrough(start - 1);
        double inBitmaps = 0;
        foreach (ref readonly Segment segment in _encoded.From(start))
        {
            if (segment.First >= end)
            {
                break;
            }

            double work =
                segment.Work * (Math.Min(end - 1, segment.Last) - Math.Max(start, segment.First) + 1.0) / (segment.Extent + 1.0);
            all += work;
            inBitmaps += segment.Kind == SegmentKind.Bitmap ? work : 0;
        }

        return (all, inBitmaps);
    }

    /// <summary>
    /// Copies some runs from one segment or from the buffer, and returns how many. They may touch the next ones.
    /// </summary>
    /// <param name="rank">The number of a one, from which to start. It is advanced.</param>
    /// <param name="most">The ones that are wanted. The last run may bring more.</param>
    /// <param name="runs">Room for the runs.</param>
    internal int CopyRuns(ref long rank, long most, Span<OneRun> runs)
    {
        if (rank >= _encoded.OneCount)
        {
            ReadOnlySpan<long> ones = _tail.Positions[(int)(rank - _encoded.OneCount)..];
            ones = ones[..(int)Math.Min(most, Math.Min(ones.Length, runs.Length))];
            rank += ones.Length;
            return OneRun.Find(ones, runs);
        }

        ref Segment segment = ref _encoded.Holding(rank);
        long index = rank - segment.Before;
        int count = segment.DecodeRuns(ref index, most, runs);
        rank = segment.Before + index;
        return count;
    }

    /// <summary>Copies the ones from number <paramref name="rank"/> on, as far as there are any, and returns how many.</summary>
    internal int CopyOnes(long rank, Span<long> positions)
    {
        int total = (int)Math.Min(positions.Length, OneCount - rank);
        positions = positions[..total];
        while (!positions.IsEmpty && rank < _encoded.OneCount)
        {
            ref Segment segment = ref _encoded.Holding(rank);
            int count = (int)Math.Min(positions.Length, segment.Before + segment.Count - rank);
            segment.Decode(rank - segment.Before, positions[..count]);
            positions = positions[count..];
            rank += count;
        }

        if (!positions.IsEmpty)
        {
            _tail.Positions.Slice((int)(rank - _encoded.OneCount), positions.Length).CopyTo(positions);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long CountOutside(long position) => _encoded.CountOutside(position) + _tail.CountThrough(position);
}
